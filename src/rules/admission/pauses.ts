import type { RunRecord } from '../../ledger/records';
import type { Pause } from '../../ledger/admission';
import type { RuleEnvironment } from '../environment';
import { Refusal, unknownFlow } from '../refusal';
import { abortRun } from '../runs/ending';
import { passGates } from './gates';
import { begin, goOnWithKey, limitsOf, RELEASED_AT_ONCE } from './queues';

/** From now on no run of the flow begins. False if that was so already. */
export async function pauseFlow(env: RuleEnvironment, flow: string, by?: string): Promise<boolean> {
  const { admission } = env.ledger;
  if (!env.flows.named(flow)) throw unknownFlow(flow);
  const earlier = await admission.pause(flow);
  if (earlier && !earlier.resumed) return false;
  if (earlier?.resumed?.held === 'drop')
    throw new Refusal('conflict', 'The runs of its last pause are still being dropped. Try again shortly.');
  await admission.putPause({ flow, since: env.now(), by });
  return true;
}

/** Gives how many runs the pause held. `changed` is false if the flow was not paused. */
export async function resumeFlow(
  env: RuleEnvironment,
  flow: string,
  held: 'run' | 'drop',
): Promise<{ held: number; changed: boolean }> {
  const { admission } = env.ledger;
  const pause = await admission.pause(flow);
  // A flow that was deleted during its pause still has runs to let go.
  if (!pause && !env.flows.named(flow)) throw unknownFlow(flow);
  if (!pause || pause.resumed) return { held: 0, changed: false };
  const count = await admission.length({ type: 'pause', flow });
  await admission.putPause({ ...pause, resumed: { at: env.now(), held } });
  await admission.hasten(flow, 'throttle');
  await releasePaused(env, flow);
  return { held: count, changed: true };
}

/** Lets some of a resumed flow's runs go on, in order, and sets an alarm for the rest. */
export async function releasePaused(env: RuleEnvironment, flow: string): Promise<void> {
  const { admission, runs } = env.ledger;
  const alarm = { type: 'resume', flow, due: env.now() } as const;
  const { resumed } = (await admission.pause(flow)) ?? {};
  if (!resumed) return admission.clearAlarm(alarm);
  const ids = await admission.front({ type: 'pause', flow }, RELEASED_AT_ONCE);
  for (const id of ids) {
    const run = await runs.get(id);
    await admission.dequeue(id);
    if (run?.queuedFor === 'pause') await release(env, run, resumed);
  }
  if (ids.length === RELEASED_AT_ONCE) return admission.setAlarm(alarm);
  await admission.clearAlarm(alarm);
  await admission.removePause(flow);
}

async function release(
  env: RuleEnvironment,
  run: RunRecord,
  resumed: NonNullable<Pause['resumed']>,
): Promise<void> {
  const { ledger } = env;
  const drop = (error: string): Promise<void> => abortRun(ledger, run, { status: 'cancelled', error });
  // One that has its key was queued before the pause, which is therefore not the pause's to drop.
  if (run.key !== undefined) return goOnWithKey(env, run);
  if (resumed.held === 'drop' && run.createdAt <= resumed.at)
    return drop('Dropped when its flow was resumed.');
  const passage = await passGates(env, await limitsOf(env, run), run);
  if (passage.skipped !== undefined) return drop(passage.skipped);
  await (passage.mayBegin ? begin(env, run, passage.throttle) : ledger.runs.save(run));
}
