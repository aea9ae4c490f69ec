import type { CancelInput } from '../../engine/input';
import type { Ledger } from '../../ledger/ledger';
import { describeOutcome, NO_LONGER_AWAITED } from '../../engine/machine';
import { momentOf, type Moment } from '../../engine/moment';
import type { RunRecord } from '../../ledger/records';
import type { Outcome } from '../../engine/run';
import { withdrawActionsOf } from '../actions';
import { isLive, reportChild, type ChildEnd } from './inputs';
import { OUTPUT } from '../rendering/variables';

interface Cancel {
  reason: string;
  /** By the API, Temporal or a `restart`, as opposed to a parent that no longer waits. */
  outside: boolean;
  status?: CancelInput['status'];
}

/** Records a run's end, frees what it held, and tells its parent. */
export async function endRun(
  ledger: Ledger,
  run: RunRecord,
  outcome: Outcome,
  { cursor, waited }: Pick<ChildEnd, 'cursor' | 'waited'>,
): Promise<void> {
  const { key, parentWait } = run;
  const { status } = outcome;
  Object.assign(run, {
    status,
    outcome,
    endedAt: ledger.log.head.time,
    key: undefined,
    waitingFor: [],
    held: [],
    heldActions: undefined,
  });
  await ledger.runs.save(run);
  await ledger.outbox.drain(run.id);
  await passKeyOn(ledger, run.flow, key);

  const parentId = run.ancestors?.at(-1)?.id;
  if (parentId === undefined || parentWait === undefined) return;
  const parent = await ledger.runs.get(parentId);
  if (!isLive(parent)) return;
  const output = await ledger.runs.getValue(run.id, OUTPUT);
  await reportChild(ledger, parent, parentWait, { flow: run.flow, outcome, output, cursor, waited });
}

/**
 * Gives a cancel its place in the log, for the run and all its children. Their commands are withdrawn and their
 * keys freed here, without a worker. Each run then ends itself, once it has acted on all that came before.
 */
export async function cancelRun(ledger: Ledger, run: RunRecord, cancel: Cancel, at?: Moment): Promise<void> {
  const { reason, outside, status = 'cancelled' } = cancel;
  await withdrawActionsOf(ledger, run.id, outside);
  if (run.outcome) return;
  // A paced lap need not wait for its start only to be cancelled.
  const isPaced = run.turns === 0 && run.notBefore !== undefined;
  if (run.status === 'queued' || isPaced) return abortRun(ledger, run, { status, error: reason });

  const { key, cancel: earlier } = run;
  const input: CancelInput = earlier ?? {
    type: 'cancel',
    ...momentOf(at ?? ledger.log.reserve()),
    status,
    reason,
  };
  run.cancel = { ...input, outside: outside || earlier?.outside === true };
  run.key = undefined;
  await ledger.runs.save(run);
  if (!earlier) await ledger.outbox.send(run, input);
  await cancelChildren(ledger, run, outside, input);
  await passKeyOn(ledger, run.flow, key);
}

/** Cancels a child whose parent no longer waits for it. */
export async function dropChild(ledger: Ledger, id: string, outside = false, at?: Moment): Promise<void> {
  const child = await ledger.runs.get(id);
  if (!isLive(child)) return;
  child.parentWait = undefined;
  await cancelRun(ledger, child, { reason: NO_LONGER_AWAITED, outside }, at);
}

/** Ends a run that has no workflow to end itself with. */
export async function abortRun(
  ledger: Ledger,
  run: RunRecord,
  outcome: Outcome,
  outside = outcome.status === 'cancelled',
): Promise<void> {
  await withdrawActionsOf(ledger, run.id, outside);
  await ledger.waits.remove(run.id);
  await cancelChildren(ledger, run, outside);
  ledger.runs.record(run.id, {
    type: 'ended',
    time: ledger.log.head.time,
    message: describeOutcome(outcome),
  });
  await endRun(ledger, run, outcome, { waited: outcome.status === 'cancelled' });
}

async function cancelChildren(
  ledger: Ledger,
  { id }: RunRecord,
  outside: boolean,
  at?: Moment,
): Promise<void> {
  // The youngest first, so that a key does not pass to a sibling that is about to be cancelled.
  for (const child of (await ledger.runs.liveChildren(id)).reverse())
    await dropChild(ledger, child.id, outside, at);
}

/** Starts the oldest run that queues for a key, if no run holds it. */
async function passKeyOn(ledger: Ledger, flow: string, key: string | undefined): Promise<void> {
  if (key === undefined) return;
  const next = await ledger.runs.withKey(flow, key, 'queued');
  if (!next || (await ledger.runs.withKey(flow, key, 'running'))) return;
  const turn = ledger.log.reserve();
  next.status = 'running';
  next.seed = {
    ...next.seed,
    cursor: turn,
    clock: { ...turn, time: Math.max(turn.time, next.notBefore ?? 0) },
  };
  await ledger.runs.save(next);
  await ledger.outbox.start(next, next.notBefore);
}
