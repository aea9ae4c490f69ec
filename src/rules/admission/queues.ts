import type { Flow } from '../../engine/flow';
import { NEVER, type Alarm, type RunQueue } from '../../ledger/admission';
import type { RunRecord } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { abortRun } from '../runs/ending';
import {
  closedUntil,
  describeThrottle,
  opensAt,
  throttleOf,
  whyThrottled,
  type KeyedThrottle,
} from './throttle';

// A queued run passes three gates in order: a pause, its concurrency key, and last the throttle, which thus sees the
// true time of each beginning. It keeps its key while it waits for the throttle.

/** How many runs one commit lets out of a queue, so that a long queue does not hold up other flows. */
export const RELEASED_AT_ONCE = 50;

/** Limits belong to the flow's name, so the live version sets them. A deleted flow keeps those that it had. */
export async function limitsOf(env: RuleEnvironment, run: RunRecord): Promise<Flow | undefined> {
  return (env.flows.named(run.flow) ?? (await env.version(run.versionId)))?.flow;
}

/** Marks a run as queued, in memory. The caller stores it. */
export async function holdForPause({ ledger }: RuleEnvironment, run: RunRecord): Promise<void> {
  await hold(ledger, run, { type: 'pause', flow: run.flow }, 'the flow to be resumed');
}

export async function holdForThrottle(
  { ledger }: RuleEnvironment,
  run: RunRecord,
  throttle: KeyedThrottle,
  due: number,
): Promise<void> {
  await hold(ledger, run, throttle.queue, `the ${describeThrottle(throttle)}`);
  await ledger.admission.setAlarm({ ...throttle.queue, due });
}

async function hold(
  ledger: RuleEnvironment['ledger'],
  run: RunRecord,
  queue: RunQueue,
  description: string,
): Promise<void> {
  run.status = 'queued';
  run.queuedFor = queue.type;
  run.waitingFor = [{ type: 'timer', description }];
  await ledger.admission.enqueue(queue, run.id);
}

/** Marks a run as running, in memory, and counts it against its throttle. */
export async function markRunning(
  env: RuleEnvironment,
  run: RunRecord,
  throttle?: KeyedThrottle,
): Promise<void> {
  const { notBefore: until } = run;
  run.status = 'running';
  run.queuedFor = undefined;
  run.waitingFor = until ? [{ type: 'timer', description: 'pause between laps', until }] : [];
  if (!throttle) return;
  const time = Math.max(env.now(), until ?? 0);
  await env.ledger.admission.countStart(run.flow, throttle.queue.key, time, time + throttle.per);
}

/** Begins a run that was queued. It counts time from now. */
export async function begin(env: RuleEnvironment, run: RunRecord, throttle?: KeyedThrottle): Promise<void> {
  const { log, runs, outbox } = env.ledger;
  const turn = log.reserve();
  await markRunning(env, run, throttle);
  run.seed = { ...run.seed, clock: { ...turn, time: Math.max(turn.time, run.notBefore ?? 0) } };
  await runs.save(run);
  await outbox.start(run, run.notBefore);
}

/** Gives the free places of a concurrency key to the oldest runs that queue for it. */
export async function passKeyOn(env: RuleEnvironment, flow: string, key: string): Promise<void> {
  const { admission, log } = env.ledger;
  const limit = env.flows.named(flow)?.flow.concurrency?.limit ?? 1;
  const queued = await admission.withKey(flow, key, 'queued', limit);
  if (queued.length === 0) return;
  const running = await admission.withKey(flow, key, 'running', limit);
  for (const run of queued.slice(0, limit - running.length)) {
    if (run.queuedFor === 'pause' || run.queuedFor === 'throttle') continue;
    // What came while it queued was for the runs before it. After a restart, what follows its own event is its own.
    if (!run.queuedFor) run.seed = { ...run.seed, cursor: log.head };
    await goOnWithKey(env, run);
  }
}

/** Takes a queued run that has got its key through the other gates. */
export async function goOnWithKey(env: RuleEnvironment, run: RunRecord): Promise<void> {
  const { ledger } = env;
  if (await isPaused(env, run.flow)) {
    await holdForPause(env, run);
    return ledger.runs.save(run);
  }
  const throttle = throttleOf(await limitsOf(env, run), run);
  const due = throttle && (await closedUntil(env, throttle));
  if (!throttle || due === undefined) return begin(env, run, throttle);
  if (throttle.mode === 'skip')
    return abortRun(ledger, run, { status: 'cancelled', error: whyThrottled(throttle) });
  await holdForThrottle(env, run, throttle, due);
  await ledger.runs.save(run);
}

/** Begins the runs that a throttle now has room for. */
export async function releaseThrottled(env: RuleEnvironment, alarm: Alarm<'throttle'>): Promise<void> {
  const { admission, runs } = env.ledger;
  if (await isPaused(env, alarm.flow)) return admission.setAlarm({ ...alarm, due: NEVER });
  const ids = await admission.front(alarm, RELEASED_AT_ONCE);
  for (const id of ids) {
    const run = await runs.get(id);
    const throttle = run && throttleOf(await limitsOf(env, run), run);
    const due = throttle ? await opensAt(env, throttle) : 0;
    if (due > env.now()) return admission.setAlarm({ ...alarm, due });
    await admission.dequeue(id);
    if (run) await begin(env, run, throttle);
  }
  await (ids.length < RELEASED_AT_ONCE
    ? admission.clearAlarm(alarm)
    : admission.setAlarm({ ...alarm, due: env.now() }));
}

async function isPaused({ flows, ledger }: RuleEnvironment, flow: string): Promise<boolean> {
  const pause = flows.mayBePaused(flow) ? await ledger.admission.pause(flow) : undefined;
  return pause !== undefined && !pause.resumed;
}
