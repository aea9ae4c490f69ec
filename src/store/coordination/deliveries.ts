import { sql, type Updateable } from 'kysely';
import type { Delivery } from '../../engine/input';
import type { RunRecord } from '../../ledger/records';
import { chunksOf } from '../chunks';
import { decode } from '../keys';
import type { LogWriter } from '../ledger/log-writer';
import { toDelivery } from '../ledger/outbox';
import { getRun } from '../ledger/runs';
import type { Database, Tables } from '../schema';
import { type Checkpoint, getCheckpoint } from '../ledger/turn-replies';

interface DueStart {
  id: number;
  runId: string;
  delivered: boolean;
}

interface LiveRun {
  seq: number;
  run: RunRecord;
}

/** The outbox and the runs, as the relay and the reconciler read them. Neither needs the log's lock to look. */
export class DeliveryRepository {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  /** The oldest inputs still to be signalled. A run that has yet to start reads its own on its first turn. */
  async dueInputs(now: number, limit: number): Promise<{ runId: string; delivery: Delivery }[]> {
    const rows = await this.database
      .selectFrom('outbox')
      .select(['id', 'run_id', 'data'])
      .where('data', 'is not', null)
      .where('delivered_at', 'is', null)
      .where('not_before', '<=', now)
      .where(
        sql<boolean>`not exists (select 1 from outbox s where s.run_id = outbox.run_id and s.data is null)`,
      )
      .orderBy('id')
      .limit(limit)
      .execute();
    return rows.map((row) => ({ runId: row.run_id, delivery: toDelivery(row.id, row.data ?? '') }));
  }

  /**
   * For each flow, its first few runs that have yet to take a turn. One delivered before `staleBefore` no longer
   * counts among them, so that stuck runs do not block their flow.
   */
  async dueStarts(now: number, staleBefore: number, perFlow: number): Promise<DueStart[][]> {
    const starts = this.database.selectFrom('outbox').where('kind', '=', 'start');
    const queues: DueStart[][] = [];
    for await (const flowKey of this.flowsWithStarts()) {
      const rows = await starts
        .select(['id', 'run_id', 'delivered_at'])
        .where('flow_key', '=', flowKey)
        .where('not_before', '<=', now)
        .where(sql<boolean>`(delivered_at is null or delivered_at >= ${staleBefore})`)
        .orderBy('position')
        .limit(perFlow)
        .execute();
      queues.push(
        rows.map((row) => ({ id: row.id, runId: row.run_id, delivered: row.delivered_at !== null })),
      );
    }
    return queues;
  }

  markDelivered(ids: number[], now: number): Promise<void> {
    return this.update(ids, { delivered_at: now });
  }

  postpone(ids: number[], until: number): Promise<void> {
    return this.update(ids, { not_before: until });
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

  /** One index look-up for each flow, where `distinct` would read the whole backlog. */
  private async *flowsWithStarts(): AsyncGenerator<string> {
    const first = this.database
      .selectFrom('outbox')
      .select('flow_key')
      .where('kind', '=', 'start')
      .orderBy('flow_key')
      .limit(1);
    let row = await first.executeTakeFirst();
    while (row) {
      yield row.flow_key;
      row = await first.where('flow_key', '>', row.flow_key).executeTakeFirst();
    }
  }

  private update(ids: number[], columns: Updateable<Tables['outbox']>): Promise<void> {
    return this.writer.write(async ({ database }) => {
      for (const chunk of chunksOf(ids)) {
        await database.updateTable('outbox').set(columns).where('id', 'in', chunk).execute();
      }
    });
  }
}
