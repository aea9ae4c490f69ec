import { type RawBuilder, sql } from 'kysely';
import type { Database } from '../schema';
import { IS_TAKEN } from './overview-reader';

/** Some actions for one pack. `pack` is its name, escaped as in JSON, or a digest of a very long one. */
export interface Queue {
  pack: string;
  length: number;
  oldest: number | null;
}

/** How much is under way. */
export interface Load {
  runs: { running: number; queued: number };
  waits: number;
  /** The outbox's rows that are due, as the limit on the backlog counts them. */
  backlog: number;
  /** When the outbox's longest-waiting row fell due. */
  oldestDue: number | null;
  /** The untaken actions, and those taken and not answered. The longest first. */
  queues: Queue[];
  taken: Queue[];
}

const COUNT = sql<number>`count(*)`;

/** Reads only what is live, so its cost does not grow with what retention keeps. It takes no lock. */
export class LoadReader {
  constructor(private readonly database: Database) {}

  async read(now: number): Promise<Load> {
    const { database } = this;
    const runsThatAre = (status: string): ReturnType<typeof sql<number>> =>
      sql<number>`(select count(*) from runs where status = ${sql.lit(status)})`;
    const { running, queued, ...counts } = await database
      .selectNoFrom([
        runsThatAre('running').as('running'),
        runsThatAre('queued').as('queued'),
        sql<number>`(select count(*) from waits)`.as('waits'),
        sql<number>`(select count(*) from outbox where not_before <= ${now})`.as('backlog'),
        sql<number | null>`(
          select min(case when not_before > created_at then not_before else created_at end)
          from outbox where not_before <= ${now})`.as('oldestDue'),
      ])
      .executeTakeFirstOrThrow();
    const queues = await this.byPack(
      sql`state = 'NEW' and (deadline is null or deadline > ${now})`,
      'created_at',
    );
    const taken = await this.byPack(IS_TAKEN, 'updated_at');
    return { runs: { running, queued }, ...counts, queues, taken };
  }

  private byPack(which: RawBuilder<boolean>, since: 'created_at' | 'updated_at'): Promise<Queue[]> {
    return this.database
      .selectFrom('actions')
      .select([
        'pack_key as pack',
        COUNT.as('length'),
        sql<number | null>`min(${sql.ref(since)})`.as('oldest'),
      ])
      .where(which)
      .groupBy('pack_key')
      .orderBy(COUNT, 'desc')
      .execute();
  }
}
