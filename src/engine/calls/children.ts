import { ask, type Work } from '../effects';
import { arrivalFor, closeWait, onInput, openWait, record, type Run, type Wake } from '../move';
import type { Waiting } from '../run';
import type { AwaitedChild } from '../state';

// A run cleans up, and ends, only after the children that it has cancelled have cleaned up.

const LABEL = 'clean-up of a child';

/** Gives those of the children that are still cleaning up. */
export function* awaitChildren(run: Run, childIds: string[]): Work<AwaitedChild[]> {
  const awaited: AwaitedChild[] = [];
  for (const childId of childIds) {
    const { isCleaningUp } = yield* ask('awaitChild', { childId, wait: run.state.nextWait });
    if (isCleaningUp) awaited.push({ childId, wait: openWait(run) });
  }
  return awaited;
}

/** Each takes a child that has ended out of `awaited`. */
export function childWakes(run: Run, awaited: AwaitedChild[] = []): Wake[] {
  return awaited.flatMap((child) => {
    const input = arrivalFor(run, child.wait);
    if (!input) return [];
    return onInput(run, input, {
      label: LABEL,
      *work() {
        closeWait(run, child.wait);
        awaited.splice(awaited.indexOf(child), 1);
        const message = `chain ${input.packName} has cleaned up`;
        yield* record(run, {}, { type: 'child', message, event: input.position, childId: child.childId });
      },
    });
  });
}

export function describeChildren(awaited: AwaitedChild[] = []): Waiting[] {
  return awaited.map(({ childId }) => ({ type: 'child', description: LABEL, childId }));
}
