import type { Work } from '../effects';
import type { DoStatement, Member } from '../flow';
import { descendantsOf } from '../flow-tree';
import { onDeadline, onInput, record, type Move, type Wake } from '../move';
import { nameOf, OpenBlock } from './block';
import { wakesOfMember } from './block-moves';
import { depart } from './departure';
import { placeOf } from './program';
import type { Script } from './script';
import type { Frame } from './state';
import { describeTimer } from './timer';

// What cuts short the statements inside a frame, while they run.

/** The deadlines of the `do`s around the running statement. The outermost comes first, so that it wins a tie. */
export function expiryWakes(script: Script): Wake[] {
  return script.exposedFrames.flatMap((frame) => {
    const { expiry } = frame;
    if (!expiry) return [];
    const statement = script.statementOf(frame) as DoStatement;
    const label = describeTimer('expire', expiry);
    const place = placeOf(statement);
    return onDeadline(script.run, expiry.at, {
      label,
      place,
      *work() {
        yield* record(script.run, place, { type: 'expired', message: label });
        emptyUnreachedNames(script, statement);
        frame.expiry = undefined;
        yield* depart(script, { type: 'expire', node: statement.node, at: expiry.at });
      },
    });
  });
}

/** In a loop, a wait that the deadline cut off must not seem to have happened because it did last time round. */
function emptyUnreachedNames(script: Script, { body }: DoStatement): void {
  const current = script.state.frames.at(-1)?.node ?? 0;
  const inside = body.flatMap(descendantsOf);
  const reached = new Set(inside.filter(({ node }) => node <= current).map(nameOf));
  const running = new Set(
    script.state.frames
      .flatMap(({ block }) => block?.members ?? [])
      .map(({ node }) => nameOf(script.program.at(node))),
  );
  for (const name of inside.map(nameOf)) if (!reached.has(name) && !running.has(name)) script.bind(name);
}

/** The block of a frame in which an `ask` is running its `notify`, and that `ask`. */
export function notifying(script: Script, frame: Frame): { block: OpenBlock; member: Member } | undefined {
  const { block, branch } = frame;
  if (!block || branch?.name !== 'notify' || branch.owner === undefined) return undefined;
  return { block: new OpenBlock(script, frame, block), member: script.program.at(branch.owner) as Member };
}

/**
 * A `notify` that is stuck, say on a pack that is down, must not hold up the answer or the `timeout` beside it in an
 * `or`. So whatever would end the question first ends the `notify`, and is then acted on as usual.
 */
export function notifyWakes(script: Script): Wake[] {
  return script.exposedFrames.flatMap((frame) => {
    const found = notifying(script, frame);
    if (!found) return [];
    const { block, member } = found;
    const race = block
      .raceOf(member)
      .filter(({ type }) => type === 'ask' || type === 'catch' || type === 'timeout');
    function* work(): Work {
      for (const { question } of race.map((rival) => block.stateOf(rival)))
        if (question) question.notifies = undefined;
      yield* depart(script, { type: 'decided', node: block.root.node });
    }
    return race
      .flatMap((rival) => wakesOfMember(block, rival))
      .map((wake) =>
        wake.isSearch ? wake : atMomentOf(script, wake, { label: wake.label, place: wake.place, work }),
      );
  });
}

function atMomentOf({ run }: Script, { isDeadline, at }: Wake, move: Move): Wake {
  return isDeadline ? onDeadline(run, at.time, move) : onInput(run, at, move);
}
