import { ask, tell, type Found, type Work } from '../effects';
import type { CatchStatement, Member } from '../flow';
import { isGuard } from '../flow-tree';
import type { EventInput } from '../input';
import { later, momentOf, type Moment } from '../moment';
import {
  addArrivals,
  arrivalFor,
  deadlineMoment,
  dropArrival,
  onInput,
  openWait,
  record,
  type Run,
  type Wake,
} from '../move';
import { openBlocks, type OpenBlock } from './block';
import type { MemberMeaning } from './member';
import { describeStatement, describeTopic, placeOf } from './program';
import type { Script } from './script';
import type { MemberState } from './state';

export const catchMeaning: MemberMeaning<CatchStatement> = {
  order: 2,

  *begin(block, member) {
    const { script } = block;
    const state = block.stateOf(member);
    state.from = startOf(script, member, state.from);
    state.wait = openWait(script.run);
    const { pattern, line } = member;
    const search = { wait: state.wait, from: state.from, until: limitOf(block) };
    const { match, ...found } = yield* ask('listen', { ...search, pattern, line, scope: script.scope });
    state.match = match;
    keep(block, member, found);
    if (member === block.root) script.bind(member.as);
  },

  wakes(block, member) {
    const { run } = block.script;
    const state = block.stateOf(member);
    const input = arrivalFor(run, state.wait);
    if (input?.type !== 'event') return state.searching ? [searchOn(block, member, state.from)] : [];
    if (block.state.caught.includes(input.position)) return [searchOn(block, member, momentOf(input))];
    const move = { label: describeStatement(member), place: placeOf(member) };
    return [onInput(run, input, { ...move, work: () => catchEvent(block, member, input) })];
  },

  waitingFor(block, member) {
    const { match = [] } = block.stateOf(member);
    const keys = match.map(([path, value]) => `${path} = ${JSON.stringify(value)}`).join(', ');
    const negation = block.script.program.parentOf(member)?.type === 'not' ? 'not ' : '';
    const description = `${negation}${describeStatement(member)}${keys && ` with ${keys}`}`;
    return [{ ...placeOf(member), type: 'event', description, until: block.deadlineAround(member) }];
  },
};

function startOf({ run, state }: Script, { since, node }: CatchStatement, from: Moment): Moment {
  switch (since?.type) {
    case 'now':
      return later(from, run.state.clock);
    case 'last':
      return (state.resumes[node] ??= from);
    case 'command':
      return later(from, state.queued.find(([id]) => id === since.id)?.[1] ?? from);
    default:
      return from;
  }
}

/** A lone `not` without `for` only looks back, as far as the run's clock. */
function limitOf({ root, script }: OpenBlock): Moment | undefined {
  return isGuard(root) ? script.run.state.clock : undefined;
}

function keep(block: OpenBlock, member: CatchStatement, { found, searchedTo }: Found): void {
  const state = block.stateOf(member);
  if (found) addArrivals(block.script.run, [found]);
  if (searchedTo) state.from = later(state.from, searchedTo);
  state.searching = searchedTo ? true : undefined;
}

/**
 * Searching has its place in the log too: just after what it has ruled out. So nothing later is acted on until the
 * search has passed it, and a search goes no further than it must.
 */
function searchOn(block: OpenBlock, member: CatchStatement, from: Moment): Wake {
  return {
    label: describeStatement(member),
    place: placeOf(member),
    at: { position: from.position + 0.5, time: from.time },
    isSearch: true,
    *work() {
      const state = block.stateOf(member);
      const wait = state.wait ?? 0;
      state.from = from;
      dropArrival(block.script.run, wait);
      keep(block, member, yield* ask('search', { wait, from, until: limitOf(block) }));
    },
  };
}

function* catchEvent(block: OpenBlock, member: CatchStatement, input: EventInput): Work {
  const { script } = block;
  const { run, state } = script;
  const { position } = input;
  const moment = momentOf(input);
  yield* record(run, placeOf(member), { type: 'caught', message: describeTopic(member), event: position });
  yield* tell({ type: 'caught', position });
  if (input.lap) yield* paceLap(run, position);

  script.addContext(input.context ?? []);
  script.moveCursor(moment);
  script.bind(member.as, { type: 'event', position });
  state.event = position;
  if (member.since?.type === 'last') state.resumes[member.node] = moment;
  for (const open of openBlocks(script)) markCaught(open, member, position);

  const parent = script.program.parentOf(member);
  if (parent?.type === 'not') {
    yield* block.cancel(parent);
    breakQuiet(block, parent, `${describeTopic(member)} (event ${position})`, moment);
  } else {
    yield* block.end(member);
  }
  script.enterAfterWait(block.frame, member, 'then');
  // A lone `not` that its `then` jumps back to must not find this event again.
  if (isGuard(block.root)) state.previous = moment;
}

/** A pause moves the clock, or it would use up the durations that follow it. */
function* paceLap({ state, now }: Run, position: number): Work {
  const { pauseUntil } = yield* ask('lap', { position });
  if (pauseUntil === undefined || pauseUntil <= now) return;
  state.pausedUntil = pauseUntil;
  state.clock = later(state.clock, deadlineMoment(pauseUntil));
}

/** Notes what a `not`'s event will do once its `then` has run. */
function breakQuiet(block: OpenBlock, not: Member, event: string, from: Moment): void {
  const setBack = isGuard(not) ? block.script.program.parentOf(not) : not;
  if (setBack) block.state.restart = { node: setBack.node, from };
  else block.state.veto = `Vetoed by ${event}, at line ${not.line}.`;
}

/** Inside one block an event is caught once. Only what another of its catches could still find is remembered. */
function markCaught(block: OpenBlock, catcher: CatchStatement, position: number): void {
  const { members, offsets, topics } = block.layout;
  if ((topics.get(describeTopic(catcher)) ?? 0) <= Number(offsets.has(catcher))) return;
  const catches = members.filter((member) => member.type === 'catch');
  const oldest = Math.min(
    block.state.restart?.from.position ?? Infinity,
    ...catches.map((member) => ruledOutTo(block.script.run, block.stateOf(member))),
  );
  block.state.caught = [...block.state.caught, position].filter((caught) => caught > oldest);
}

/** The position up to which a catch will find nothing. One that listens and has heard nothing is past the whole log. */
function ruledOutTo(run: Run, { phase, wait, searching, from }: MemberState): number {
  if (phase === 'due' || searching) return from.position;
  return (arrivalFor(run, wait)?.position ?? Infinity) - 1;
}
