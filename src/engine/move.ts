import { shorten, sizeOf, TOO_LARGE, type NewContext } from './context';
import { tell, type Work } from './effects';
import type { Entries, Flow } from './flow';
import type { Input } from './input';
import { later, type Moment } from './moment';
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
  /** It queues a command or starts a child. */
  sends?: true;
  work(): Work | undefined;
}

/** A move that has its place in the log. The earliest one goes first. */
export interface Wake extends Move {
  at: Moment;
  isDeadline?: true;
}

export interface Interpreter {
  begin(seed: Seed): void;
  /** What the run can do without waiting for anything. */
  ready(): Move | undefined;
  /** What the run would do for each input that has arrived, and at each deadline. Among equals the first wins. */
  wakes(): Wake[];
  waitingFor(): Waiting[];
  /** Cancels all that the run waits for. */
  release(): Work;
}

/** Thrown to end the run, from any depth. */
export class RunEnd extends Error {
  constructor(readonly outcome: Outcome) {
    super(outcome.status);
  }
}

export function* record(run: Run, place: Place, what: Omit<HistoryEntry, 'time'>): Work {
  const entry: HistoryEntry = { ...what, time: run.now, step: place.step, line: place.line };
  const { history } = run.state;
  history.push({ ...entry, message: shorten(entry.message, RECENT_MESSAGE_LENGTH) });
  if (history.length > RECENT_HISTORY) history.shift();
  yield* tell({ type: 'record', entry });
}

export function openWait({ state }: Run): number {
  state.openWaits.push(state.nextWait);
  return state.nextWait++;
}

export function dropArrival({ state }: Run, wait: number): void {
  state.arrived = state.arrived.filter((input) => input.wait !== wait);
}

/** An input that comes for it later is dropped. */
export function closeWait(run: Run, wait: number): void {
  run.state.openWaits = run.state.openWaits.filter((open) => open !== wait);
  dropArrival(run, wait);
}

export function arrivalFor(
  { state }: Run,
  wait: number | undefined,
): RunState['arrived'][number] | undefined {
  return state.arrived.find((input) => input.wait === wait);
}

function markWaited(state: RunState): void {
  state.busySteps = 0;
  state.busyChains = undefined;
  state.waited = true;
}

export function onInput({ state }: Run, input: Input, move: Move): Wake {
  return {
    ...move,
    at: input,
    *work() {
      state.clock = later(state.clock, input);
      // Such children have a count of their own, so that a `for` may chain one for each item of any list.
      if (input.type === 'child' && input.neverWaited) state.busySteps = 0;
      else markWaited(state);
      yield* move.work() ?? [];
    },
  };
}

/** A deadline precedes every entry of its own millisecond: an event at the deadline is late. */
export function deadlineMoment(time: number): Moment {
  return { position: 0, time };
}

export function onDeadline({ state }: Run, time: number, move: Move, hasLength = true): Wake {
  return {
    ...move,
    at: deadlineMoment(time),
    isDeadline: true,
    *work() {
      // A pause of no length is no wait, or a loop around one would never hit the limit.
      if (hasLength && time > state.clock.time) markWaited(state);
      state.clock = later(state.clock, deadlineMoment(time));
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
