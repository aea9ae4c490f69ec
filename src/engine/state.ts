import type { NewContext } from './context';
import type { Entries } from './flow';
import type { CancelInput, Input } from './input';
import type { Moment } from './moment';
import type { Binding, HistoryEntry, Outcome, Seed } from './run';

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
  arrived: Exclude<Input, CancelInput>[];
  cancel?: CancelInput;
  /** A paced lap does nothing until then. */
  pausedUntil?: number;
  /** Statements since the run last waited. */
  busySteps: number;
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
  /** Absent once it has finished. */
  call?: Call;
}

export interface Attempt {
  position: number;
  parent?: number;
  /** The steps left to try. One with a context has passed its tests. */
  steps: { index: number; context?: NewContext }[];
  /** The failure that a FATAL result reports, until a step fires on it. */
  failure?: string;
}

export interface ScriptState {
  /** The statements in progress, outermost first. Only the last one runs. */
  frames: Frame[];
  event?: number;
  names: Entries<Binding>;
  /** Where the cursor stood before the previous statement, which a lone `not` looks back to. */
  previous: Moment;
  /** When each command that has an id was last queued. */
  queued: Entries<Moment>;
  /** Where each catch with `since: last` resumes, by node. */
  resumes: Record<number, Moment>;
  /** The loops and jumps of a run that is close to its limit of busy steps, by node. */
  cycle: number[];
}

export interface Frame {
  /** Absent for the flow's own body. */
  node?: number;
  /** The cursor when the statement began. */
  began: Moment;
  /** The list of statements that is running inside it. `owner` may be one of its members. */
  branch?: { owner?: number; name: string; next: number };
  expiry?: { at: number; after: number };
  /** `busyChains` is the run's count when the `for` began. */
  loop?: { index: number; length: number; shadowed?: Binding; busyChains?: number };
  block?: Block;
}

/** A waiting statement, with all of its members. */
export interface Block {
  members: MemberState[];
  /** Positions of events caught inside the block that another of its catches may still come upon. */
  caught: number[];
  /** What a `not`'s event does, unless its `then` leaves: start this member over, or cancel the run. */
  restart?: { node: number; from: Moment };
  veto?: string;
}

export interface MemberState {
  node: number;
  phase: 'due' | 'waiting' | 'ended';
  /** A catch has ruled out the events up to here. */
  from: Moment;
  wait?: number;
  /** A catch has more of the log to look back through. */
  searching?: true;
  /** A catch's rendered `match`, shortened, for people. */
  match?: Entries;
  timer?: { at: number; after: number };
  call?: Call;
}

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
