import { shorten } from '../context';
import type { Work } from '../effects';
import { deadlineMoment } from '../move';
import { OpenBlock } from './block';
import { armOverlooked } from './call-member';
import type { Script } from './script';
import { isShield, undoes, type Departure, type Frame } from './state';

// Leaving statements early. A departure pops frames until it arrives, all in one move, unless a frame has clean-up
// to do. It then stays with that frame as `leaving`, and `clean-up.ts` sends it on afterwards.

const MOST_OTHER_FAILURES = 5;
const LONGEST_OTHER_FAILURE = 500;

/** Leaves by something that the thread itself did, or one of its deadlines. */
export function* depart(from: Script, departure: Departure): Work {
  // A failure that its pass does not handle is the whole statement's at once, so that no other pass begins meanwhile.
  let script = from;
  const goesOutward = departure.type === 'failure' || departure.type === 'end';
  while (goesOutward && script.passOf && !holds(script, departure)) script = script.passOf;
  yield* unwind(script, departure);
}

/** Leaves because of a cancel from outside the thread. Clean-up that is running is finished first. */
export function* interrupt(script: Script, departure: Departure): Work {
  const { state } = script;
  if (state.frames.some(isShield)) state.interruption ??= departure;
  else yield* unwind(script, departure);
}

/** Cancels what the top frame waits for, and pops it. */
export function* leave(script: Script, frame: Frame): Work {
  const { state } = script;
  const { block, loop, leaving } = frame;
  const statement = script.statementOf(frame);
  if (block) {
    const children = block.members.flatMap(({ call }) => call?.childId ?? []);
    if (children.length > 0) state.cancelledChildren = [...(state.cancelledChildren ?? []), ...children];
    const open = new OpenBlock(script, frame, block);
    yield* armOverlooked(open);
    yield* open.cancel();
  }
  if (loop && statement?.type === 'for') script.bind(statement.variable, loop.shadowed);
  if (leaving?.handled) script.bind('Error', leaving.handled.shadowed);
  leaveList(script, frame);
  state.frames.pop();
}

/** Ends the list that runs inside a frame. */
export function leaveList(script: Script, frame: Frame): void {
  if (frame.branch?.name === 'notify') script.bind('Ask');
  frame.branch = undefined;
}

/** Whether a block's `onFatal` would take a failure that left it now. */
export function handlesFailure(script: Script, frame: Frame): boolean {
  return script.blockOf(frame)?.onFatal !== undefined && !frame.leaving;
}

/** Which of two departures from one block goes on. The other, if it is a failure, is mentioned in the run's error. */
export function prevailing(script: Script, first: Departure, second: Departure): Departure {
  if (rankOf(second) <= rankOf(first)) {
    mention(script, second);
    return first;
  }
  if (first.type === 'failure' && second.type === 'end' && second.outcome.status === 'failed') {
    mention(script, second);
    return { type: 'end', outcome: { ...second.outcome, error: first.failure.error } };
  }
  mention(script, first);
  return second;
}

function rankOf(departure: Departure): number {
  if (departure.type === 'failure') return 1;
  return departure.type === 'drop' || undoes(departure) ? 2 : 0;
}

function mention({ run }: Script, departure: Departure): void {
  const isLimit = departure.type === 'end' && departure.outcome.status === 'failed';
  const error =
    departure.type === 'failure' ? departure.failure.error : isLimit ? departure.outcome.error : undefined;
  if (error === undefined) return;
  const others = (run.state.otherFailures ??= { errors: [], count: 0 });
  if (++others.count <= MOST_OTHER_FAILURES) others.errors.push(shorten(error, LONGEST_OTHER_FAILURE));
}

function holds(script: Script, { type }: Departure): boolean {
  return script.state.frames.some(
    (frame) => isShield(frame) || (type === 'failure' && handlesFailure(script, frame)),
  );
}

function* unwind(script: Script, given: Departure): Work {
  const { state } = script;
  let departure = given;
  for (let frame = state.frames.at(-1); frame; frame = state.frames.at(-1)) {
    if (arrive(script, frame, departure)) {
      state.cancelledChildren = undefined;
      return;
    }
    const { leaving } = frame;
    if (leaving?.stage === 'finally') {
      leaving.departure = prevailing(script, leaving.departure, departure);
      leaveList(script, frame);
      return;
    }
    // Only `exit` makes the flow's own `onFatal` take its failure back.
    if (leaving && frame.node === undefined && undoes(departure)) {
      departure = prevailing(script, leaving.departure, departure);
    }
    for (const pass of script.threadsIn(frame))
      yield* interrupt(pass, { type: 'drop', undoes: undoes(departure) });
    if (frame.threads?.length || hasCleanUpFor(script, frame, departure)) {
      holdUp(script, frame, departure);
      return;
    }
    yield* leave(script, frame);
  }
  endThread(script, departure);
}

function hasCleanUpFor(script: Script, frame: Frame, departure: Departure): boolean {
  const block = script.blockOf(frame);
  if (!block) return false;
  const mayUndo = undoes(departure) && (script.run.state.undos?.top ?? 0) > (frame.undoMark ?? 0);
  return (
    mayUndo || block.finally !== undefined || (departure.type === 'failure' && handlesFailure(script, frame))
  );
}

export function holdUp(script: Script, frame: Frame, departure: Departure): void {
  leaveList(script, frame);
  frame.expiry = undefined;
  frame.leaving = { departure, stage: 'release', handled: frame.leaving?.handled };
}

/** If this is the frame that the departure leads to, sets it to go on. */
function arrive(script: Script, frame: Frame, departure: Departure): boolean {
  const statement = script.statementOf(frame);
  if (departure.type === 'jump') {
    const target = script.program.state(departure.label);
    if (!frame.branch || frame.branch.owner !== target.owner || frame.branch.name !== target.name)
      return false;
    frame.branch = target;
  } else if (departure.type === 'break' || departure.type === 'continue') {
    if (statement?.type !== 'for' && statement?.type !== 'while') return false;
    leaveList(script, frame);
    frame.cut = departure.type;
  } else if (departure.type === 'expire' && statement?.node === departure.node) {
    script.moveCursor(deadlineMoment(departure.at));
    script.enterAfterWait(frame, statement, 'expire');
  } else if (departure.type === 'decided' && statement?.node === departure.node) {
    leaveList(script, frame);
  } else return false;
  return true;
}

export function endThread(script: Script, departure: Departure): void {
  const { origin, state } = script;
  if (!origin) {
    state.ended = departure;
    return;
  }
  const { parent, frame } = origin;
  frame.threads = frame.threads?.filter((thread) => thread !== state);
  if (!script.passOf) mention(script, departure);
  else if (departure.type === 'drop' && state.cancelledChildren) {
    parent.state.cancelledChildren = [...(parent.state.cancelledChildren ?? []), ...state.cancelledChildren];
  }
}
