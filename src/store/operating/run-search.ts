import { hash } from 'node:crypto';
import { type RawBuilder, sql } from 'kysely';
import type { RunStatus } from '../../engine/run';
import type { RunRecord } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import { END, type Page, pageOf, type PageRequest } from '../readers/page';
import type { Database } from '../schema';

export interface RunQuery {
  /** A run fits if it has all the terms of any one of these. Each is searched by its first, so put the rarest there. */
  anyOf: string[][];
  statuses: readonly RunStatus[];
  order: 'created' | 'ended';
  /** Of the time that it is ordered by: at or after `from`, and before `to`. */
  from?: number;
  to?: number;
}

const LONGEST_PLAIN_TERM = 64;

/** The status comes first, so that a rare status is found as quickly as a rare term. */
export function termKey(status: RunStatus, term: string): string {
  const escaped = keyOf(term);
  const short =
    escaped.length > LONGEST_PLAIN_TERM ? `\\#${hash('sha256', escaped, 'base64').slice(0, 22)}` : escaped;
  return status.slice(0, 2) + short;
}

interface Place {
  time: number;
  seq: number;
}

/** Finds runs by their terms. It reads one page from the index for each status and alternative, and merges them. */
export class RunSearch {
  constructor(private readonly database: Database) {}

  async find(query: RunQuery, { before, limit }: PageRequest): Promise<Page<RunRecord>> {
    const { anyOf, statuses, order, to = END } = query;
    const below = before === undefined ? { time: to, seq: 0 } : await this.placeOf(before, order);
    if (!below || statuses.length === 0) return { items: [] };

    const branches = anyOf.flatMap((terms) =>
      statuses.map((status) => branch(query, status, terms, below, limit + 1)),
    );
    const { rows } = await sql<{ cursor: number; data: string }>`
      select seq as cursor, (select data from runs where seq = found.seq) as data
      from (${sql.join(branches, sql` union `)} order by time desc, seq desc limit ${limit + 1}) as found
      order by time desc, seq desc`.execute(this.database);
    const page = pageOf(rows, limit, ({ data }) => decode<RunRecord | null>(data));
    // The index may be a moment behind.
    const items = page.items.filter((run): run is RunRecord => run !== null && statuses.includes(run.status));
    return { ...page, items };
  }

  /** Should retention have removed the run that a page ended with, the one before it stands in. */
  private async placeOf(seq: number, order: RunQuery['order']): Promise<Place | undefined> {
    const run = await this.database
      .selectFrom('runs')
      .select(['seq', 'created_at', 'ended_at'])
      .where('seq', '<=', seq)
      .orderBy('seq', 'desc')
      .limit(1)
      .executeTakeFirst();
    if (order === 'created') return run && { time: run.created_at, seq };
    return run?.seq === seq && run.ended_at !== null ? { time: run.ended_at, seq } : undefined;
  }
}

function branch(
  { order, from = 0 }: RunQuery,
  status: RunStatus,
  terms: string[],
  below: Place,
  limit: number,
): RawBuilder<Place> {
  const time = sql.ref(order === 'created' ? 'created_at' : 'ended_at');
  const [first, ...others] = terms.map((term) => termKey(status, term));
  // Not `exists`, which PostgreSQL may turn into a join that reads all the runs of a common term.
  const hasOthers = others.map(
    (key) => sql`and (
      select 1 from run_terms where key = ${key} and created_at = first.created_at and seq = first.seq) is not null`,
  );
  return sql`select time, seq from (
    select ${time} as time, seq from run_terms as first
    where key = ${first} and ${time} >= ${from} and (${time}, seq) < (${below.time}, ${below.seq})
    ${sql.join(hasOthers, sql` `)}
    order by ${time} desc, seq desc limit ${limit}) as branch`;
}
