import type { QuestionRecord } from '../ledger/questions';
import type { ActionRecord, DatastoreItem, LogEntry, RunRecord } from '../ledger/records';

/** Sees what is written to a ledger in memory, as it is written. It must change nothing. */
export interface LedgerObserver {
  entry?(entry: LogEntry): void;
  /** Each time that it is saved. */
  run?(run: RunRecord): void;
  /** When it is queued. */
  action?(action: ActionRecord): void;
  /** When it is asked. */
  question?(question: QuestionRecord): void;
  item?(key: string, item: DatastoreItem | undefined): void;
}
