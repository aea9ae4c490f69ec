import { decode, keyOf } from '../keys';
import type { LogWriter } from '../ledger/log-writer';
import type { LogTransaction } from '../ledger/transaction';
import { END, newestFirst, type Page, pageOf, type PageRequest } from '../readers/page';
import type { Database, Dialect } from '../schema';

export interface BulkRecord {
  action: 'cancel' | 'retry' | 'rerun';
  /** As it was asked for. The runs were chosen once, at the start. */
  filter: Record<string, string | undefined>;
  count: number;
  /** Together, these say how far down its runs it has come. */
  done: number;
  skipped: number;
  skips: { runId: string; reason: string }[];
  by?: string;
  idempotencyKey?: string;
  createdAt: number;
  endedAt?: number;
}

export interface StoredBulk extends BulkRecord {
  id: number;
}

/** How many of the latest bulk actions a new one may be a repeat of. */
const COMPARED = 100;

function toBulk({ id, data }: { id: number; data: string }): StoredBulk {
  return { ...decode<BulkRecord>(data), id };
}

/** Bulk actions change under the log's lock, in the same commit as the runs that they act on. */
export class BulkRepository {
  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
    private readonly writer: LogWriter,
  ) {}

  /** Adds it, unless it repeats a recent one, which is then given instead. */
  add(
    bulk: BulkRecord,
    runIds: string[],
    repeats: (earlier: StoredBulk) => boolean,
  ): Promise<{ bulk: StoredBulk; isNew: boolean }> {
    return this.writer.write(async ({ database }) => {
      const recent = database.selectFrom('bulk_actions').selectAll().orderBy('id', 'desc').limit(COMPARED);
      const earlier = (await recent.execute()).map(toBulk).find(repeats);
      if (earlier) return { bulk: earlier, isNew: false };
      const { id } = await database
        .insertInto('bulk_actions')
        .values({ ended_at: bulk.endedAt ?? null, data: JSON.stringify(bulk) })
        .returning('id')
        .executeTakeFirstOrThrow();
      if (runIds.length > 0) {
        await database
          .insertInto('bulk_runs')
          .values({ bulk_id: id, ids: JSON.stringify(runIds) })
          .execute();
      }
      return { bulk: { ...bulk, id }, isNew: true };
    });
  }

  async get(id: number, within?: LogTransaction): Promise<StoredBulk | undefined> {
    const row = await (within?.database ?? this.database)
      .selectFrom('bulk_actions')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirst();
    return row && toBulk(row);
  }

  async save({ id, ...bulk }: StoredBulk, { database }: LogTransaction): Promise<void> {
    await database
      .updateTable('bulk_actions')
      .set({ ended_at: bulk.endedAt ?? null, data: JSON.stringify(bulk) })
      .where('id', '=', id)
      .execute();
    if (bulk.endedAt !== undefined)
      await database.deleteFrom('bulk_runs').where('bulk_id', '=', id).execute();
  }

  async list({ before = END, limit }: PageRequest): Promise<Page<StoredBulk>> {
    const all = this.database.selectFrom('bulk_actions').select(['id', 'id as cursor', 'data']);
    const rows = await newestFirst(this.dialect, all, {}, { id: before })
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, toBulk);
  }

  /** The ids of those under way, oldest first. */
  async running(): Promise<number[]> {
    const rows = await this.database
      .selectFrom('bulk_actions')
      .select('id')
      .where('ended_at', 'is', null)
      .orderBy('id')
      .execute();
    return rows.map(({ id }) => id);
  }

  /** Empty once it has ended. */
  async runIds(id: number): Promise<string[]> {
    const row = await this.database
      .selectFrom('bulk_runs')
      .select('ids')
      .where('bulk_id', '=', id)
      .executeTakeFirst();
    return row ? decode<string[]>(row.ids) : [];
  }

  /** Those of these runs that have yet to take in their start or their cancel. */
  async awaitingWorker(runIds: string[], now: number): Promise<string[]> {
    if (runIds.length === 0) return [];
    const rows = await this.database
      .selectFrom('outbox')
      .select('run_id')
      .distinct()
      .where(
        'run_id',
        'in',
        runIds.map((id) => keyOf(id)),
      )
      .where('not_before', '<=', now)
      .execute();
    return rows.map((row) => row.run_id);
  }

  async prune(before: number): Promise<void> {
    await this.database.deleteFrom('bulk_actions').where('ended_at', '<', before).execute();
  }
}
