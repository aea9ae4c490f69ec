import type { NewContext } from './context';
import type { Entries } from './flow';
import type { CancelInput, ChildInput, EventInput, ResultInput } from './input';
import type { Moment } from './moment';
import type { HistoryEntry, Outcome, Seed } from './run';
import type { ScriptState } from './script/state';

/** All that a run is. It is plain JSON between any two moves, and a stored format: continuing as new carries it. */
export interface RunState {
  /** Present until the first move. */
  seed?: Seed;
  /** Waits see the events after this. */
  cursor: Moment;
  /** The latest input or deadline acted on. Durations count from here. */
  clock: Moment;
  /** The earliest deadline around the `chain` that started the run. */
  deadline?: number;
  /** The id of the last delivery taken in. */
  delivered: number;
  nextWait: number;
  openWaits: number[];
  /** Inputs for open waits, not yet acted on. */
  arrived: (EventInput | ResultInput | ChildInput)[];
  cancel?: CancelInput;
  forcedCancel?: CancelInput;
  /** The run has acted on its cancel, and is cleaning up. */
  cancelling?: true;
  /** Nothing is left of the run but to wait for these children. */
  ending?: { outcome: Outcome; children: AwaitedChild[] };
  /** A paced lap does nothing until then. */
  pausedUntil?: number;
  /** Statements since the run last waited. */
  busySteps: number;
  /** Those that `busySteps` leaves out, because they were the passes of a `for`. */
  forgivenSteps?: number;
  /** The chains begun since then, and the flow of the last. A child's end is a wait only if the child waited. */
  busyChains?: { count: number; flow: string };
  /** The run, or a child that it heard from, has waited at least once. */
  waited?: true;
  /** For a step flow, the entries of all fired steps, a later one overriding an earlier. */
  context: Entries;
  /** The latest entries; the store has them all. */
  history: HistoryEntry[];
  steps?: StepsState;
  script?: ScriptState;
  /** Undos are stored outside the state, numbered from 1 up to `top`. `armed` of them have yet to run. */
  undos?: { top: number; armed: number };
  /** The failures that the run's error mentions beside the first. Only a few are kept. */
  otherFailures?: { errors: string[]; count: number };
  outcome?: Outcome;
}

/** A command or a child whose end the run waits for. */
export interface Call {
  wait: number;
  actionId?: string;
  childId?: string;
  attempt: number;
  /** The command's own `timeout` and its retries' `delay`, in milliseconds. */
  timeout?: number;
  delay?: number;
  timesOutAt?: number;
  /** Set between a failed attempt and the next. */
  retryAt?: number;
  /** The earliest deadline around it. */
  deadline?: number;
}

export interface StepsState {
  fired: FiredStep[];
  /** The event that the steps are being tried against. */
  trying?: Attempt;
  /** FATAL results that fired no step. */
  failures: string[];
}

export interface FiredStep {
  index: number;
  /** The step whose context it inherited. */
  parent?: number;
  /** Its own entries only. */
  context: Entries;
  /** The log position of the event that fired it. Release 0.1.0 did not keep it. */
  event?: number;
  /** Absent once it has finished. */
  call?: Call;
  /** Its result was a FATAL that fired no step. */
  failed?: true;
  /** A retry has yet to send it again. */
  isDue?: true;
}

export interface Attempt {
  position: number;
  parent?: number;
  /** The steps left to try. One with a context has passed its tests. */
  steps: { index: number; context?: NewContext }[];
  /** The failure that a FATAL result reports, until a step fires on it. */
  failure?: string;
}

/** A cancelled child, whose clean-up the run waits for. */
export interface AwaitedChild {
  wait: number;
  childId: string;
}

/** What a run was at the moment of its failure. A retry goes on from it. */
export type RetryPoint = Pick<RunState, 'cursor' | 'context' | 'steps' | 'script' | 'undos'>;

export function initialState(seed: Seed): RunState {
  return {
    seed,
    cursor: seed.cursor,
    clock: seed.clock,
    deadline: seed.deadline,
    delivered: 0,
    nextWait: 1,
    openWaits: [],
    arrived: [],
    busySteps: 0,
    context: [],
    history: [],
  };
}
