import type { Flow, Schedule } from '../../engine/flow';
import type { Alarm } from '../../ledger/admission';
import type { FlowVersion } from '../../ledger/records';
import { lastTime, nextTimes } from '../../template';
import type { RuleEnvironment } from '../environment';
import {
  prepareFired,
  reportFailure,
  seedOf,
  startFired,
  whyUnprepared,
  type Firing,
} from '../events/firing';
import { CATCHFLOW } from '../events/own-events';
import { beforeStart, newRunId } from '../runs/starting';

export const SCHEDULED = 'Scheduled';
/** How many times of one schedule a commit starts, so that catching up does not hold up other flows. */
const STARTED_AT_ONCE = 50;

function schedulesOf(flow: Flow | undefined): Schedule[] {
  return (flow?.kind === 'script' ? flow.schedules : undefined) ?? [];
}

/** The next times at which a flow's schedules start it. */
export function nextTimesOf(flow: Flow, after: number, count: number): number[] {
  const times = schedulesOf(flow).flatMap(({ cron, zone }) => nextTimes(cron, zone, after, count));
  return [...new Set(times)].sort((a, b) => a - b).slice(0, count);
}

/** Starts the runs that are due, and sets the alarm for the next. Times up to `missedUntil` fell in an outage. */
export async function startScheduled(
  env: RuleEnvironment,
  alarm: Alarm<'schedule'>,
  missedUntil: number,
): Promise<void> {
  const { admission } = env.ledger;
  const version = env.flows.named(alarm.flow);
  const now = env.now();
  const lists = schedulesOf(version?.flow).map((schedule) => ({
    schedule,
    times: dueTimes(schedule, alarm.after, now, missedUntil),
  }));
  if (!version || lists.length === 0) return admission.clearAlarm(alarm);

  const after = Math.min(
    Math.max(now, alarm.after),
    ...lists.map(({ times }) => times[STARTED_AT_ONCE - 1] ?? Infinity),
  );
  const starts = lists.flatMap(({ schedule, times }) => times.map((time) => ({ schedule, time })));
  for (const { schedule, time } of starts.sort((a, b) => a.time - b.time)) {
    if (time <= after) await start(env, version, schedule, time);
  }
  const [due] = nextTimesOf(version.flow, after, 1);
  await (due === undefined ? admission.clearAlarm(alarm) : admission.setAlarm({ ...alarm, after, due }));
}

function dueTimes(
  { cron, zone, missed }: Schedule,
  after: number,
  now: number,
  missedUntil: number,
): number[] {
  const times: number[] = [];
  let [time] = nextTimes(cron, zone, missed === 'all' ? after : Math.max(after, missedUntil));
  for (
    ;
    time !== undefined && time <= now && times.length < STARTED_AT_ONCE;
    [time] = nextTimes(cron, zone, time)
  )
    times.push(time);
  const last =
    missed === 'last' && times.length === 0 && after < missedUntil
      ? lastTime(cron, zone, after, now)
      : undefined;
  return last === undefined ? times : [last];
}

async function start(
  env: RuleEnvironment,
  version: FlowVersion,
  { input }: Schedule,
  time: number,
): Promise<void> {
  const { flow } = version;
  const payload = JSON.stringify({ time: new Date(time).toISOString().replace('.000', '') });
  const entry = env.ledger.log.append({
    kind: 'event',
    pack: CATCHFLOW,
    name: SCHEDULED,
    payload,
    onlyFor: flow.name,
  });
  const id = newRunId(env, flow, entry);
  const firing: Firing = { fired: [], values: [], input };
  const prepared = await beforeStart(
    env,
    flow,
    () => id,
    (renderer) => prepareFired(renderer.withEvent(entry), flow, firing),
  ).catch(whyUnprepared);
  if (typeof prepared === 'string') {
    reportFailure(env, flow.name, entry, prepared);
    return;
  }
  const effect = await startFired(env, version, entry, {
    ...prepared,
    id,
    seed: seedOf(env, flow, entry, firing),
  });
  env.ledger.log.note({ position: entry.position, flow: flow.name, ...effect });
}
