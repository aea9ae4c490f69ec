import { formatDuration } from '../../engine/duration';
import type { Flow, Throttle } from '../../engine/flow';
import type { RunQueue } from '../../ledger/admission';
import type { RunRecord } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { quote } from '../rendering/renderer';

/** A flow's throttle, for the key of one run. */
export interface KeyedThrottle extends Omit<Throttle, 'key'> {
  queue: RunQueue & { type: 'throttle'; key: string };
}

export function throttleOf(
  flow: Flow | undefined,
  { throttleKey: key }: RunRecord,
): KeyedThrottle | undefined {
  if (flow?.kind !== 'script' || !flow.throttle || key === undefined) return undefined;
  return { ...flow.throttle, queue: { type: 'throttle', flow: flow.name, key } };
}

/** When the throttle next lets a run begin. That may be in the past. */
export async function opensAt(
  { ledger }: RuleEnvironment,
  { queue, limit, per }: KeyedThrottle,
): Promise<number> {
  return ((await ledger.admission.startTime(queue.flow, queue.key, limit)) ?? -per) + per;
}

/** Undefined if a run that comes now may begin. Otherwise when to look again, for it or for those ahead of it. */
export async function closedUntil(
  env: RuleEnvironment,
  throttle: KeyedThrottle,
): Promise<number | undefined> {
  const [time, ahead] = await Promise.all([
    opensAt(env, throttle),
    env.ledger.admission.front(throttle.queue, 1),
  ]);
  return time > env.now() || ahead.length > 0 ? time : undefined;
}

export function describeThrottle({ limit, per, queue: { key } }: KeyedThrottle): string {
  return `throttle of ${limit} per ${formatDuration(per)}${key && ` for the key ${quote(key)}`}`;
}

export function whyThrottled(throttle: KeyedThrottle): string {
  return `Flow ${throttle.queue.flow} has used up its ${describeThrottle(throttle)}, whose mode is skip.`;
}
