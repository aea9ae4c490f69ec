import { sql } from 'kysely';
import { type Batch, BATCH_ROWS, withinByteLimit, leavesMore, olderThan } from './batch';
import { EventRetention } from './event-retention';
import type { Database } from '../schema';
import type { LogTransaction } from '../ledger/transaction';

interface OldAction {
  id: string;
  /** Absent once its run has ended. */
  liveRunId?: string;
  updatedAt: number;
}

const DATA_SIZE = sql<number>`octet_length(data)`.as('size');
/** A version may have several megabytes. */
const VERSIONS_PER_BATCH = 20;

/** Removes what has expired, a batch to a call. It works under the log's lock, so nothing takes hold of it meanwhile. */
export class Retention {
  readonly events: EventRetention;

  private constructor(private readonly database: Database) {
    this.events = new EventRetention(database);
  }

  static within(transaction: LogTransaction): Retention {
    return new Retention(transaction.database);
  }

  /** The ids of untaken actions that no pack can be handed any more. */
  async overdueActions(now: number): Promise<{ ids: string[]; next?: number }> {
    const found = await this.database
      .selectFrom('actions')
      .select(['id', sql<number>`octet_length(data) + octet_length(input)`.as('size')])
      .where(sql<boolean>`state = 'NEW'`)
      .where('deadline', '<=', now)
      .limit(BATCH_ROWS)
      .execute();
    const ids = withinByteLimit(found).map(({ id }) => id);
    return { ids, next: leavesMore(found, ids) ? 0 : undefined };
  }

  async actionsQueuedBefore(before: number, afterSeq: number): Promise<{ old: OldAction[]; next?: number }> {
    const rows = await this.database
      .selectFrom('actions')
      .select(['seq', 'id', 'created_at as time', 'updated_at'])
      .select(sql<number>`octet_length(data) + octet_length(input)`.as('size'))
      .select(
        sql<string | null>`(select id from runs where id = actions.run_id and ended_at is null)`.as('live'),
      )
      .where('seq', '>', afterSeq)
      .orderBy('seq')
      .limit(BATCH_ROWS)
      .execute();
    const found = olderThan(rows, before);
    const batch = withinByteLimit(found);
    return {
      old: batch.map(({ id, live, updated_at }) => ({
        id,
        liveRunId: live ?? undefined,
        updatedAt: updated_at,
      })),
      next: leavesMore(found, batch) ? batch.at(-1)?.seq : undefined,
    };
  }

  async removeActions(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    const rows = await this.database
      .deleteFrom('actions')
      .where('id', 'in', ids)
      .returning(['trigger_position', 'result_position'])
      .execute();
    const released = rows.flatMap((row) => [row.trigger_position ?? 0, row.result_position ?? 0]);
    await this.database
      .updateTable('kept_events')
      .set({ review_at: 0 })
      .where('position', 'in', released)
      .execute();
  }

  /** Of any run, since one that loops for ever never ends. */
  async removeHistory(before: number): Promise<Batch> {
    const rows = await this.database
      .selectFrom('run_history')
      .select(['id', 'time', DATA_SIZE])
      .orderBy('id')
      .limit(BATCH_ROWS)
      .execute();
    const found = olderThan(rows, before);
    const batch = withinByteLimit(found);
    const last = batch.at(-1);
    if (last) await this.database.deleteFrom('run_history').where('id', '<=', last.id).execute();
    return { removed: batch.length, next: leavesMore(found, batch) ? 0 : undefined };
  }

  /** A run stays as long as one of its actions does, such as one that got its result late. */
  async removeRuns(endedBefore: number): Promise<Batch> {
    const valuesSize = sql`coalesce((select sum(octet_length(value)) from run_values where run_id = runs.id), 0)`;
    const found = await this.database
      .selectFrom('runs')
      .select(['id', sql<number>`octet_length(data) + ${valuesSize}`.as('size')])
      .where('ended_at', '<', endedBefore)
      .where(sql<boolean>`not exists (select 1 from actions where run_id = runs.id)`)
      .orderBy('ended_at')
      .limit(BATCH_ROWS)
      .execute();
    const ids = withinByteLimit(found).map(({ id }) => id);
    if (ids.length === 0) return { removed: 0 };
    for (const table of ['run_history', 'run_values', 'run_turns', 'waits', 'outbox'] as const) {
      await this.database.deleteFrom(table).where('run_id', 'in', ids).execute();
    }
    await this.database.deleteFrom('runs').where('id', 'in', ids).execute();
    return { removed: ids.length, next: leavesMore(found, ids) ? 0 : undefined };
  }

  /** The runs themselves stay much longer, so a mark says how far this has come. */
  async removeTurns(endedBefore: number): Promise<Batch> {
    const mark = await this.database.selectFrom('retention_mark').selectAll().executeTakeFirstOrThrow();
    const turnsSize = sql<number>`coalesce((select sum(octet_length(reply)) from run_turns where run_id = runs.id), 0)`;
    const unswept = this.database.selectFrom('runs').where('ended_at', '>', mark.turns_until);
    const found = await unswept
      .select(['ended_at', turnsSize.as('size')])
      .where('ended_at', '<', endedBefore)
      .orderBy('ended_at')
      .limit(BATCH_ROWS)
      .execute();
    const batch = withinByteLimit(found);
    const until = batch.at(-1)?.ended_at ?? undefined;
    if (until === undefined) return { removed: 0 };
    const { numDeletedRows } = await this.database
      .deleteFrom('run_turns')
      .where('run_id', 'in', unswept.select('id').where('ended_at', '<=', until))
      .executeTakeFirstOrThrow();
    await this.database.updateTable('retention_mark').set({ turns_until: until }).execute();
    return { removed: Number(numDeletedRows), next: leavesMore(found, batch) ? 0 : undefined };
  }

  async removeIdempotencyKeys(before: number): Promise<Batch> {
    const old = this.database.selectFrom('idempotency_keys').select('key').where('created_at', '<', before);
    const { numDeletedRows } = await this.database
      .deleteFrom('idempotency_keys')
      .where('key', 'in', old.limit(BATCH_ROWS))
      .executeTakeFirstOrThrow();
    return batchOf(Number(numDeletedRows), BATCH_ROWS);
  }

  async removeLaps(before: number): Promise<Batch> {
    const idle = this.database
      .selectFrom('laps')
      .select('origin')
      .where('updated_at', '<', before)
      .where('paced_at', '<', before);
    const { numDeletedRows } = await this.database
      .deleteFrom('laps')
      .where('origin', 'in', idle.limit(BATCH_ROWS))
      .executeTakeFirstOrThrow();
    return batchOf(Number(numDeletedRows), BATCH_ROWS);
  }

  /** A run needs the version that it began with. An event needs those that saw it, to be explained. */
  async removeFlowVersions(retiredBefore: number): Promise<Batch> {
    const rows = await this.database
      .selectFrom('flow_versions')
      .select('id')
      .where('retired_at', '<', retiredBefore)
      .where(sql<boolean>`(select 1 from runs where version_id = flow_versions.id limit 1) is null`)
      .where(
        sql<boolean>`(select 1 from events where position > live_after and position <= live_until limit 1) is null`,
      )
      .limit(VERSIONS_PER_BATCH)
      .execute();
    const ids = rows.map(({ id }) => id);
    if (ids.length > 0) {
      await this.database.deleteFrom('wait_shapes').where('version_id', 'in', ids).execute();
      await this.database.deleteFrom('flow_versions').where('id', 'in', ids).execute();
    }
    return batchOf(ids.length, VERSIONS_PER_BATCH);
  }
}

function batchOf(removed: number, most: number): Batch {
  return { removed, next: removed === most ? 0 : undefined };
}
