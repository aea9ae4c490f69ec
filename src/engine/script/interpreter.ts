import { childWakes, describeChildren } from '../calls/children';
import type { Work } from '../effects';
import type { ScriptFlow, Statement } from '../flow';
import { isGuard } from '../flow-tree';
import type { ResultInput } from '../input';
import { firstWake, type Interpreter, type Move, type Run, type Wake } from '../move';
import type { Outcome, Seed, Waiting } from '../run';
import { OpenBlock } from './block';
import { blockWaitingFor, blockWakes, readyInBlock } from './block-moves';
import { cleanUp } from './clean-up';
import { depart, interrupt, leave, leaveList } from './departure';
import { guarded } from './failure';
import { expiryWakes, notifying, notifyWakes } from './interruptions';
import { canGoOn, finishThread } from './loops';
import { describeStatement, placeOf } from './program';
import { rewind } from './rewind';
import { countStep } from './runaway';
import { Script } from './script';
import type { Frame } from './state';
import { perform } from './statements';

/**
 * Runs a script flow. A thread runs the statement on top of its stack, which may hold threads of its own. One thread
 * moves at a time, until it must wait, and all act on their inputs in the log's order.
 */
export class ScriptInterpreter implements Interpreter {
  private readonly script: Script;

  constructor(run: Run<ScriptFlow>) {
    this.script = new Script(run);
  }

  begin({ trigger, context, cursor }: Seed): void {
    const { script } = this;
    script.state.event = trigger?.position;
    script.state.frames.push({ began: cursor, branch: { name: 'do', next: 0 } });
    script.addContext(context ?? []);
  }

  rewind(results: ResultInput[]): void {
    rewind(this.script, results);
  }

  ready(): Move | undefined {
    return readyIn(this.script);
  }

  wakes(): Wake[] {
    return wakesIn(this.script);
  }

  waitingFor(): Waiting[] {
    return waitsIn(this.script);
  }

  stop(outcome: Outcome): Work {
    const { script } = this;
    return guarded(script, {
      label: 'cancel',
      work: () => interrupt(script, { type: 'end', outcome }),
    }).work();
  }

  *release(): Work<string[]> {
    yield* release(this.script);
    return this.script.state.cancelledChildren ?? [];
  }
}

function readyIn(script: Script): Move | undefined {
  // Clean-up is not interrupted, so a deadline around it may have passed meanwhile.
  const { clock } = script.run.state;
  const overdue = script.program.hasHandlers ? firstWake(expiryWakes(script)) : undefined;
  if (overdue && overdue.at.time < clock.time) return guarded(script, overdue);

  const frame = script.state.frames.at(-1);
  for (const thread of script.threadsIn(frame)) {
    const move = readyIn(thread);
    if (move) return move;
  }
  const move = frame && ownMove(script, frame);
  return (
    move &&
    guarded(
      script,
      script.run.thread?.pass === undefined ? move : Object.assign(move, { sharesTurn: true as const }),
    )
  );
}

function ownMove(script: Script, frame: Frame): Move | undefined {
  const { branch, leaving, threads = [] } = frame;
  const block = activeBlock(script);
  if (block) return readyInBlock(block);

  const next = branch && script.program.body(branch)[branch.next];
  if (next) {
    const move = moveAt(next, () => beginStatement(script, frame, next));
    return next.type === 'emit' ? { ...move, sends: true } : move;
  }
  const statement = script.statementOf(frame);
  if (leaving) {
    const isBusy = threads.length > 0 || (leaving.children?.length ?? 0) > 0;
    const place = statement && placeOf(statement);
    return isBusy ? undefined : { label: 'clean up', place, work: () => cleanUp(script, frame, leaving) };
  }
  if (statement)
    return canGoOn(script, frame) ? moveAt(statement, () => resume(script, frame, statement)) : undefined;
  if (script.origin && branch?.owner !== undefined) {
    return moveAt(script.program.at(branch.owner), () => finishThread(script));
  }
  return { label: 'end', work: () => depart(script, { type: 'end', outcome: { status: 'completed' } }) };
}

function wakesIn(script: Script): Wake[] {
  const frame = script.state.frames.at(-1);
  const block = activeBlock(script);
  const wakes = [
    ...expiryWakes(script),
    ...notifyWakes(script),
    ...(block ? blockWakes(block) : childWakes(script.run, frame?.leaving?.children)),
  ];
  // Only the first of each kind can be next, and a deadline may not be due yet.
  const firsts = [true, undefined].flatMap(
    (kind) => firstWake(wakes.filter((wake) => wake.isDeadline === kind)) ?? [],
  );
  return [...firsts.map((wake) => guarded(script, wake)), ...script.threadsIn(frame).flatMap(wakesIn)];
}

function waitsIn(script: Script): Waiting[] {
  const { frames } = script.state;
  const frame = frames.at(-1);
  const block = activeBlock(script);
  const inner = script.threadsIn(frame).flatMap(waitsIn);
  const waits = block ? blockWaitingFor(block) : describeChildren(frame?.leaving?.children);
  if (!block && waits.length + inner.length === 0) return [];

  const held = frames.flatMap((each) => notifying(script, each)?.block ?? []).flatMap(blockWaitingFor);
  const expiries = expiryWakes(script).map(({ place, label, at }): Waiting => ({
    ...place,
    type: 'expiry',
    description: label,
    until: at.time,
  }));
  const own = [...waits, ...held, ...expiries.reverse()];
  const pass = script.run.thread?.pass;
  return [...inner, ...(pass === undefined ? own : own.map((wait) => ({ pass, ...wait })))];
}

function* release(script: Script): Work {
  const { frames } = script.state;
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    for (const thread of script.threadsIn(frame)) yield* release(thread);
    yield* leave(script, frame);
  }
}

function activeBlock(script: Script): OpenBlock | undefined {
  const frame = script.state.frames.at(-1);
  return frame?.block && !frame.branch ? new OpenBlock(script, frame, frame.block) : undefined;
}

function* beginStatement(script: Script, parent: Frame, statement: Statement): Work {
  const frame: Frame = { node: statement.node, began: script.cursor, isBeginning: true };
  if (parent.branch) parent.branch.next++;
  script.state.frames.push(frame);
  countStep(script);
  yield* perform('begin', script, statement, frame);
  frame.isBeginning = undefined;
  yield* leaveIfOver(script, frame, statement);
}

function* resume(script: Script, frame: Frame, statement: Statement): Work {
  leaveList(script, frame);
  yield* perform('resume', script, statement, frame);
  yield* leaveIfOver(script, frame, statement);
}

function* leaveIfOver(script: Script, frame: Frame, statement: Statement): Work {
  const { state } = script;
  if (frame.branch ?? frame.block ?? frame.leaving ?? frame.threads?.length) return;
  if (frame !== state.frames.at(-1)) return;
  yield* leave(script, frame);
  // A label or another lone `not` takes no time, so it does not hide the statement before it from a `not`.
  if (statement.type !== 'state' && !isGuard(statement)) state.previous = frame.began;
}

function moveAt(statement: Statement, work: () => Work): Move {
  return { label: describeStatement(statement), place: placeOf(statement), work };
}
