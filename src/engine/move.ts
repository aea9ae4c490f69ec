import { shorten, sizeOf, TOO_LARGE, type NewContext } from './context';
import { CANCELLED_WHILE_RENDERING, tell, type FailedQuestion, type Work } from './effects';
import type { Entries, Flow } from './flow';
import type { ResultInput } from './input';
import { compareMoments, later, type Moment } from './moment';
import type { HistoryEntry, Outcome, Seed, Waiting } from './run';
import type { RunState } from './state';

const RECENT_HISTORY = 50;
const RECENT_MESSAGE_LENGTH = 400;

/** What a turn's moves depend on besides the log. It is recorded with the turn, so a changed setting cannot upset a replay. */
export interface TurnParameters {
  /** The log's clock. The run knows all of its inputs before this time. */
  now: number;
  maxStepsWithoutWait: number;
  maxContextBytes: number;
}

export interface Run<Kind extends Flow = Flow> extends TurnParameters {
  flow: Kind;
  state: RunState;
  /** Absent for the run's own thread. `pass` names it for people, if it is one of several side by side. */
  thread?: { state: { actedAt: number }; pass?: string };
}

/** Where in the flow something happens. */
export interface Place {
  step?: string;
  line?: number;
  node?: number;
}

/** The smallest thing that a run does. Choosing a move changes nothing; doing its work does. */
export interface Move {
  /** In the flow's words. */
  label: string;
  place?: Place;
  /** It queues a command, starts a child or emits an event. */
  sends?: true;
  /** It is one of many that are sent together, so it gets no turn of its own. */
  sharesTurn?: true;
  work(): Work | undefined;
}

/** A move that has its place in the log. The earliest one goes first. */
export interface Wake extends Move {
  at: Moment;
  isDeadline?: true;
  /** It only looks further back in the log. */
  isSearch?: true;
}

export interface Interpreter {
  begin(seed: Seed): void;
  /** Makes the state of a failed run, which has replaced its own, ready to go on. `results` answer calls in it. */
  rewind(results: ResultInput[]): void;
  /** What the run can do without waiting for anything. */
  ready(): Move | undefined;
  /** What the run would do for each input that has arrived, and at each deadline. Among equals the first wins. */
  wakes(): Wake[];
  waitingFor(): Waiting[];
  /** Ends the run from outside. It throws `RunEnd`, unless there is clean-up to do first. */
  stop(outcome: Outcome): Work;
  /** Cancels all that the run waits for, with no clean-up. Gives the ids of the children that were cancelled. */
  release(): Work<string[]>;
}

/** Thrown to end the run, from any depth. */
export class RunEnd extends Error {
  constructor(readonly outcome: Outcome) {
    super(outcome.status);
  }
}

/** Thrown by a statement that fails. */
export class StatementFailure extends Error {}

/** The error of a move whose question failed. */
export function describeError({ place, label }: Pick<Move, 'place' | 'label'>, message: string): string {
  return `${place?.line === undefined ? label : `Line ${place.line} (${label})`}: ${message}`;
}

/** If the question was given up for the run's cancel, acts on that and gives its outcome. */
export function cancelBehind(run: Run, { message }: FailedQuestion): Outcome | undefined {
  const { cancel, cancelling } = run.state;
  if (!cancel || cancelling || !message.includes(CANCELLED_WHILE_RENDERING)) return undefined;
  Object.assign(run.state, { cancelling: true, deadline: undefined });
  moveClock(run, cancel);
  return { status: cancel.status, error: cancel.reason };
}

/** The earliest in the log; among equals, the first listed. */
export function firstWake(wakes: Wake[]): Wake | undefined {
  let first: Wake | undefined;
  for (const wake of wakes) {
    if (!first || compareMoments(wake.at, first.at) < 0) first = wake;
  }
  return first;
}

export function* keepRetryPoint({ state }: Run): Work {
  const { cursor, context, steps, script, undos } = state;
  yield* tell({ type: 'retryPoint', point: { cursor, context, steps, script, undos } });
}

export function* record(run: Run, place: Place, what: Omit<HistoryEntry, 'time'>): Work {
  const entry: HistoryEntry = {
    time: run.now,
    step: place.step,
    line: place.line,
    pass: run.thread?.pass,
    ...what,
  };
  const { history } = run.state;
  history.push({ ...entry, message: shorten(entry.message, RECENT_MESSAGE_LENGTH) });
  if (history.length > RECENT_HISTORY) history.shift();
  yield* tell({ type: 'record', entry });
}

type Arrival = RunState['arrived'][number];

/** Below this a search is quicker than an index. */
const FEW_ARRIVALS = 16;
const arrivalIndexes = new WeakMap<Arrival[], Map<number, Arrival>>();

export function openWait({ state }: Run): number {
  state.openWaits.push(state.nextWait);
  return state.nextWait++;
}

export function dropArrival({ state }: Run, wait: number): void {
  const index = arrivalIndexes.get(state.arrived);
  arrivalIndexes.delete(state.arrived);
  state.arrived = state.arrived.filter((input) => input.wait !== wait);
  index?.delete(wait);
  if (index) arrivalIndexes.set(state.arrived, index);
}

/** An input that comes for it later is dropped. */
export function closeWait(run: Run, wait: number): void {
  run.state.openWaits = run.state.openWaits.filter((open) => open !== wait);
  dropArrival(run, wait);
}

export function arrivalFor({ state: { arrived } }: Run, wait: number | undefined): Arrival | undefined {
  if (wait === undefined) return undefined;
  if (arrived.length <= FEW_ARRIVALS) return arrived.find((input) => input.wait === wait);
  // The list is replaced and never changed, so its index stays true.
  const index =
    arrivalIndexes.get(arrived) ?? new Map(arrived.toReversed().map((input) => [input.wait, input]));
  arrivalIndexes.set(arrived, index);
  return index.get(wait);
}

export function addArrivals({ state }: Run, inputs: Arrival[]): void {
  state.arrived = [...state.arrived, ...inputs];
}

export function forgetBusySteps(state: RunState): void {
  state.busySteps = 0;
  state.forgivenSteps = undefined;
  state.busyChains = undefined;
}

function markWaited(state: RunState): void {
  forgetBusySteps(state);
  state.waited = true;
}

function moveClock({ state, thread }: Run, to: Moment): void {
  state.clock = later(state.clock, to);
  if (thread) thread.state.actedAt = state.clock.time;
}

export function onInput(run: Run, input: Moment & { neverWaited?: true }, move: Move): Wake {
  const { label, place, sends } = move;
  return {
    label,
    place,
    sends,
    at: input,
    *work() {
      moveClock(run, input);
      // Such children have a count of their own, so that a `for` may chain one for each item of any list.
      if (input.neverWaited) run.state.busySteps = 0;
      else markWaited(run.state);
      yield* move.work() ?? [];
    },
  };
}

/** A deadline precedes every entry of its own millisecond: an event at the deadline is late. */
export function deadlineMoment(time: number): Moment {
  return { position: 0, time };
}

export function onDeadline(run: Run, time: number, move: Move, hasLength = true): Wake {
  const { label, place, sends } = move;
  return {
    label,
    place,
    sends,
    at: deadlineMoment(time),
    isDeadline: true,
    *work() {
      // A pause of no length is no wait, or a loop around one would never hit the limit.
      if (hasLength && time > (run.thread?.state.actedAt ?? run.state.clock.time)) markWaited(run.state);
      moveClock(run, deadlineMoment(time));
      yield* move.work() ?? [];
    },
  };
}

/** Ends the run unless what it would hold with the added entries is within the limit. */
export function checkedContext(run: Run, added: NewContext, wouldHold: (added: Entries) => Entries): Entries {
  if (added !== TOO_LARGE && (added.length === 0 || sizeOf(wouldHold(added)) <= run.maxContextBytes))
    return added;
  throw new RunEnd({
    status: 'failed',
    error:
      `The run's context would pass its limit of ${run.maxContextBytes} bytes. ` +
      'Read large values from the event (a script flow can keep one with `as`) instead of copying them into the context.',
  });
}
