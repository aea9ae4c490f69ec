import type { CancelInput } from '../../engine/input';
import type { Ledger } from '../../ledger/ledger';
import { describeOutcome, NO_LONGER_AWAITED } from '../../engine/machine';
import { momentOf, type Moment } from '../../engine/moment';
import type { RunRecord } from '../../ledger/records';
import type { Outcome } from '../../engine/run';
import { withdrawActionsOf } from '../actions';
import { putOff } from '../put-off';
import { closeQuestionsOf } from '../questions';
import { isLive, reportChild, type ChildEnd } from './inputs';
import { OUTPUT } from '../rendering/variables';

interface Cancel {
  reason: string;
  /** By the API, Temporal or a `restart`, as opposed to a parent that no longer waits. */
  outside: boolean;
  status?: CancelInput['status'];
  /** Cuts all clean-up short. */
  force?: boolean;
}

/** Records a run's end, frees what it held, and tells its parent. */
export async function endRun(
  ledger: Ledger,
  run: RunRecord,
  outcome: Outcome,
  { cursor, waited }: Pick<ChildEnd, 'cursor' | 'waited'>,
): Promise<void> {
  const { queuedFor, parentWait } = run;
  const { status } = outcome;
  if (run.key !== undefined && cursor) run.freedKey = { position: ledger.log.head.position, cursor };
  freeKey(ledger, run);
  Object.assign(run, {
    status,
    outcome,
    endedAt: ledger.log.head.time,
    queuedFor: undefined,
    waitingFor: [],
    held: [],
    heldActions: undefined,
    searched: undefined,
  });
  await ledger.runs.save(run);
  await ledger.outbox.drain(run.id);
  if (queuedFor) await ledger.admission.dequeue(run.id);
  await closeQuestionsOf(ledger, run, true);
  putOff(ledger, { type: 'runEnded', run });

  const parentId = run.ancestors?.at(-1)?.id;
  if (parentId === undefined || parentWait === undefined) return;
  const parent = await ledger.runs.get(parentId);
  if (!isLive(parent)) return;
  const output = await ledger.runs.getValue(run.id, OUTPUT);
  await reportChild(ledger, parent, parentWait, { flow: run.flow, outcome, output, cursor, waited });
}

/**
 * Gives a cancel its place in the log, for the run and all its children. Their commands are withdrawn here, without a
 * worker, and so are their keys freed, unless there is clean-up to wait for. Each run then ends itself, once it has
 * acted on all that came before.
 */
export async function cancelRun(ledger: Ledger, run: RunRecord, cancel: Cancel, at?: Moment): Promise<void> {
  const { reason, outside, force, status = 'cancelled' } = cancel;
  await withdrawActionsOf(ledger, run.id, cancel);
  if (run.outcome) {
    if (outside && !run.cancelledAfterEnd) await ledger.runs.save({ ...run, cancelledAfterEnd: true });
    return;
  }
  // A paced lap need not wait for its start only to be cancelled.
  const isPaced = run.turns === 0 && run.notBefore !== undefined;
  if (run.status === 'queued' || isPaced) return abortRun(ledger, run, { status, error: reason });

  const { cancel: earlier } = run;
  const isForcing = force === true && !earlier?.force;
  const moment = momentOf(earlier && !isForcing ? earlier : (at ?? ledger.log.reserve()));
  await closeQuestionsOf(ledger, run, force === true);
  const childrenEndBy = await cancelChildren(ledger, run, cancel, moment);
  const ownEndBy = run.cleanUpMs === undefined ? undefined : moment.time + run.cleanUpMs;
  const input: CancelInput = {
    type: 'cancel',
    ...moment,
    status: earlier?.status ?? status,
    reason: earlier?.reason ?? reason,
    ...(force ? { force } : { cleanUpBy: ownEndBy ?? childrenEndBy }),
  };
  const isNews = !earlier || isForcing;
  run.cancel = { ...(isNews ? input : earlier), outside: outside || earlier?.outside === true };
  if (run.cancel.cleanUpBy === undefined) freeKey(ledger, run);
  await ledger.runs.save(run);
  if (isNews) await ledger.outbox.send(run, input);
}

/** Cancels a child whose parent no longer waits for it. */
export async function dropChild(ledger: Ledger, id: string): Promise<void> {
  const child = await ledger.runs.get(id);
  if (!isLive(child)) return;
  child.parentWait = undefined;
  await cancelRun(ledger, child, { reason: NO_LONGER_AWAITED, outside: false });
}

/** Ends a run that has no workflow to end itself with. */
export async function abortRun(
  ledger: Ledger,
  run: RunRecord,
  outcome: Outcome,
  outside = outcome.status === 'cancelled',
): Promise<void> {
  await withdrawActionsOf(ledger, run.id, { outside, force: true });
  await ledger.waits.remove(run.id);
  await cancelChildren(ledger, run, { outside, force: run.cancel?.force, cleanUpToo: true });
  ledger.runs.record(run.id, {
    type: 'ended',
    time: ledger.log.head.time,
    message: describeOutcome(outcome),
  });
  await endRun(ledger, run, outcome, { waited: outcome.status === 'cancelled' });
}

/** Gives the time by which the children that clean up will have ended, if there are any. */
async function cancelChildren(
  ledger: Ledger,
  { id }: RunRecord,
  { outside, force, cleanUpToo = force }: Pick<Cancel, 'outside' | 'force'> & { cleanUpToo?: boolean },
  at?: Moment,
): Promise<number | undefined> {
  let endBy: number | undefined;
  for (const child of (await ledger.runs.liveChildren(id)).reverse()) {
    if (child.isCleanUp && !cleanUpToo) continue;
    // A parent that was cancelled before may be waiting for this child's clean-up.
    if (!child.cancel || cleanUpToo) child.parentWait = undefined;
    await cancelRun(ledger, child, { reason: NO_LONGER_AWAITED, outside, force }, at);
    const cleanUpBy = child.outcome ? undefined : child.cancel?.cleanUpBy;
    if (cleanUpBy !== undefined) endBy = Math.max(cleanUpBy, endBy ?? 0);
  }
  return endBy;
}

function freeKey(ledger: Ledger, run: RunRecord): void {
  if (run.key !== undefined) putOff(ledger, { type: 'keyFreed', flow: run.flow, key: run.key });
  run.key = undefined;
}
