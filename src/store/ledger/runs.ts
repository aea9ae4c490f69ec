import type { Runs } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import type { HistoryEntry } from '../../engine/run';
import type { OwnChanges } from './changes';
import { RowCache } from '../commits/row-cache';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
import { decode, keyOf } from '../keys';
import type { Database, Tables } from '../schema';

const SMALL_VALUE = 'case when octet_length(value) <= 32768 then value end as value';

export async function getRun(database: Database, id: string): Promise<RunRecord | undefined> {
  const row = await database.selectFrom('runs').select('data').where('id', '=', keyOf(id)).executeTakeFirst();
  return row && decode<RunRecord>(row.data);
}

export async function getRunValue(
  database: Database,
  runId: string,
  name: string,
): Promise<string | undefined> {
  const row = await database
    .selectFrom('run_values')
    .select('value')
    .where('run_id', '=', runId)
    .where('name', '=', name)
    .executeTakeFirst();
  return row?.value;
}

function changingColumns(
  run: RunRecord,
): Pick<Tables['runs'], 'status' | 'flow_status_key' | 'ended_at' | 'concurrency_key' | 'data'> {
  return {
    status: run.status,
    flow_status_key: keyOf(run.flow, run.status),
    ended_at: run.endedAt ?? null,
    concurrency_key: run.key === undefined ? null : keyOf(run.flow, run.key),
    data: JSON.stringify(run),
  };
}

type RunRow = Pick<Tables['runs'], 'id' | 'ended_at' | 'data'>;
/** A large value is null until it is asked for. */
type ValueCache = RowCache<string, { run_id: string; value: string | null }, string | null | undefined>;

export class SqlRuns implements Runs {
  /** As JSON, since each reader gets a copy of its own to change. */
  private readonly rows: RowCache<string, RunRow, RunRow | undefined>;
  private byAction: RowCache<string, RunRow & { action_id: string }, RunRow | undefined> | undefined;
  private readonly values = new Map<string, ValueCache>();

  constructor(
    private readonly session: Session,
    private readonly changes: OwnChanges,
  ) {
    this.rows = new RowCache(session, {
      select: (list, ids) => statement(`select id, ended_at, data from runs where id in ${list}`, ...ids),
      keyOf: ({ id }) => id,
      toValue: ([row]) => row,
    });
  }

  async get(id: string): Promise<RunRecord | undefined> {
    const row = await this.rows.get(keyOf(id));
    return row && decode<RunRecord>(row.data);
  }

  prefetch(id: string): Promise<unknown> {
    return this.rows.get(keyOf(id));
  }

  async prefetchOfAction(actionId: string): Promise<void> {
    this.byAction ??= new RowCache(this.session, {
      select: (list, ids) =>
        statement(
          `select actions.id as action_id, runs.id, ended_at, runs.data from actions
          join runs on runs.id = run_id where actions.id in ${list}`,
          ...ids,
        ),
      keyOf: (row) => row.action_id,
      toValue: ([row]) => row,
    });
    const row = await this.byAction.get(keyOf(actionId));
    if (row && !this.rows.has(row.id)) this.rows.set(row.id, row);
  }

  add(run: RunRecord): Promise<void> {
    this.session.writes.insert(
      'runs',
      {
        id: run.id,
        flow_key: keyOf(run.flow),
        version_id: run.versionId,
        created_at: run.createdAt,
        parent_id: run.ancestors?.at(-1)?.id ?? null,
        root_id: run.ancestors?.[0]?.id ?? null,
        ...this.remember(run),
      },
      { subject: run.id },
    );
    this.changes.started.push(run);
    return Promise.resolve();
  }

  async save(run: RunRecord): Promise<void> {
    if (run.outcome && (await this.rows.get(run.id))?.ended_at === null) this.changes.ended.push(run);
    this.session.writes.update('runs', this.remember(run), { id: run.id }, { subject: run.id });
  }

  async liveChildren(id: string): Promise<RunRecord[]> {
    const select = statement(
      'select data from runs where parent_id = ? and ended_at is null order by seq',
      id,
    );
    return (await this.session.select<RunRow>(select)).map(({ data }) => decode<RunRecord>(data));
  }

  async countLiveDescendants(rootId: string, flow: string): Promise<number> {
    const text = 'select count(*) as count from runs where flow_key = ? and ended_at is null and root_id = ?';
    const [row] = await this.session.select<{ count: number }>(statement(text, keyOf(flow), rootId));
    return row?.count ?? 0;
  }

  record(runId: string, entry: HistoryEntry): void {
    this.session.writes.insert('run_history', {
      run_id: runId,
      time: entry.time,
      event_position: entry.event ?? null,
      data: JSON.stringify(entry),
    });
  }

  async getValue(runId: string, name: string): Promise<string | undefined> {
    const values = this.valuesNamed(name);
    const value = await values.get(runId);
    if (value !== null) return value;
    const select = statement('select value from run_values where run_id = ? and name = ?', runId, name);
    const [row] = await this.session.read<{ value: string }>(select);
    values.set(runId, row?.value);
    return row?.value;
  }

  /** Leaves out a large value, which may well not be needed. */
  prefetchValue(runId: string, name: string): Promise<unknown> {
    return this.valuesNamed(name).get(runId);
  }

  putValue(runId: string, name: string, value: string): Promise<void> {
    this.valuesNamed(name).set(runId, value);
    this.session.writes.insert(
      'run_values',
      { run_id: runId, name, value },
      { key: ['run_id', 'name'], subject: runId },
    );
    return Promise.resolve();
  }

  async takeValue(runId: string, name: string): Promise<string | undefined> {
    const value = await this.getValue(runId, name);
    this.valuesNamed(name).set(runId, undefined);
    if (value !== undefined)
      this.session.writes.delete('run_values', { run_id: runId, name }, { subject: runId });
    return value;
  }

  private remember(run: RunRecord): ReturnType<typeof changingColumns> {
    const columns = changingColumns(run);
    this.rows.set(run.id, { id: run.id, ended_at: columns.ended_at, data: columns.data });
    return columns;
  }

  /** By name first, so that one query reads the `Input` of all the runs that an event wakes. */
  private valuesNamed(name: string): ValueCache {
    let values = this.values.get(name);
    values ??= new RowCache(this.session, {
      select: (list, ids) =>
        statement(
          `select run_id, ${SMALL_VALUE} from run_values where name = ? and run_id in ${list}`,
          name,
          ...ids,
        ),
      keyOf: (row) => row.run_id,
      toValue: ([row]) => row?.value,
    });
    this.values.set(name, values);
    return values;
  }
}
