import { decode, keyOf } from '../keys';
import { END, newestFirst, type Page, pageOf, type PageRequest } from '../readers/page';
import { BATCH_ROWS, olderThan } from '../retention/batch';
import type { Database, Dialect } from '../schema';

export interface ActivityRecord {
  time: number;
  by?: string;
  action: string;
  target: string;
  message: string;
  flow?: string;
  runId?: string;
}

/** Who did what. */
export class ActivityRepository {
  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
  ) {}

  async add(record: ActivityRecord): Promise<void> {
    const { time, flow } = record;
    await this.database
      .insertInto('activity')
      .values({ time, flow_key: flow === undefined ? null : keyOf(flow), data: JSON.stringify(record) })
      .execute();
  }

  async list(
    flow: string | undefined,
    { before = END, limit }: PageRequest,
  ): Promise<Page<ActivityRecord & { id: number }>> {
    const all = this.database.selectFrom('activity').select(['id as cursor', 'data']);
    const filters = { flow_key: flow === undefined ? undefined : keyOf(flow) };
    const rows = await newestFirst(this.dialect, all, filters, { id: before })
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, (row) => ({ ...decode<ActivityRecord>(row.data), id: row.cursor }));
  }

  async prune(before: number): Promise<void> {
    const oldest = this.database
      .selectFrom('activity')
      .select(['id', 'time'])
      .orderBy('id')
      .limit(BATCH_ROWS);
    for (;;) {
      const last = olderThan(await oldest.execute(), before).at(-1);
      if (!last) return;
      await this.database.deleteFrom('activity').where('id', '<=', last.id).execute();
    }
  }
}
