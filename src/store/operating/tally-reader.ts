import { type RawBuilder, sql } from 'kysely';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';
import { type Example, type Period, startOf, type TallyKind } from './tallies';

export interface Total {
  completed: number;
  failed: number;
  cancelled: number;
  /** Of the completed and failed runs. */
  totalMs: number;
  maxMs: number;
}

interface Group extends Example {
  flow: string;
  kind: TallyKind;
  /** Empty for the rarer causes. */
  cause: string;
  count: number;
  retried: number;
  lastAt: number;
}

export interface Tallies {
  since: number;
  /** By the start of each bucket that is not empty. */
  series: Map<number, Total>;
  flows: Map<string, Total>;
  failures: Group[];
  droppedTriggers: Group[];
}

const sumOf = (kind: TallyKind): RawBuilder<number> =>
  sql`sum(case when kind = ${sql.lit(kind)} then count else 0 end)`;

const TOTAL = sql`
  ${sumOf('completed')} as completed, ${sumOf('failed')} as failed, ${sumOf('cancelled')} as cancelled,
  sum(total_ms) as "totalMs", max(max_ms) as "maxMs"`;
const ENDS = sql`kind in ('completed', 'failed', 'cancelled')`;

export class TallyReader {
  constructor(private readonly database: Database) {}

  /** The lists of groups have the `limit` largest. */
  async read(period: Period, flow: string | undefined, now: number, limit: number): Promise<Tallies> {
    const since = startOf(period, now);
    const ofFlow = flow === undefined ? sql`` : sql`and flow_key = ${keyOf(flow)}`;
    const rows = sql`tallies where period = ${period} and start >= ${since} and start <= ${now} ${ofFlow}`;
    const [series, flows, failures, droppedTriggers] = await Promise.all([
      sql<Total & { start: number }>`select start, ${TOTAL} from ${rows} and ${ENDS} group by start`.execute(
        this.database,
      ),
      sql<Total & { flow: string }>`select flow, ${TOTAL} from ${rows} and ${ENDS} group by flow`.execute(
        this.database,
      ),
      this.groups(period, sql`${rows} and kind = 'failed'`, limit),
      this.groups(period, sql`${rows} and kind in ('skipped', 'error')`, limit),
    ]);
    return {
      since,
      series: new Map(series.rows.map((row) => [row.start, row])),
      flows: new Map(flows.rows.map((row) => [decode<string>(row.flow), row])),
      failures,
      droppedTriggers,
    };
  }

  private async groups(period: Period, from: RawBuilder<unknown>, limit: number): Promise<Group[]> {
    const { rows } = await sql<Omit<Group, keyof Example> & { example: string }>`
      select flow, kind, cause, totals.count, totals.retried, last_at as "lastAt", example
      from (
        select flow_key, kind, cause, sum(count) as count, sum(retried) as retried, max(start) as start
        from ${from} group by flow_key, kind, cause
        order by sum(count) - sum(retried) desc, max(last_at) desc limit ${limit}) as totals
      join tallies using (start, flow_key, kind, cause)
      where period = ${period}
      order by totals.count - totals.retried desc, last_at desc`.execute(this.database);
    return rows.map(({ example, flow, ...group }) => ({
      ...group,
      ...decode<Example>(example),
      flow: decode<string>(flow),
    }));
  }
}
