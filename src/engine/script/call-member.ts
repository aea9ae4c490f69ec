import { beginCall, callWakes, describeCall, sendCommand, type CallEnd, type CallSite } from '../call';
import { merged } from '../context';
import type { Work } from '../effects';
import type { ChainStatement, CommandStatement } from '../flow';
import type { Moment } from '../moment';
import { RunEnd } from '../move';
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
    const { run, scope } = script;
    const site = siteOf(member);
    if (member.type === 'command' && member.wait === false) {
      markQueued(script, member, (yield* sendCommand(run, site.place, member.command, { scope })).queued);
      yield* block.end(member);
      return;
    }
    const { call, queued } = yield* beginCall(run, site, { scope, deadline: block.deadlineAround(member) });
    block.stateOf(member).call = call;
    markQueued(script, member, queued);
    if (member === block.root) script.bind(member.as);
  },

  wakes(block, member) {
    const { call } = block.stateOf(member);
    return call ? callWakes(block.script.run, siteOf(member), call, (end) => onEnd(block, member, end)) : [];
  },

  waitingFor(block, member) {
    const { call } = block.stateOf(member);
    return call ? [describeCall(siteOf(member), call)] : [];
  },
};

function siteOf(member: Caller): CallSite {
  // The audit files actions by step, so a statement without an id is named by its number.
  return { callee: member, place: { ...placeOf(member), step: member.id ?? `statement-${member.node + 1}` } };
}

function markQueued({ state }: Script, { id }: Caller, queued: Moment | undefined): void {
  if (id !== undefined && queued) state.queued = merged(state.queued, [[id, queued]]);
}

function* onEnd(block: OpenBlock, member: Caller, { position, failure, cursor }: CallEnd): Work {
  const { script } = block;
  block.stateOf(member).call = undefined;
  if (failure !== undefined && !member.onFatal) {
    throw new RunEnd({ status: 'failed', error: `Line ${member.line}: ${failure}` });
  }
  if (member.type === 'command') script.state.event = position;
  if (cursor) script.moveCursor(cursor);
  script.bind(member.as, { type: member.type === 'chain' ? 'child' : 'event', position });
  yield* block.end(member);
  script.enterAfterWait(block.frame, member, failure === undefined ? 'then' : 'onFatal');
}
