import { sql } from 'kysely';
import type { EventNote, LogEntry, WaitRecord } from '../../ledger/records';
import { positionsIn } from '../../engine/run';
import { chunksOf } from '../chunks';
import { decode } from '../keys';
import { type Batch, BATCH_ROWS, withinByteLimit, leavesMore, olderThan } from './batch';
import type { LookBacks } from './look-backs';
import { getRun } from '../ledger/runs';
import type { Database } from '../schema';

/** Which expired events are still needed, and when to look at them again. */
interface Reviews {
  heldByRun: number;
  /** Only a backstop: removing the action brings the review forward. */
  heldByAction: number;
  /** What runs may yet read, besides what they hold. */
  lookBacks: LookBacks;
}

const CANDIDATE = [
  'events.position',
  'events.time',
  'events.topic',
  sql<number>`events.size + octet_length(events.data)`.as('size'),
] as const;

/**
 * Removes expired events. One that is still needed is listed in `kept_events`, so that no pass reads it again
 * before its review. Every event up to the last one listed has thus been looked at.
 */
export class EventRetention {
  constructor(private readonly database: Database) {}

  async removeExpired(before: number, reviews: Reviews): Promise<Batch> {
    const { last } = await this.database
      .selectFrom('kept_events')
      .select((select) => select.fn.max<number | null>('position').as('last'))
      .executeTakeFirstOrThrow();
    const rows = await this.database
      .selectFrom('events')
      .select(CANDIDATE)
      .where('position', '>', last ?? 0)
      .orderBy('position')
      .limit(BATCH_ROWS)
      .execute();
    return this.settle(olderThan(rows, before), reviews);
  }

  async removeReleased(now: number, reviews: Reviews): Promise<Batch> {
    const rows = await this.database
      .selectFrom('kept_events')
      .innerJoin('events', 'events.position', 'kept_events.position')
      .select(CANDIDATE)
      .where('review_at', '<=', now)
      .orderBy('review_at')
      .limit(BATCH_ROWS)
      .execute();
    return this.settle(rows, reviews);
  }

  private async settle(
    found: { position: number; time: number; topic: string | null; size: number }[],
    reviews: Reviews,
  ): Promise<Batch> {
    const positions = withinByteLimit(found).map(({ position }) => position);
    if (positions.length === 0) return { removed: 0 };
    const ofActions = await this.heldByActions(positions);
    const others = positions.filter((position) => !ofActions.has(position));
    const ofRuns = await this.heldByLiveRuns(others);
    for (const event of found) if (reviews.lookBacks.has(event)) ofRuns.add(event.position);

    const kept = positions
      .filter((position) => ofActions.has(position) || ofRuns.has(position))
      .map((position) => ({
        position,
        review_at: ofActions.has(position) ? reviews.heldByAction : reviews.heldByRun,
      }));
    if (kept.length > 0) {
      await this.database
        .insertInto('kept_events')
        .values(kept)
        .onConflict((conflict) =>
          conflict.column('position').doUpdateSet((row) => ({ review_at: row.ref('excluded.review_at') })),
        )
        .execute();
    }
    const unneeded = others.filter((position) => !ofRuns.has(position));
    for (const table of unneeded.length > 0 ? (['events', 'event_notes', 'kept_events'] as const) : []) {
      await this.database.deleteFrom(table).where('position', 'in', unneeded).execute();
    }
    return { removed: unneeded.length, next: leavesMore(found, positions) ? 0 : undefined };
  }

  /** The audit shows each action with its trigger and its result. */
  private async heldByActions(positions: number[]): Promise<Set<number | null>> {
    const held = new Set<number | null>();
    for (const column of ['trigger_position', 'result_position'] as const) {
      const rows = await this.database
        .selectFrom('actions')
        .select(`${column} as position`)
        .distinct()
        .where(column, 'in', positions)
        .execute();
      for (const { position } of rows) held.add(position);
    }
    return held;
  }

  private async heldByLiveRuns(positions: number[]): Promise<Set<number | undefined>> {
    const held = new Set<number | undefined>();
    for (const chunk of chunksOf(await this.runsReachedBy(positions))) {
      const live = await this.database
        .selectFrom('runs')
        .select('id')
        .where('id', 'in', chunk)
        .where('ended_at', 'is', null)
        .execute();
      for (const { id } of live) for (const position of await this.heldBy(id)) held.add(position);
    }
    return held;
  }

  /** A run can only hold an entry that started it, woke it or was meant for it, and each of those leaves a trace. */
  private async runsReachedBy(positions: number[]): Promise<string[]> {
    if (positions.length === 0) return [];
    const dataOf = (table: 'events' | 'event_notes'): Promise<{ data: string }[]> =>
      this.database.selectFrom(table).select('data').where('position', 'in', positions).execute();
    const ids = [
      ...(await dataOf('events')).map(({ data }) => decode<LogEntry>(data).awaitedBy),
      ...(await dataOf('event_notes')).map(({ data }) => decode<EventNote>(data).runId),
    ];
    return [...new Set(ids.filter((id) => id !== undefined))];
  }

  private async heldBy(runId: string): Promise<(number | undefined)[]> {
    const { database } = this;
    const run = await getRun(database, runId);
    const waits = await database.selectFrom('waits').select('data').where('run_id', '=', runId).execute();
    const inputs = await database
      .selectFrom('outbox')
      .select('position')
      .where('run_id', '=', runId)
      .execute();
    return [
      run?.seed.trigger?.position,
      ...(run?.held ?? []),
      ...waits.flatMap(({ data }) => positionsIn(decode<WaitRecord>(data).scope)),
      ...inputs.map(({ position }) => position),
    ];
  }
}
