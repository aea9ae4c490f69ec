import type { Statement } from '../flow';
import { compareMoments } from '../moment';
import { RunEnd } from '../move';
import { describeStatement } from './program';
import type { Script } from './script';
import type { Counts, Loop } from './state';

const LONGEST_NAMED_CYCLE = 10;
/** A child takes far longer than a step, so a loop of them must hit its limit after far fewer. */
const STEPS_PER_CHAIN = 100;

/** Ends a run that has been busy for too long. `repeat` is the loop or jump that is taking it round. */
export function countStep(script: Script, repeat?: Statement): void {
  const { state, maxStepsWithoutWait: limit } = script.run;
  const { cycle } = script.state;
  // Only what repeats in the second half is blamed, which leaves out short loops before the runaway one.
  if (++state.busySteps <= limit / 2) cycle.length = 0;
  else if (repeat && !cycle.includes(repeat.node) && cycle.length < LONGEST_NAMED_CYCLE)
    cycle.push(repeat.node);
  if (!isPast(script, state.busySteps, limit)) return;
  failAsRunaway(
    script,
    `ran ${limit} steps`,
    cycle.map((node) => describeRepeat(script.program.at(node))),
  );
}

/** Counts a round of a `while` or a `jump`, which unlike a `for` need never end. */
export function countRound(script: Script, repeat: Statement): void {
  countStep(script, repeat);
  const { state, maxStepsWithoutWait } = script.run;
  const limit = Math.ceil(maxStepsWithoutWait / STEPS_PER_CHAIN);
  if (!state.busyChains || !isPast(script, state.busyChains.count, limit)) return;
  failAsRunaway(script, `chained more than ${limit} runs`, [
    describeRepeat(repeat),
    `chain ${state.busyChains.flow}`,
  ]);
}

export function countsOf({ run: { state } }: Script): Counts {
  return { busyChains: state.busyChains?.count, busySteps: state.busySteps };
}

/** A list of items or undos has an end, so the steps of those that are done count as none, and their chains as one. */
export function forgiveSince({ run: { state } }: Script, start: Counts): void {
  const { busyChains, busySteps } = state;
  if (busyChains) busyChains.count = Math.min(busyChains.count, (start.busyChains ?? 0) + 1);
  if (start.busySteps === undefined || busySteps <= start.busySteps) return;
  state.forgivenSteps = (state.forgivenSteps ?? 0) + busySteps - start.busySteps;
  state.busySteps = start.busySteps;
}

/**
 * Passes that run side by side leave their parent's cursor where it was, so a loop around them can catch one old event
 * for ever. They have waited only if the run's clock has moved.
 */
export function countUnlessWaited({ run: { state } }: Script, loop: Loop): void {
  loop.clock ??= state.clock;
  if (compareMoments(loop.clock, state.clock) === 0)
    state.busySteps = Math.max(state.busySteps, loop.busySteps ?? 0);
}

/** Clean-up has an allowance of its own, so that a runaway around a `finally` is not stopped halfway through it. */
function isPast(script: Script, count: number, limit: number): boolean {
  return count > limit && (count > 2 * limit || !script.isCleanUp);
}

function failAsRunaway({ run }: Script, deed: string, names: string[]): never {
  throw new RunEnd({
    status: 'failed',
    runaway: true,
    error:
      `Flow ${run.flow.name} ${deed} without waiting` +
      `${names.length > 0 ? `, going round ${names.join(' → ')}` : ''}. ` +
      'End the loop, make it wait, or raise CATCHFLOW_MAX_STEPS_WITHOUT_WAIT.',
  });
}

function describeRepeat(statement: Statement): string {
  return `${describeStatement(statement)} (line ${statement.line})`;
}
