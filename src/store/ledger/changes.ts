import type { Delivery } from '../../engine/input';
import type { RunRecord } from '../../ledger/records';

export interface DueInput {
  runId: string;
  delivery: Delivery;
}

/** What a commit may have made ready for others. */
export interface Changes {
  /** The outbox has rows that the relay must look up. */
  outbox: boolean;
  /** New rows that can be signalled as they are. Other processes hear only `outbox`. */
  inputs?: DueInput[];
  /** Runs have taken rows out of the outbox, which makes room for starts, and may let later actions go. */
  drained: boolean;
  /** The key of a pack's name, once for each action that it can now take. */
  packs: string[];
}

/** What a commit did. Only the process that made it hears this much. */
export interface OwnChanges extends Changes {
  inputs: DueInput[];
  /** The earliest alarm that it set. */
  alarm?: number;
  accepted: { event: number; result: number };
  started: RunRecord[];
  ended: RunRecord[];
}
