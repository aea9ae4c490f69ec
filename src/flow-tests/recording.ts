import type { HistoryEntry } from '../engine/run';
import type { SeenRun } from './differences';
import type { Topic } from './flow-test';

/** What a server kept of a run and its children. Times are milliseconds since the epoch, and JSON is text. */
export interface Recording {
  run: RecordedRun;
  /** The time that was due, if a schedule started it. */
  scheduledFor?: number;
  /** The time of the first event, if a batch started it. */
  batchOpenedAt?: number;
  /** When the run was cancelled, if it cleaned up afterwards. */
  cancelledAt?: number;
  /** The trigger or its batch, and all that the runs caught or got as a result, in the order accepted. */
  events: RecordedEvent[];
  /** The inputs of commands, by action id. The audit has only the last of each step. */
  inputs: Map<string, string>;
}

export interface RecordedRun extends Pick<SeenRun, 'status' | 'result' | 'error' | 'context'> {
  id: string;
  flow: string;
  createdAt: number;
  /** Absent if an event started it. */
  input?: string;
  output?: string;
  history: HistoryEntry[];
  /** By id. */
  children: Map<string, RecordedRun>;
}

export interface RecordedEvent {
  topic: Topic;
  time: number;
  payload?: string;
  createdAt?: string;
  /** The action that it answers. */
  actionId?: string;
  /** The title of the question that it answers. */
  question?: string;
}

export function withDescendants(run: RecordedRun): RecordedRun[] {
  return [run, ...[...run.children.values()].flatMap(withDescendants)];
}

/** The entry at which a cancelled run begins to clean up. */
export function beginsCleanUp({ type, message }: HistoryEntry): boolean {
  return type === 'cleanup' && message.startsWith('Cleaning up');
}
