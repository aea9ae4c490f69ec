import { positionsIn } from '../../engine/run';
import { bindingsIn } from '../../engine/script/rewind';
import { threadsWithin } from '../../engine/script/state';
import type { Call, RetryPoint, RunState } from '../../engine/state';

// What a run's state points at, which retention must therefore keep.

/** The log entries that the run's variables stand for. */
export function entriesBoundIn({ script }: RetryPoint): number[] {
  return [
    ...threadsWithin(script).flatMap(({ event }) => event ?? []),
    ...positionsIn({ names: bindingsIn(script).map((binding) => ['', binding]) }),
  ];
}

/** The log entries that the run may still read. */
export function heldBy(state: RunState): number[] {
  const { steps, arrived } = state;
  const trying = steps?.trying ? [steps.trying.position] : [];
  return [...new Set([...entriesBoundIn(state), ...trying, ...arrived.map(({ position }) => position)])];
}

/** Unlike `waitingFor`, this has the calls of a block too while one member's `then` runs. */
export function callsIn({ script, steps }: RetryPoint): Call[] {
  const frames = threadsWithin(script).flatMap((thread) => thread.frames);
  return [...(steps?.fired ?? []), ...frames.flatMap(({ block }) => block?.members ?? [])].flatMap(
    ({ call }) => call ?? [],
  );
}

export function actionsHeldBy(state: RunState): string[] {
  const open = new Set(state.openWaits);
  return callsIn(state).flatMap(({ actionId, wait, retryAt }) =>
    actionId !== undefined && (open.has(wait) || retryAt !== undefined) ? [actionId] : [],
  );
}
