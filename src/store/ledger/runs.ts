import type { Runs } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import type { HistoryEntry } from '../../engine/run';
import type { OwnChanges } from './changes';
import { InsertBuffer } from './insert-buffer';
import { decode, keyOf } from '../keys';
import type { Database, Tables } from '../schema';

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

export class SqlRuns implements Runs {
  private readonly history: InsertBuffer<'run_history'>;

  constructor(
    private readonly database: Database,
    private readonly changes: OwnChanges,
  ) {
    this.history = new InsertBuffer(database, 'run_history');
  }

  get(id: string): Promise<RunRecord | undefined> {
    return getRun(this.database, id);
  }

  async add(run: RunRecord): Promise<void> {
    await this.database
      .insertInto('runs')
      .values({
        id: run.id,
        flow_key: keyOf(run.flow),
        version_id: run.versionId,
        created_at: run.createdAt,
        parent_id: run.ancestors?.at(-1)?.id ?? null,
        root_id: run.ancestors?.[0]?.id ?? null,
        ...changingColumns(run),
      })
      .execute();
    this.changes.started.push(run);
  }

  async save(run: RunRecord): Promise<void> {
    await this.database.updateTable('runs').set(changingColumns(run)).where('id', '=', run.id).execute();
    if (run.outcome) this.changes.ended.push(run);
  }

  async liveChildren(id: string): Promise<RunRecord[]> {
    const rows = await this.database
      .selectFrom('runs')
      .select('data')
      .where('parent_id', '=', id)
      .where('ended_at', 'is', null)
      .orderBy('seq')
      .execute();
    return rows.map((row) => decode<RunRecord>(row.data));
  }

  async countLiveDescendants(rootId: string, flow: string): Promise<number> {
    const { count } = await this.database
      .selectFrom('runs')
      .select((select) => select.fn.countAll<number>().as('count'))
      .where('flow_key', '=', keyOf(flow))
      .where('ended_at', 'is', null)
      .where('root_id', '=', rootId)
      .executeTakeFirstOrThrow();
    return count;
  }

  async withKey(flow: string, key: string, status: 'running' | 'queued'): Promise<RunRecord | undefined> {
    const row = await this.database
      .selectFrom('runs')
      .select('data')
      .where('concurrency_key', '=', keyOf(flow, key))
      .where('status', '=', status)
      .orderBy('seq')
      .limit(1)
      .executeTakeFirst();
    return row && decode<RunRecord>(row.data);
  }

  record(runId: string, entry: HistoryEntry): void {
    this.history.add({
      run_id: runId,
      time: entry.time,
      event_position: entry.event ?? null,
      data: JSON.stringify(entry),
    });
  }

  getValue(runId: string, name: string): Promise<string | undefined> {
    return getRunValue(this.database, runId, name);
  }

  async putValue(runId: string, name: string, value: string): Promise<void> {
    await this.database
      .insertInto('run_values')
      .values({ run_id: runId, name, value })
      .onConflict((conflict) =>
        conflict.columns(['run_id', 'name']).doUpdateSet((row) => ({ value: row.ref('excluded.value') })),
      )
      .execute();
  }

  async takeValue(runId: string, name: string): Promise<string | undefined> {
    const row = await this.database
      .deleteFrom('run_values')
      .where('run_id', '=', runId)
      .where('name', '=', name)
      .returning('value')
      .executeTakeFirst();
    return row?.value;
  }

  flush(): Promise<void> {
    return this.history.flush();
  }
}
