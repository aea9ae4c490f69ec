import type { RunRecord } from '../../ledger/records';
import { decodeValue } from '../../template';
import type { RuleEnvironment } from '../environment';
import { Refusal } from '../refusal';
import { EVENTS, INPUT } from '../rendering/variables';
import { retryPointOf } from '../turns/retry-point';
import { admitByHand, liveVersion, startFrom, startRun } from './by-hand';
import { newRunId } from './starting';

/** Two people who ask for a rerun within this time mean the same one, even if it has ended in between. */
const SAME_RERUN_MS = 10_000;

/** Runs it again from the start, on the live version, with the same trigger or input. */
export async function rerunRun(env: RuleEnvironment, run: RunRecord, by?: string): Promise<RunRecord> {
  const { runs, log } = env.ledger;
  const { id: rerunOf, flow, seed } = run;
  const earlier = run.rerunAs === undefined ? undefined : await runs.get(run.rerunAs);
  if (earlier && (!earlier.outcome || env.now() - earlier.createdAt < SAME_RERUN_MS)) {
    const when = earlier.outcome ? 'has just been' : 'is being';
    throw new Refusal('conflict', `Run ${rerunOf} ${when} run again, as ${earlier.id}.`);
  }
  const version = liveVersion(env, flow);
  const input = await runs.getValue(rerunOf, INPUT);
  const entry = seed.trigger && (await log.get(seed.trigger.position));
  if (seed.trigger && !entry) {
    throw new Refusal(
      'conflict',
      `The event that started run ${rerunOf} is no longer kept. Start the flow by hand, with an event to stand in for it.`,
    );
  }
  const batch = entry && (await runs.getValue(rerunOf, EVENTS));
  const rerun = entry
    ? await startFrom(env, version, entry, {
        rerunOf,
        // The input that came with a stand-in or a schedule's time cannot be told from the event.
        ...(entry.onlyFor === undefined ? { fallbackInput: input } : { input }),
        events: batch === undefined ? undefined : decodeValue(batch),
      })
    : await startRun(env, flow, input, { rerunOf });
  await link(env, run, { rerunAs: rerun.id }, `Run again as ${rerun.id}`, by);
  return rerun;
}

/** Why a run cannot be retried, as far as its record tells. */
export function whyNotRetry({ id, status, retriedAs }: RunRecord): string | undefined {
  if (status !== 'failed') return `Run ${id} is ${status}, and only a run that failed can be retried.`;
  return retriedAs === undefined ? undefined : `Run ${id} has been retried already, as ${retriedAs}.`;
}

/** A new run goes on from where this one failed, on the same version. */
export async function retryRun(env: RuleEnvironment, run: RunRecord, by?: string): Promise<RunRecord> {
  const refusal = whyNotRetry(run);
  if (refusal !== undefined) throw new Refusal('conflict', refusal);
  const version = await env.version(run.versionId);
  if (!version)
    throw new Refusal('conflict', `The version of the flow that run ${run.id} used is no longer kept.`);
  const point = await retryPointOf(env, run);
  if (point.refusal !== undefined) throw new Refusal('conflict', point.refusal);

  const { seed, values, held } = point;
  const { title, startKey: key, throttleKey } = run;
  const id = newRunId(env, version.flow);
  const retry = await admitByHand(env, {
    id,
    version,
    seed,
    values,
    held,
    title,
    key,
    throttleKey,
    retryOf: run.id,
  });
  // The notes are how retention knows that the run needs these events.
  for (const position of new Set(retry.held))
    env.ledger.log.note({
      position,
      type: position === seed.trigger?.position ? 'started' : 'woke',
      flow: run.flow,
      runId: id,
    });
  await link(env, run, { retriedAs: id }, `Retried as ${id}`, by);
  return retry;
}

async function link(
  { ledger }: RuleEnvironment,
  { id }: RunRecord,
  links: Pick<RunRecord, 'rerunAs' | 'retriedAs'>,
  what: string,
  by: string | undefined,
): Promise<void> {
  // Admitting the new run may have cancelled this one.
  const run = await ledger.runs.get(id);
  if (run) await ledger.runs.save({ ...run, ...links });
  const message = by === undefined ? what : `${what}, by ${by}`;
  ledger.runs.record(id, { type: 'warning', time: ledger.log.head.time, message });
}
