import type { Bucket, Overview } from '../../api/operating';
import { type Period, PERIODS, type Tallies, type Total } from '../../store/operating';
import { sortedBy, timeResponse } from '../http';

const NONE: Total = { completed: 0, failed: 0, cancelled: 0, totalMs: 0, maxMs: 0 };

function totalResponse({ completed, failed, cancelled, totalMs, maxMs }: Total): Omit<Bucket, 'time'> {
  const timed = completed + failed;
  const durations = timed > 0 && {
    meanSeconds: Math.round(totalMs / timed) / 1000,
    maxSeconds: maxMs / 1000,
  };
  return { completed, failed, cancelled, ...durations };
}

type History = Pick<
  Overview,
  'period' | 'since' | 'bucketSeconds' | 'series' | 'flows' | 'failures' | 'droppedTriggers'
>;

/** The part of the overview that tells how the period has gone. */
export function historyResponse(
  period: Period,
  { since, series, flows, failures, droppedTriggers }: Tallies,
): History {
  const { bucketMs, buckets } = PERIODS[period];
  const starts = Array.from({ length: buckets }, (_, index) => since + index * bucketMs);
  return {
    period,
    since: timeResponse(since),
    bucketSeconds: bucketMs / 1000,
    series: starts.map((start) => ({
      time: timeResponse(start),
      ...totalResponse(series.get(start) ?? NONE),
    })),
    flows: sortedBy([...flows], ([name]) => name).map(([name, total]) => ({ name, ...totalResponse(total) })),
    failures: failures.map(({ cause, flow, count, retried, lastAt, message, id }) => ({
      id: cause || undefined,
      flow,
      count,
      retried,
      lastAt: timeResponse(lastAt),
      message,
      runId: id,
    })),
    droppedTriggers: droppedTriggers.map(({ kind, flow, count, lastAt, message, id }) => ({
      type: kind === 'error' ? 'error' : 'skipped',
      flow,
      count,
      lastAt: timeResponse(lastAt),
      message,
      eventId: id,
    })),
  };
}
