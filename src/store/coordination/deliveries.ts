import { sql } from 'kysely';
import type { RunRecord } from '../../ledger/records';
import { chunksOf } from '../chunks';
import { compile, placeholders, statement } from '../commits/statement';
import type { DueInput } from '../ledger/changes';
import { decode } from '../keys';
import type { LogWriter } from '../ledger/log-writer';
import { toDelivery } from '../ledger/outbox';
import { getRun } from '../ledger/runs';
import type { Database, Dialect, Tables } from '../schema';
import { type Checkpoint, getCheckpoint } from '../ledger/turn-replies';

/** A larger run is read on its own, when it is started. */
const LARGEST_LISTED_RUN = 4096;
/** SQLite plans a statement again each time that a bare `limit ?` is bound, which costs more than running this one. */
const LIMIT = 'limit cast(? as integer)';

export interface DueStart {
  id: number;
  runId: string;
  delivered: boolean;
  run?: RunRecord | undefined;
}

interface Due {
  inputs: DueInput[];
  /** A queue for each flow. */
  starts: DueStart[][];
}

interface DueLimits {
  inputs: number;
  startsPerFlow: number;
  staleBefore: number;
}

type DueRow = Pick<Tables['outbox'], 'run_id' | 'position' | 'delivered_at' | 'data'> & {
  id: number;
  flow_key: string | null;
};

interface LiveRun {
  seq: number;
  run: RunRecord;
}

/** The outbox and the runs, as the relay and the reconciler read them. Neither needs the log's lock to look. */
export class DeliveryRepository {
  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
    private readonly writer: LogWriter,
  ) {}

  /**
   * In one query: the oldest inputs still to be signalled, and for each flow its first few runs that have yet to take a
   * turn. Those runs read their own inputs on that turn. One delivered before `staleBefore` no longer counts among the
   * few, so that stuck runs do not block their flow.
   */
  async due(now: number, { inputs, startsPerFlow, staleBefore }: DueLimits): Promise<Due> {
    const first = `from outbox s where s.kind = 'start' and s.flow_key = flows.flow_key and s.not_before <= ?
      and (s.delivered_at is null or s.delivered_at >= ?) order by s.position ${LIMIT}`;
    const starts =
      this.dialect === 'postgres'
        ? `cross join lateral (select * ${first}) as o`
        : `cross join outbox o on o.id in (select s.id ${first})`;
    // `flows` makes one index look-up for each flow, where `distinct` would read the whole backlog.
    const text = `
      with recursive flows (flow_key) as (
        select min(flow_key) from outbox where kind = 'start'
        union all
        select (select min(flow_key) from outbox where kind = 'start' and flow_key > flows.flow_key)
        from flows where flows.flow_key is not null)
      select o.id, o.run_id, o.flow_key, o.position, o.delivered_at, case when o.delivered_at is null then (
        select data from runs where id = o.run_id and octet_length(data) <= ${LARGEST_LISTED_RUN}) end as data
      from flows ${starts}
      union all
      select * from (
        select id, run_id, null, id as position, delivered_at, data from outbox
        where data is not null and delivered_at is null and not_before <= ?
          and not exists (select 1 from outbox s where s.run_id = outbox.run_id and s.data is null)
        order by id ${LIMIT}) as inputs`;
    const query = compile(statement(text, now, staleBefore, startsPerFlow, now, inputs), this.dialect);
    const { rows } = await this.database.executeQuery<DueRow>(query);

    const due: Due = { inputs: [], starts: [] };
    const queues = new Map<string, DueStart[]>();
    for (const { id, run_id: runId, flow_key: flow, delivered_at, data } of rows.sort(
      (a, b) => a.position - b.position,
    )) {
      if (flow === null) {
        due.inputs.push({ runId, delivery: toDelivery(id, data ?? '') });
        continue;
      }
      const start = {
        id,
        runId,
        delivered: delivered_at !== null,
        run: data === null ? undefined : decode<RunRecord>(data),
      };
      if (!queues.get(flow)?.push(start)) queues.set(flow, [start]);
    }
    return { ...due, starts: [...queues.values()] };
  }

  markDelivered(ids: number[], now: number): Promise<void> {
    return this.update(ids, 'delivered_at', now);
  }

  postpone(ids: number[], until: number): Promise<void> {
    return this.update(ids, 'not_before', until);
  }

  getRun(id: string): Promise<RunRecord | undefined> {
    return getRun(this.database, id);
  }

  getCheckpoint(runId: string): Promise<Checkpoint | undefined> {
    return getCheckpoint(this.database, runId);
  }

  /** Has a run's start delivered again. False if the run is past its start. */
  repeatStart(runId: string): Promise<boolean> {
    return this.writer.write(async ({ database }) => {
      const { numUpdatedRows } = await database
        .updateTable('outbox')
        .set({ delivered_at: null })
        .where('run_id', '=', runId)
        .where('data', 'is', null)
        .executeTakeFirstOrThrow();
      return numUpdatedRows > 0;
    });
  }

  dropStart(runId: string): Promise<void> {
    return this.writer.write(async ({ database, changes }) => {
      await database.deleteFrom('outbox').where('run_id', '=', runId).where('data', 'is', null).execute();
      changes.outbox = true;
    });
  }

  /** Running runs whose workflow should exist, in the order of their creation. */
  async startedRuns(afterSeq: number, limit: number): Promise<LiveRun[]> {
    const rows = await this.database
      .selectFrom('runs')
      .select(['seq', 'data'])
      .where('status', '=', 'running')
      .where('seq', '>', afterSeq)
      .where(
        sql<boolean>`not exists (
          select 1 from outbox where run_id = runs.id and data is null and delivered_at is null)`,
      )
      .orderBy('seq')
      .limit(limit)
      .execute();
    return rows.map((row) => ({ seq: row.seq, run: decode<RunRecord>(row.data) }));
  }

  private update(ids: number[], column: 'delivered_at' | 'not_before', time: number): Promise<void> {
    return this.writer.write(({ writes }) => {
      for (const chunk of chunksOf(ids)) {
        writes.add(
          'outbox',
          statement(`update outbox set ${column} = ? where id in ${placeholders(chunk)}`, time, ...chunk),
        );
      }
      return Promise.resolve();
    });
  }
}
