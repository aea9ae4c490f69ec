import type { Reply } from '../../engine/effects';
import type { Entries } from '../../engine/flow';
import { FATAL, type ResultInput } from '../../engine/input';
import type { Seed } from '../../engine/run';
import { storedNamesIn } from '../../engine/script/rewind';
import { RETRY_POINT } from '../../engine/script/stored-names';
import type { RetryPoint } from '../../engine/state';
import type { Ledger } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { EVENTS, INPUT } from '../rendering/variables';
import { waitInputOf } from '../runs/inputs';
import { callsIn, entriesBoundIn } from './holdings';

export type RetryStart =
  | { refusal: string }
  | {
      refusal?: undefined;
      seed: Seed;
      /** The values to store for the new run, by name. */
      values: Entries;
      /** The log positions that it needs kept. */
      held: number[];
    };

/** What a run begins with that goes on from where `failed` failed, or why there can be none. */
export async function retryPointOf({ ledger }: RuleEnvironment, failed: RunRecord): Promise<RetryStart> {
  const { runs, log } = ledger;
  const refuse = (why: string): RetryStart => ({
    refusal: `Run ${failed.id} cannot be retried: ${why} Rerun it instead.`,
  });
  const json = await runs.getValue(failed.id, RETRY_POINT);
  if (json === undefined) {
    return refuse(
      'it kept no state from its failure. It failed under an earlier release, or not at a statement or step.',
    );
  }
  const point = JSON.parse(json) as RetryPoint;
  if (point.undos) return refuse('its undos have run, so what came before its failure has been taken back.');

  const steps = point.steps?.fired.filter(({ failed, call, isDue }) => failed ?? call ?? isDue);
  if (steps && (steps.length === 0 || point.steps?.trying))
    return refuse('it did not fail at the command of a step.');
  if (steps?.some(({ event }) => event === undefined))
    return refuse('its failed step was fired by an earlier release.');
  const held = [...new Set([...entriesBoundIn(point), ...(steps ?? []).flatMap(({ event }) => event ?? [])])];
  for (const position of held) {
    if (!(await log.get(position)))
      return refuse(`event ${position}, which its variables hold, is no longer kept.`);
  }

  const values: Entries = [[RETRY_POINT, json]];
  for (const name of [INPUT, EVENTS, ...storedNamesIn(point)]) {
    const value = await runs.getValue(failed.id, name);
    if (value !== undefined) values.push([name, value]);
  }
  const clock = log.reserve();
  return { seed: { cursor: point.cursor, clock, trigger: failed.seed.trigger, retry: true }, values, held };
}

/** For the first move of a retry. A command that the failure cut off, but that has succeeded since, is not sent again. */
export async function takeRetryPoint(
  { runs, actions, log }: Ledger,
  runId: string,
): Promise<Reply<'retryPoint'>> {
  const json = await runs.takeValue(runId, RETRY_POINT);
  if (json === undefined) throw new Error(`Run ${runId} has lost the state that it was to go on from.`);
  const point = JSON.parse(json) as RetryPoint;
  const results: ResultInput[] = [];
  for (const { actionId, wait, retryAt } of callsIn(point)) {
    const action = actionId === undefined || retryAt !== undefined ? undefined : await actions.get(actionId);
    const entry = action?.result === undefined ? undefined : await log.get(action.result);
    if (entry && entry.name !== FATAL) results.push({ type: 'result', ...waitInputOf(entry, wait) });
  }
  return { point, results };
}
