import type { RunRecord } from '../engine/records';
import type { HistoryEntry, RunStatus } from '../engine/run';
import { decode, keyOf } from './keys';
import { END, newestFirst, type Page, pageOf, type PageRequest } from './page';
import { getRun, getRunValue } from './runs';
import type { Database } from './schema';

export interface RunFilter {
  flow?: string | undefined;
  status?: RunStatus | undefined;
  /** The id of the run that chained them. */
  parent?: string | undefined;
}

/** Runs as the API shows them. Reading takes no lock. */
export class RunReader {
  constructor(private readonly database: Database) {}

  get(id: string): Promise<RunRecord | undefined> {
    return getRun(this.database, id);
  }

  /** JSON text. */
  getValue(id: string, name: 'input' | 'output'): Promise<string | undefined> {
    return getRunValue(this.database, keyOf(id), name);
  }

  async list(
    { flow, status, parent }: RunFilter,
    { before = END, limit }: PageRequest,
  ): Promise<Page<RunRecord>> {
    const filters = {
      flow_key: flow === undefined ? undefined : keyOf(flow),
      status,
      parent_id: parent === undefined ? undefined : keyOf(parent),
    };
    const runs = this.database.selectFrom('runs').select(['seq as cursor', 'data']);
    const rows = await newestFirst(runs, filters, { seq: before })
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, (row) => decode<RunRecord>(row.data));
  }

  async history(id: string, { before = END, limit }: PageRequest): Promise<Page<HistoryEntry>> {
    const entries = this.database.selectFrom('run_history').select(['id as cursor', 'data']);
    const rows = await newestFirst(entries, { run_id: keyOf(id) }, { id: before })
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, (row) => decode<HistoryEntry>(row.data));
  }
}
