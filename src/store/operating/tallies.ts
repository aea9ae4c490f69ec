import type { Outcome } from '../../engine/run';
import { keyOf } from '../keys';
import type { Database, Tables } from '../schema';
import { insertChunks } from './insert-chunks';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

/** Each period is counted in its own buckets, so reading one costs the same however many runs it had. */
export const PERIODS = {
  hour: { bucketMs: 2 * MINUTE, buckets: 30 },
  day: { bucketMs: HOUR, buckets: 24 },
  week: { bucketMs: 6 * HOUR, buckets: 28 },
  month: { bucketMs: 24 * HOUR, buckets: 30 },
};
export type Period = keyof typeof PERIODS;
export const PERIOD_NAMES = Object.keys(PERIODS) as Period[];

export type TallyKind = Outcome['status'] | 'skipped' | 'error';

/** The run or event that a group is shown by. */
export interface Example {
  id: string;
  message: string;
}

/** A run's end, a failed run's retry, or a dropped trigger. */
export interface Tally {
  time: number;
  flow: string;
  kind: TallyKind;
  cause: string;
  /** A retry is counted beside its failure, which is counted on its own. */
  isRetry?: boolean;
  durationMs?: number;
  example: Example;
}

type Row = Tables['tallies'];

/** In one bucket, a flow's causes past this many are counted together, under no cause. */
const MOST_CAUSES = 20;

function bucketOf(period: Period, time: number): number {
  return time - (time % PERIODS[period].bucketMs);
}

/** When the first bucket of the period that ends now begins. */
export function startOf(period: Period, now: number): number {
  const { bucketMs, buckets } = PERIODS[period];
  return bucketOf(period, now) - (buckets - 1) * bucketMs;
}

/** Only one transaction at a time may do this: it adds up in memory. */
export async function addTallies(database: Database, all: Tally[], now: number): Promise<void> {
  for (const period of PERIOD_NAMES) {
    const tallies = all.filter(({ time }) => time >= startOf(period, now));
    if (tallies.length === 0) continue;
    const stored = await database
      .selectFrom('tallies')
      .selectAll()
      .where('period', '=', period)
      .where('start', 'in', [...new Set(tallies.map(({ time }) => bucketOf(period, time)))])
      .where('flow_key', 'in', [...new Set(tallies.map(({ flow }) => keyOf(flow)))])
      .execute();
    for (const rows of insertChunks(changedRows(period, stored, tallies))) await upsert(database, rows);
  }
}

function changedRows(period: Period, stored: Row[], tallies: Tally[]): Row[] {
  const slots = new Map<string, Map<string, Row>>();
  const causesAt = ({ start, flow_key, kind }: Row): Map<string, Row> => {
    const slot = `${start} ${kind} ${flow_key}`;
    const causes = slots.get(slot) ?? new Map<string, Row>();
    slots.set(slot, causes);
    return causes;
  };
  for (const row of stored) causesAt(row).set(row.cause, row);

  const changed = new Set<Row>();
  for (const tally of tallies) {
    const empty = emptyRow(period, tally);
    const causes = causesAt(empty);
    const cause = causes.has(tally.cause) || causes.size < MOST_CAUSES ? tally.cause : '';
    const row = causes.get(cause) ?? { ...empty, cause };
    causes.set(cause, row);
    changed.add(row);
    count(row, tally);
  }
  return [...changed];
}

function emptyRow(period: Period, { time, flow, kind, cause, example }: Tally): Row {
  const place = { period, start: bucketOf(period, time), flow_key: keyOf(flow), kind, cause };
  const zeros = { count: 0, retried: 0, total_ms: 0, max_ms: 0 };
  return { ...place, ...zeros, last_at: time, flow: JSON.stringify(flow), example: JSON.stringify(example) };
}

function count(row: Row, { isRetry, durationMs = 0, time, example }: Tally): void {
  if (isRetry) {
    row.retried++;
    return;
  }
  row.count++;
  row.total_ms += durationMs;
  row.max_ms = Math.max(row.max_ms, durationMs);
  if (time > row.last_at) Object.assign(row, { last_at: time, example: JSON.stringify(example) });
}

async function upsert(database: Database, rows: Row[]): Promise<void> {
  await database
    .insertInto('tallies')
    .values(rows)
    .onConflict((conflict) =>
      conflict.columns(['period', 'start', 'flow_key', 'kind', 'cause']).doUpdateSet((row) => ({
        count: row.ref('excluded.count'),
        retried: row.ref('excluded.retried'),
        total_ms: row.ref('excluded.total_ms'),
        max_ms: row.ref('excluded.max_ms'),
        last_at: row.ref('excluded.last_at'),
        example: row.ref('excluded.example'),
      })),
    )
    .execute();
}
