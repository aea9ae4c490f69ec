import type { Entries } from '../flow';
import type { Moment } from '../moment';
import type { Binding, Outcome } from '../run';
import type { AwaitedChild, Call } from '../state';

// A script run's part of `RunState`, and like it a stored format.

/** One thread of control. The run's own keeps its cursor and context in `RunState`. */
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
  /** The children that the departure under way has cancelled. Their clean-up comes before this thread's. */
  cancelledChildren?: string[];
  /** A cancel that came during clean-up, and takes effect after it. */
  interruption?: Departure;
  /** How the run's own thread left its last frame. */
  ended?: Departure;
}

/** A pass or branch that runs side by side with others, or an undo. */
export interface ThreadState extends ScriptState {
  /** The number of its item or branch. Absent for an undo. */
  index?: number;
  cursor: Moment;
  /** A pass keeps only its own changes, since its parent's context stands still meanwhile. */
  context: Entries;
  /** The run's clock when this thread last acted. */
  actedAt: number;
}

export interface Frame {
  /** Absent for a thread's first frame. */
  node?: number;
  /** The cursor when the statement began. */
  began: Moment;
  /** Set only during the move that begins the statement, so a retry can tell that it failed there. */
  isBeginning?: true;
  /** The list of statements that is running inside it. `owner` may be one of its members. */
  branch?: Branch;
  expiry?: Timer;
  loop?: Loop;
  /** How the loop's latest pass was cut short. */
  cut?: 'break' | 'continue';
  block?: Block;
  threads?: ThreadState[];
  /** The undos with higher numbers were armed after this `do` began. */
  undoMark?: number;
  leaving?: Leaving;
}

export interface Branch {
  /** Absent for a list of the flow itself. */
  owner?: number;
  name: string;
  next: number;
}

export interface Timer {
  at: number;
  after: number;
  /** The flow named the time, and not the duration. */
  until?: true;
}

/** The run's counts towards its runaway limits, when something began. */
export interface Counts {
  busyChains?: number;
  busySteps?: number;
}

/** The passes of a `for`, or the branches of a `parallel`. */
export interface Loop extends Counts {
  /** The latest to have begun. */
  index: number;
  length: number;
  /** Absent if they take turns in the thread itself. */
  atOnce?: number;
  /** The run's clock when it began, if they do not. */
  clock?: Moment;
  shadowed?: Binding;
  /** Absent for a loop that began under release 0.1.0, which stored its list whole and counted every step. */
  paged?: true;
}

export interface Failure {
  message: string;
  line?: number;
  id?: string;
  /** As the run's `error` tells it. */
  error: string;
}

/** Why statements are being left, which also says how far. */
export type Departure =
  /** The block has run to its end. */
  | { type: 'onward' }
  | { type: 'jump'; label: string }
  | { type: 'break' | 'continue' }
  | { type: 'expire'; node: number; at: number }
  /** The wait at `node` is decided, so the `notify` in it is of no more use. */
  | { type: 'decided'; node: number }
  | { type: 'failure'; failure: Failure }
  /** The run ends: by `exit`, a cancel, a veto or a limit. */
  | { type: 'end'; outcome: Outcome }
  /** The statement that this pass belongs to is being left. */
  | { type: 'drop'; undoes: boolean };

/** A departure that is held up at a frame, until its clean-up has run. */
export interface Leaving {
  departure: Departure;
  /** `release` is the wait for passes and children, and the undos. */
  stage: 'release' | 'onFatal' | 'finally';
  children?: AwaitedChild[];
  /** The highest number of an undo that has yet to be looked at. */
  nextUndo?: number;
  /** From before the first undo. */
  counts?: Counts;
  /** `onFatal` has begun. `shadowed` is what `Error` was before it. */
  handled?: { shadowed?: Binding };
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
  timer?: Timer;
  call?: Call;
  /** An open question. `notifies` is the variable `Ask`, until its `notify` begins. */
  question?: { id: string; title: string; notifies?: Binding };
}

/** A thread and all that run inside it, each before its own. */
export function threadsWithin(thread: ScriptState | undefined): ScriptState[] {
  if (!thread) return [];
  return [thread, ...thread.frames.flatMap(({ threads = [] }) => threads.flatMap(threadsWithin))];
}

/** Whether the frame is cleaning up, which neither a cancel nor a deadline around it interrupts. */
export function isShield({ leaving }: Frame): boolean {
  return leaving !== undefined && leaving.stage !== 'onFatal';
}

/** Whether the blocks that it leaves run their undos. */
export function undoes(departure: Departure): boolean {
  if (departure.type === 'drop') return departure.undoes;
  return departure.type === 'end' ? departure.outcome.status !== 'completed' : departure.type === 'failure';
}
