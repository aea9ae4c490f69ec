import type { Flow } from '../../engine/flow';
import type { RunRecord } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { putOff } from '../put-off';
import { quote } from '../rendering/renderer';
import { cancelRun } from '../runs/ending';
import { holdForThrottle } from './queues';
import { closedUntil, throttleOf, whyThrottled, type KeyedThrottle } from './throttle';

/** `skipped` says why the run may not be. Nothing has then been changed. */
type Passage = { skipped: string } | { skipped?: undefined; mayBegin: boolean; throttle?: KeyedThrottle };

/** Takes a run that is new, or comes out of a pause, to its concurrency key and its throttle. The caller stores it. */
export async function passGates(
  env: RuleEnvironment,
  flow: Flow | undefined,
  run: RunRecord,
): Promise<Passage> {
  const { admission } = env.ledger;
  const { mode = 'queue', limit = 1 } = flow?.concurrency ?? {};
  const key = flow?.concurrency && run.startKey;
  const throttle = throttleOf(flow, run);
  const [running, queued, due] = await Promise.all([
    key === undefined ? [] : admission.withKey(run.flow, key, 'running', limit),
    key === undefined ? [] : admission.withKey(run.flow, key, 'queued', limit),
    throttle && closedUntil(env, throttle),
  ]);
  // A run that is held up by something else has its place already.
  const holders = [...running, ...queued.filter(({ queuedFor }) => queuedFor)];
  const isAncestor = ({ id }: RunRecord): boolean => run.ancestors?.some((each) => each.id === id) === true;

  const held = `the concurrency key ${quote(key ?? '')} of flow ${run.flow}`;
  const ancestors = running.filter(isAncestor);
  if (ancestors.length >= limit) return { skipped: `Its ancestor ${idsOf(ancestors)} holds ${held}.` };
  if (holders.length >= limit && mode === 'skip') {
    const who = limit === 1 ? `Run ${idsOf(holders.slice(0, 1))} holds` : `${limit} runs hold`;
    return { skipped: `${who} ${held}, whose mode is skip.` };
  }
  const mustQueue =
    mode === 'queue' && (holders.length >= limit || queued.some(({ queuedFor }) => !queuedFor));
  if (throttle?.mode === 'skip' && due !== undefined && !mustQueue)
    return { skipped: whyThrottled(throttle) };

  Object.assign(run, { key, status: 'queued', queuedFor: undefined, waitingFor: [] });
  if (mustQueue) {
    // The limit has been raised since those ahead of it were queued.
    if (key !== undefined && holders.length < limit)
      putOff(env.ledger, { type: 'keyFreed', flow: run.flow, key });
    return { mayBegin: false };
  }
  if (mode === 'restart' && (await restart(env, run, holders, limit, isAncestor)) >= limit) {
    run.queuedFor = 'restart';
    run.waitingFor = [{ type: 'timer', description: 'the clean-up of the run that it restarts' }];
    return { mayBegin: false };
  }
  if (!throttle || due === undefined) return { mayBegin: true, throttle };
  await holdForThrottle(env, run, throttle, due);
  return { mayBegin: false };
}

/** Cancels the oldest holders to make room, and gives how many still hold the key, such as to clean up. */
async function restart(
  { ledger }: RuleEnvironment,
  run: RunRecord,
  holders: RunRecord[],
  limit: number,
  isAncestor: (holder: RunRecord) => boolean,
): Promise<number> {
  const active = holders.filter(({ cancel }) => !cancel);
  const surplus = active
    .filter((holder) => !isAncestor(holder))
    .slice(0, Math.max(0, active.length - limit + 1));
  let holding = holders.length;
  for (const [index, listed] of surplus.entries()) {
    // An earlier cancel may have reached it as a child.
    const holder = (index > 0 ? await ledger.runs.get(listed.id) : undefined) ?? listed;
    await cancelRun(ledger, holder, { reason: `Restarted as run ${run.id}.`, outside: true });
    if (holder.key === undefined) holding--;
  }
  return holding;
}

function idsOf(runs: RunRecord[]): string {
  return runs.map(({ id }) => id).join(', ');
}
