import {
  beginCall,
  callWakes,
  describeCall,
  sendCommand,
  takeResult,
  type CallEnd,
  type CallSite,
} from '../call';
import { merged } from '../context';
import { FailedQuestion, tell, type Work } from '../effects';
import type { ChainStatement, CommandStatement } from '../flow';
import { FATAL } from '../input';
import { isAfter, type Moment } from '../moment';
import { arrivalFor, StatementFailure } from '../move';
import type { OpenBlock } from './block';
import type { MemberMeaning } from './member';
import { placeOf } from './program';
import type { Script } from './script';

type Caller = CommandStatement | ChainStatement;

/** `command` and `chain`. */
export const callMeaning: MemberMeaning<Caller> = {
  order: 1,
  sends: true,

  *begin(block, member) {
    const { script } = block;
    const { run, scope, isCleanUp, cursor } = script;
    const site = siteOf(script, member);
    if (member.type === 'command' && member.wait === false) {
      markQueued(
        script,
        member,
        (yield* sendCommand(run, site.place, member.command, { scope, isCleanUp })).queued,
      );
      yield* block.end(member);
      return;
    }
    const deadline = block.deadlineAround(member);
    const { call, queued } = yield* beginCall(run, site, { scope, deadline, isCleanUp, cursor });
    block.stateOf(member).call = call;
    markQueued(script, member, queued);
    if (member === block.root) script.bind(member.as);
  },

  wakes(block, member) {
    const { call } = block.stateOf(member);
    return call
      ? callWakes(block.script.run, siteOf(block.script, member), call, (end) => onEnd(block, member, end))
      : [];
  },

  waitingFor(block, member) {
    const { call } = block.stateOf(member);
    return call ? [describeCall(siteOf(block.script, member), call)] : [];
  },
};

function siteOf(script: Script, member: Caller): CallSite {
  // The audit files actions by step, so a statement without an id is named by its number.
  const place = { ...placeOf(member), step: member.id ?? `statement-${member.node + 1}` };
  return { callee: member, place, scopeWith: (event) => ({ ...script.scope, event }) };
}

function markQueued({ state }: Script, { id }: Caller, queued: Moment | undefined): void {
  if (id !== undefined && queued) state.queued = merged(state.queued, [[id, queued]]);
}

function* onEnd(block: OpenBlock, member: Caller, end: CallEnd): Work {
  const { script } = block;
  const { failure } = end;
  block.stateOf(member).call = undefined;
  if (failure !== undefined && !member.onFatal) throw new StatementFailure(failure);
  yield* keep(script, member, end);
  yield* block.end(member);
  script.enterAfterWait(block.frame, member, failure === undefined ? 'then' : 'onFatal');
}

function* keep(script: Script, member: Caller, { position, failure, cursor }: CallEnd): Work {
  if (member.type === 'command') script.state.event = position;
  if (cursor) script.moveCursor(cursor);
  script.bind(member.as, { type: member.type === 'chain' ? 'child' : 'event', position });
  if (failure !== undefined || !member.undo) return;
  const undos = (script.run.state.undos ??= { top: 0, armed: 0 });
  undos.armed++;
  const { path, scope } = script;
  yield* tell({ type: 'arm', number: ++undos.top, path, node: member.node, undo: member.undo, scope });
}

/**
 * While one member's `then` runs, the others' results are kept for later. If the block is left meanwhile, those that
 * had succeeded by then must still be undone.
 */
export function* armOverlooked(block: OpenBlock): Work {
  const { script } = block;
  const { run, state } = script;
  const overlooked = block.waiting().flatMap((member) => {
    if ((member.type !== 'command' && member.type !== 'chain') || !member.undo) return [];
    const { call } = block.stateOf(member);
    const input = arrivalFor(run, call?.wait);
    // Whether the run knows of a later one depends on when its worker ran.
    if (!call || !input || input.type === 'event' || isAfter(input, run.state.clock)) return [];
    return input.name === FATAL ? [] : [{ member, call, input }];
  });
  const { event, names } = state;
  for (const { member, call, input } of overlooked.sort((a, b) => a.input.position - b.input.position)) {
    try {
      yield* keep(script, member, yield* takeResult(run, siteOf(script, member), call, input));
    } catch (error) {
      // A result that its `failIf` cannot judge is not known to have succeeded.
      if (!(error instanceof FailedQuestion)) throw error;
    }
  }
  Object.assign(state, { event, names });
}
