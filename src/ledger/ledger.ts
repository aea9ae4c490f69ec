import type { Delivery, Input } from '../engine/input';
import type { Moment } from '../engine/moment';
import type { Admission } from './admission';
import type { Items } from './items';
import type { Questions } from './questions';
import type { ActionRecord, EventNote, LapRecord, LogEntry, RunRecord, WaitRecord } from './records';
import type { HistoryEntry } from '../engine/run';

/**
 * Everything that runs share, as seen by the one holder of the log's lock. All that is done through one
 * ledger is kept or dropped together. The store implements it on a SQL transaction.
 */
export interface Ledger {
  readonly log: Log;
  readonly runs: Runs;
  readonly actions: Actions;
  readonly waits: Waits;
  readonly outbox: Outbox;
  readonly laps: Laps;
  readonly questions: Questions;
  readonly items: Items;
  readonly admission: Admission;
}

export interface Topic {
  packName: string;
  name: string;
}

export interface LogPage {
  entries: LogEntry[];
  /** No later entry has this topic. */
  last: boolean;
}

export interface Log {
  /** The last position, and the time that the next entry would get. */
  readonly head: Moment;
  /** Promises that no later entry gets an earlier time than this, or than `head`'s. */
  raiseClock(time: number): void;
  /** Gives a position to something that is recorded elsewhere, such as a cancel. */
  reserve(): Moment;
  append(entry: Omit<LogEntry, keyof Moment>): LogEntry;
  get(position: number): Promise<LogEntry | undefined>;
  /** The next few events and results of a topic. A page that is not the last has at least one. */
  read(topic: Topic, from: Moment): Promise<LogPage>;
  note(note: EventNote): void;
}

export interface Runs {
  get(id: string): Promise<RunRecord | undefined>;
  add(run: RunRecord): Promise<void>;
  save(run: RunRecord): Promise<void>;
  /** Those that are running or queued. */
  liveChildren(id: string): Promise<RunRecord[]>;
  countLiveDescendants(rootId: string, flow: string): Promise<number>;
  record(runId: string, entry: HistoryEntry): void;
  /** JSON text too large for a run's state: its `input`, its `output`, the list of a `for`. */
  getValue(runId: string, name: string): Promise<string | undefined>;
  putValue(runId: string, name: string, json: string): Promise<void>;
  takeValue(runId: string, name: string): Promise<string | undefined>;
}

export interface Actions {
  get(id: string): Promise<ActionRecord | undefined>;
  /** `opening` says that the run sent it on starting, before it acted on any input. */
  add(action: ActionRecord, opening: boolean): Promise<void>;
  /** Keeps a change of `states` or `result`. */
  save(action: ActionRecord): Promise<void>;
  untaken(runId: string): Promise<ActionRecord[]>;
}

export interface Waits {
  get(runId: string, wait: number): Promise<WaitRecord | undefined>;
  put(wait: WaitRecord): Promise<void>;
  find(keys: string[]): Promise<WaitRecord[]>;
  /** Without `wait`, all of the run's. */
  remove(runId: string, wait?: number): Promise<void>;
}

export interface Outbox {
  start(run: RunRecord, notBefore?: number): Promise<void>;
  send(run: Pick<RunRecord, 'id' | 'flow'>, input: Input, payload?: string): Promise<void>;
  /** Removes all that waits for a run, delivered or not, and gives its inputs in order. */
  drain(runId: string): Promise<Delivery[]>;
}

export interface Laps {
  get(origin: string): Promise<LapRecord | undefined>;
  put(lap: LapRecord): Promise<void>;
}
