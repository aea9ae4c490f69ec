import { sql } from 'kysely';
import type { ActionRecord, RunRecord } from '../../ledger/records';
import type { RunStatus } from '../../engine/run';
import { getAction, IS_NEW } from '../ledger/actions';
import { chunksOf } from '../chunks';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';
import { END } from './page';

type RunCounts = Record<RunStatus, number>;

/** An action without its input, which may be large. */
export type ListedAction = Omit<ActionRecord, 'input'>;

/** The untaken actions that ask for one command of one pack, with the same labels. */
interface Queue {
  length: number;
  first: ListedAction;
}

const isOffered = (now: number) => sql<boolean>`${IS_NEW} and (deadline is null or deadline > ${now})`;

/** A pack has it, and its run has not ended. */
export const IS_TAKEN = sql<boolean>`state = 'PENDING'
  and (select 1 from runs where id = actions.run_id and ended_at is null) is not null`;

/** What is going on now. Each query reads only live or recent rows, and takes no lock. */
export class OverviewReader {
  constructor(private readonly database: Database) {}

  /** By flow name: the live runs, and those that ended at or after `since`. */
  async runCounts(since: number): Promise<Map<string, RunCounts>> {
    // The rows are found first. Given the grouping, SQLite would rather walk all runs in that order.
    const { rows } = await sql<{ status: RunStatus; count: number; data: string }>`
      with counted as materialized (
        select seq, flow_key, status from runs where status in ('queued', 'running')
        union all
        select seq, flow_key, status from runs where ended_at >= ${since})
      select groups.status, count, data
      from (select status, count(*) as count, max(seq) as seq from counted group by flow_key, status) as groups
      join runs on runs.seq = groups.seq`.execute(this.database);
    const flows = new Map<string, RunCounts>();
    for (const { status, count, data } of rows) {
      const { flow } = decode<RunRecord>(data);
      const counts = flows.get(flow) ?? { queued: 0, running: 0, completed: 0, failed: 0, cancelled: 0 };
      flows.set(flow, { ...counts, [status]: count });
    }
    return flows;
  }

  async queues(now: number): Promise<Queue[]> {
    const { rows } = await sql<{ length: number; data: string }>`
      select length, data
      from (
        select count(*) as length, min(seq) as seq from actions where ${isOffered(now)}
        group by pack_key, name_key, labels) as queues
      join actions on actions.seq = queues.seq`.execute(this.database);
    return rows.map(({ length, data }) => ({ length, first: decode<ListedAction>(data) }));
  }

  /** In the order in which packs take them. */
  async queued(packName: string, now: number, limit: number): Promise<ListedAction[]> {
    const rows = await this.database
      .selectFrom('actions')
      .select('data')
      .where(isOffered(now))
      .where('pack_key', '=', keyOf(packName))
      .orderBy('cause_time')
      .orderBy('cause_position')
      .orderBy('seq')
      .limit(limit)
      .execute();
    return rows.map(({ data }) => decode<ListedAction>(data));
  }

  /** The unanswered actions that were taken up to the time `until`, the oldest first. */
  async taken({
    flow,
    until = END,
    limit,
  }: {
    flow?: string;
    until?: number;
    limit: number;
  }): Promise<ListedAction[]> {
    const rows = await this.database
      .selectFrom('actions')
      .select('data')
      .where(IS_TAKEN)
      .where('updated_at', '<=', until)
      .$if(flow !== undefined, (query) => query.where('flow_key', '=', keyOf(flow ?? '')))
      .orderBy('updated_at')
      .limit(limit)
      .execute();
    return rows.map(({ data }) => decode<ListedAction>(data));
  }

  /** Those of these actions that no pack has taken, by id. */
  async untaken(ids: string[]): Promise<Map<string, ListedAction>> {
    const found = new Map<string, ListedAction>();
    for (const chunk of chunksOf(ids)) {
      const rows = await this.database
        .selectFrom('actions')
        .select(['id', 'state', 'data'])
        .where('id', 'in', chunk)
        .execute();
      for (const { id, state, data } of rows) if (state === 'NEW') found.set(id, decode<ListedAction>(data));
    }
    return found;
  }

  action(id: string): Promise<ActionRecord | undefined> {
    return getAction(this.database, id);
  }
}
