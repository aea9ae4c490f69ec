import type { Moment } from '../engine/moment';
import type { LogPage, Topic } from './ledger';
import type { ActionRecord, DatastoreItem, LogEntry, RunRecord } from './records';

/** What really happened, as far as it is kept. Reading it holds nothing up. */
export interface History {
  /** The next few events and results of a topic. */
  events(topic: Topic, from: Moment): Promise<LogPage>;
  /** The next few runs of a flow that began from `since` on, without those that were chained. */
  runs(flow: string, since: number, after?: number): Promise<{ runs: PastRun[]; next?: number }>;
  item(key: string): Promise<DatastoreItem | undefined>;
}

export interface PastRun {
  run: RunRecord;
  /** Only if it was started by hand, or by an event that Catchflow itself logged. */
  trigger?: LogEntry;
  /** JSON text. Only if it was started by hand. */
  input?: string;
  /** In the order sent. */
  commands: PastCommand[];
  children: PastRun[];
}

export interface PastCommand extends Pick<
  ActionRecord,
  'packName' | 'name' | 'stepId' | 'input' | 'deadline'
> {
  /** The run's clock when it sent the command, and when a worker got round to queueing it. */
  sentAt: number;
  queuedAt: number;
  /** The pack's own. Absent if it never answered. */
  result?: LogEntry;
}
