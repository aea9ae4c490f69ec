import { formatDuration } from '../../engine/duration';
import type { Lineage, LogEntry } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';

interface Lap {
  /** The lap is paced, and waits until then. */
  notBefore?: number;
  warning?: string;
  /** The lap is past the cap, and may not happen. */
  refusal?: string;
}

/** The lineage of a run of `flow` once this event has started it, or been caught by it. */
export function lineageAfter({ lineage, position }: LogEntry, flow: string): Lineage {
  return extended(lineage ?? { origin: String(position), flows: [] }, flow);
}

export function extended({ origin, flows }: Lineage, flow: string): Lineage {
  return { origin, flows: [...flows.filter((earlier) => earlier !== flow), flow] };
}

export function isLap({ lineage }: LogEntry, flow: string): boolean {
  return lineage?.flows.includes(flow) ?? false;
}

/** Counts it as a lap if the flow is among the causes of the event that it is about to act on. */
export async function countLap(env: RuleEnvironment, entry: LogEntry, flow: string): Promise<Lap> {
  if (!entry.lineage || !isLap(entry, flow)) return {};
  const { origin, flows } = entry.lineage;
  const { laps, log } = env.ledger;
  const { fastLaps, lapIntervalMs, maxLaps = Infinity } = env.limits;
  const { count: done, pacedAt } = (await laps.get(origin)) ?? { count: 0, pacedAt: 0 };
  const cycle = [...flows.slice(flows.indexOf(flow)), flow].join(' → ');
  const about = { flow, eventId: String(entry.position) };

  if (done >= maxLaps) {
    const refusal = `The cycle ${cycle} has made ${done} laps, which is the cap in CATCHFLOW_MAX_LAPS.`;
    env.warn(refusal, about);
    return { refusal };
  }
  if (done < fastLaps) {
    await laps.put({ origin, count: done + 1, pacedAt });
    return {};
  }
  const notBefore = Math.max(log.head.time, (pacedAt || log.head.time) + lapIntervalMs);
  await laps.put({ origin, count: done + 1, pacedAt: notBefore });
  const warning =
    `The cycle ${cycle} has made ${done} laps from one event, so it now makes one every ` +
    `${formatDuration(lapIntervalMs)}. If that is intended, CATCHFLOW_FAST_LAPS and CATCHFLOW_LAP_INTERVAL set the pace.`;
  if (pacedAt === 0) env.warn(warning, about);
  return { notBefore, warning };
}
