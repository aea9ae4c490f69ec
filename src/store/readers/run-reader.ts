import type { RunRecord, WaitRecord } from '../../ledger/records';
import type { HistoryEntry, RunStatus } from '../../engine/run';
import { decode, keyOf } from '../keys';
import { END, newestFirst, type Page, pageOf, type PageRequest } from './page';
import { getRun, getRunValue } from '../ledger/runs';
import type { Database, Dialect } from '../schema';

interface RunFilter {
  flow?: string | undefined;
  status?: RunStatus | undefined;
  /** The id of the run that chained them. */
  parent?: string | undefined;
}

function columnsOfFlow(
  flow: string,
  status: RunStatus | undefined,
): { flow_key?: string; flow_status_key?: string } {
  return status === undefined ? { flow_key: keyOf(flow) } : { flow_status_key: keyOf(flow, status) };
}

/** Runs as the API shows them. Reading takes no lock. */
export class RunReader {
  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
  ) {}

  get(id: string): Promise<RunRecord | undefined> {
    return getRun(this.database, id);
  }

  /** JSON text. */
  getValue(id: string, name: string): Promise<string | undefined> {
    return getRunValue(this.database, keyOf(id), name);
  }

  async list(
    { flow, status, parent }: RunFilter,
    { before = END, limit }: PageRequest,
  ): Promise<Page<RunRecord>> {
    const filters = {
      ...(flow === undefined ? { status } : columnsOfFlow(flow, status)),
      parent_id: parent === undefined ? undefined : keyOf(parent),
    };
    const runs = this.database.selectFrom('runs').select(['seq as cursor', 'data']);
    const rows = await newestFirst(this.dialect, runs, filters, { seq: before })
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, (row) => decode<RunRecord>(row.data));
  }

  /** The catches at which a few runs stand. */
  async waits(ids: string[]): Promise<WaitRecord[]> {
    if (ids.length === 0) return [];
    const rows = await this.database
      .selectFrom('waits')
      .select('data')
      .where('run_id', 'in', ids)
      .orderBy('wait')
      .execute();
    return rows.map((row) => decode<WaitRecord>(row.data));
  }

  async history(id: string, { before = END, limit }: PageRequest): Promise<Page<HistoryEntry>> {
    const entries = this.database.selectFrom('run_history').select(['id as cursor', 'data']);
    const rows = await newestFirst(this.dialect, entries, { run_id: keyOf(id) }, { id: before })
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, (row) => decode<HistoryEntry>(row.data));
  }
}
