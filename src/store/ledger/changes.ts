import type { RunRecord } from '../../ledger/records';

/** What a commit may have made ready for others. */
export interface Changes {
  /** The relay has something to deliver, or room to deliver more. */
  outbox: boolean;
  /** A held take may now find an action. */
  actions: boolean;
}

/** What a commit did. Only the process that made it hears this much. */
export interface OwnChanges extends Changes {
  /** Whether it queued an action. */
  queued: boolean;
  accepted: { event: number; result: number };
  started: RunRecord[];
  ended: RunRecord[];
}
