import type { Ledger } from '../ledger/ledger';
import type { LogEntry, RunRecord } from '../ledger/records';

/**
 * Work that may start, wake or cancel any run, even one whose record is being changed in memory just now. So it waits
 * until the request or turn that caused it has saved its records, and is then done in the same commit.
 */
export type FollowUp =
  | { type: 'keyFreed'; flow: string; key: string }
  | { type: 'runEnded'; run: RunRecord }
  | { type: 'emitted'; entry: LogEntry }
  | { type: 'triggerFailed'; flow: string; entry: LogEntry; error: string };

const pending = new WeakMap<Ledger, FollowUp[]>();

export function putOff(ledger: Ledger, followUp: FollowUp): void {
  const earlier = pending.get(ledger);
  if (earlier) earlier.push(followUp);
  else pending.set(ledger, [followUp]);
}

export function takeFollowUps(ledger: Ledger): FollowUp[] {
  const followUps = pending.get(ledger) ?? [];
  pending.delete(ledger);
  return followUps;
}
