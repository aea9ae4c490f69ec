import { awaitChildren } from '../calls/children';
import { ask, type Work } from '../effects';
import type { BlockLists } from '../flow';
import { record, type Place } from '../move';
import { depart, leave, leaveList, prevailing } from './departure';
import { describeStatement, placeOf } from './program';
import { countsOf, forgiveSince } from './runaway';
import type { Script } from './script';
import { isShield, undoes, type Frame, type Leaving } from './state';

/**
 * Takes the next step of leaving a frame: cancelled children, undos, `onFatal`, `finally`, and then the departure
 * goes on. It is called whenever nothing runs inside the frame.
 */
export function* cleanUp(script: Script, frame: Frame, leaving: Leaving): Work {
  const block = script.blockOf(frame);
  const isFlow = frame.node === undefined;
  leaveList(script, frame);
  if (leaving.stage === 'onFatal') {
    leaving.stage = 'release';
    if (!isFlow) leaving.departure = { type: 'onward' };
  }
  // Once the flow's own `finally` has begun, the run's outcome is settled.
  if (!isFlow || leaving.stage !== 'finally') takeInterruption(script, frame, leaving);
  if (block && leaving.stage === 'release' && (yield* beginStage(script, frame, block, leaving))) return;

  yield* leave(script, frame);
  if (leaving.departure.type === 'onward') script.state.previous = frame.began;
  else yield* depart(script, leaving.departure);
}

function takeInterruption(script: Script, frame: Frame, leaving: Leaving): void {
  const { state } = script;
  if (!state.interruption || state.frames.find(isShield) !== frame) return;
  leaving.departure = prevailing(script, leaving.departure, state.interruption);
  state.interruption = undefined;
}

/** False if the block has nothing more to do. */
function* beginStage(script: Script, frame: Frame, block: BlockLists, leaving: Leaving): Work<boolean> {
  const { run, state } = script;
  const { departure } = leaving;
  const statement = script.statementOf(frame);
  const place: Place = statement ? placeOf(statement) : {};
  if (state.cancelledChildren) {
    leaving.children = yield* awaitChildren(run, state.cancelledChildren);
    state.cancelledChildren = undefined;
    return true;
  }
  if (undoes(departure) && (yield* beginUndo(script, frame, leaving))) return true;

  if (departure.type === 'failure' && block.onFatal && !leaving.handled) {
    const { message, line = null, id = null } = departure.failure;
    leaving.handled = { shadowed: script.bindingOf('Error') };
    script.bind('Error', { type: 'value', text: JSON.stringify({ message, line, id }) });
    leaving.stage = 'onFatal';
  } else if (block.finally) {
    // The undos of a flow that has completed never run, so they are no bar to a retry of its `finally`.
    if (!statement && !undoes(departure)) run.state.undos = undefined;
    leaving.stage = 'finally';
  } else return false;
  yield* record(run, place, { type: 'cleanup', message: leaving.stage });
  script.enter(frame, statement, leaving.stage);
  return true;
}

/** Runs the latest undo that was armed within the block, as a thread with the variables of that moment. */
function* beginUndo(script: Script, frame: Frame, leaving: Leaving): Work<boolean> {
  const { run, program, path } = script;
  const { undos } = run.state;
  const mark = frame.undoMark ?? 0;
  if (!undos) return false;
  const from = leaving.nextUndo ?? undos.top;
  if (from <= mark || undos.armed === 0) {
    // Beside other threads, some of the numbers above the mark are theirs.
    if (!script.origin) undos.top = Math.min(undos.top, mark);
    return false;
  }
  const { next, undo } = yield* ask('undo', { path, from, mark });
  leaving.nextUndo = next;
  if (!undo) return true;

  const { node, context, names } = undo;
  const undone = program.at(node);
  undos.armed--;
  forgiveSince(script, (leaving.counts ??= countsOf(script)));
  yield* record(run, placeOf(undone), { type: 'cleanup', message: `undo ${describeStatement(undone)}` });
  script.spawn(frame, { owner: node, name: 'undo', next: 0 }, { context, names });
  return true;
}
