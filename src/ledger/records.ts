import type { Entries, EventPattern, Flow } from '../engine/flow';
import type { CancelInput } from '../engine/input';
import type { Moment } from '../engine/moment';
import type { Outcome, RunStatus, Scope, Seed, Waiting } from '../engine/run';
import type { LookBackMarks } from './look-back';

// What is kept outside a run's own state. All of it is a stored format. Times are milliseconds since the epoch.

export interface PackIdentity {
  id: string;
  name: string;
  labels: Entries;
}

export interface FlowVersion {
  id: string;
  flow: Flow;
}

export interface LogEntry extends Moment {
  /** Triggers and waits see events and results. A child's end and a command's time-out concern one run only. */
  kind: 'event' | 'result' | 'child' | 'timeout';
  pack: PackIdentity;
  name: string;
  /** JSON text; absent if the pack sent none. */
  payload?: string;
  /** RFC 3339, as the pack gave it. */
  createdAt?: string;
  actionId?: string;
  /** The run that waited for this result, child or time-out. Its catches never see it. */
  awaitedBy?: string;
  lineage?: Lineage;
  /** The one flow that it concerns: a schedule's time, a stand-in or an answer. No trigger and no catch sees it. */
  onlyFor?: string;
  /** The title of the question that it answers. */
  answers?: string;
  /** The run whose `emit` logged it. */
  emittedBy?: string;
  /** The flow whose run's end it reports. It does not start that flow. */
  endOf?: string;
  /** The names of the secrets that were masked in it. */
  masked?: string[];
}

/** The flows whose commands led from one outside cause to a result or a run. */
export interface Lineage {
  origin: string;
  flows: string[];
}

/** What an event did. */
export interface EventNote {
  position: number;
  type: 'started' | 'woke' | 'skipped' | 'error' | 'batched';
  flow: string;
  runId?: string;
  step?: string;
  message?: string;
}

export interface RunRecord {
  id: string;
  flow: string;
  versionId: string;
  status: RunStatus;
  createdAt: number;
  endedAt?: number;
  seed: Seed;
  lineage: Lineage;
  /** The outermost first. */
  ancestors?: { id: string; flow: string }[];
  /** The number of the parent's wait for this run. */
  parentWait?: number;
  /** The concurrency key that it holds or queues for. */
  key?: string;
  /** Its concurrency key, whether or not it holds it. */
  startKey?: string;
  /** The log's last position when its end freed its key, and its cursor then. They tell a backtest how late that was. */
  freedKey?: { position: number; cursor: Moment };
  throttleKey?: string;
  /** Why it is queued, unless it simply waits its turn for its key. `restart` waits for a cancelled run's clean-up. */
  queuedFor?: 'pause' | 'throttle' | 'restart';
  title?: string;
  /** The log position at which a person or a client started it. */
  byHand?: number;
  retryOf?: string;
  retriedAs?: string;
  rerunOf?: string;
  /** The latest rerun. */
  rerunAs?: string;
  /** How long it may clean up after a cancel. Absent if its flow has no clean-up. */
  cleanUpMs?: number;
  /** A child that its parent's `undo` or `finally` began. Only a forced cancel reaches it. */
  isCleanUp?: true;
  /** It has opened a question at some time. */
  asked?: true;
  /** Stretches of the log that hold no event for a wait's key. */
  searched?: { key: string; from: Moment; to: Moment }[];
  /** The run values that hold long context entries, by the digest of their text. */
  longValues?: Entries;
  /** A paced lap does not start before this. */
  notBefore?: number;
  cancel?: CancelInput & { outside: boolean };
  /** A cancel came when it had ended, and so reaches only the commands that it did not wait for. */
  cancelledAfterEnd?: true;
  /** How many turns it has taken. */
  turns: number;
  /** The run's state after its last turn, copied here so that the API answers without Temporal. */
  context: Entries;
  waitingFor: Waiting[];
  /** Log positions that its variables point at. */
  held: number[];
  /** The actions whose results it awaits, or that it is about to retry. */
  heldActions?: string[];
  /** From where its waits may still read the log. */
  lookBack?: LookBackMarks;
  outcome?: Outcome;
}

/** `WITHDRAWN` is an action that no pack will be offered, and whose result no run awaits. */
export type ActionState = 'NEW' | 'PENDING' | 'SUCCESS' | 'FATAL' | 'WITHDRAWN';

/** Where a secret's value belongs in an input's text. The range holds a readable placeholder. */
export interface SecretSlot {
  name: string;
  start: number;
  end: number;
}

export interface RenderedCommand {
  packName: string;
  name: string;
  packLabels: Entries;
  /** JSON text. */
  input: string;
  secrets?: SecretSlot[];
}

export interface ActionRecord extends RenderedCommand {
  id: string;
  runId: string;
  flow: string;
  stepId: string;
  /** The number of the run's wait for the result; absent with `wait: false`. */
  wait?: number;
  attempt: number;
  context: Entries;
  /** Every state so far; the last is the current one. */
  states: { value: ActionState; time: number }[];
  /** The run's clock when it sent the command. Packs take actions in this order. */
  cause: Moment;
  /** From this time on no pack is handed it. */
  deadline?: number;
  /** The log position of the run's `Event` when it sent the command. */
  trigger?: number;
  /** The log position of the result. */
  result?: number;
  /** `result` is only its time-out, so the pack's own may still come. */
  timedOut?: true;
  /** An `undo` or a `finally` sent it. Only a forced cancel withdraws it. */
  isCleanUp?: true;
  /** The context's long entries, each with the name of the run value that has its text. */
  longContext?: Entries;
  /** The run values that no later action needs. */
  supersedes?: string[];
  lineage: Lineage;
}

export interface WaitRecord {
  runId: string;
  flow: string;
  wait: number;
  line: number;
  pattern: EventPattern;
  /** `pattern.match`, rendered. */
  match: Entries;
  /** The run's variables when the wait began. */
  scope: Scope;
  from: Moment;
  /** Its test has failed on some event, and the run's history says so. */
  hasFailed?: true;
  /** What a fitting event is looked up by. Absent once the wait has its event: it reports one at a time. */
  key?: string;
}

export interface LapRecord {
  origin: string;
  count: number;
  /** When the latest paced lap starts. */
  pacedAt: number;
}

/** The payload paths, sorted, that some `catch` matches events of one name on. */
export interface WaitShape {
  packName: string;
  name: string;
  paths: string[];
}

export interface DatastoreItem {
  key: string;
  description: string;
  contentType: string;
  value: Uint8Array;
  /** From this time on it counts as absent. */
  expiresAt?: number;
}
