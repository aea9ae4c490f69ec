import type { Ledger } from '../ledger/ledger';
import type { ActionRecord, ActionState, RunRecord } from '../ledger/records';

export function stateOf({ states }: ActionRecord): ActionState {
  return states.at(-1)?.value ?? 'NEW';
}

export async function moveAction(
  { actions, log }: Ledger,
  action: ActionRecord,
  value: ActionState,
): Promise<void> {
  action.states.push({ value, time: log.head.time });
  await actions.save(action);
}

/** Only a cancel from outside reaches the commands that their run did not wait for. */
export function isCancelled(
  { cancel }: RunRecord,
  action: Pick<ActionRecord, 'wait' | 'isCleanUp'>,
): boolean {
  return cancel !== undefined && reaches(cancel, action);
}

type Reach = { outside: boolean; force?: boolean };

function reaches({ outside, force }: Reach, action: Pick<ActionRecord, 'wait' | 'isCleanUp'>): boolean {
  return (outside || action.wait !== undefined) && (force === true || !action.isCleanUp);
}

export async function withdrawAction(ledger: Ledger, id: string): Promise<void> {
  const action = await ledger.actions.get(id);
  if (action && stateOf(action) === 'NEW') await moveAction(ledger, action, 'WITHDRAWN');
}

export async function withdrawActionsOf(ledger: Ledger, runId: string, reach: Reach): Promise<void> {
  for (const action of await ledger.actions.untaken(runId)) {
    if (reaches(reach, action)) await moveAction(ledger, action, 'WITHDRAWN');
  }
}

/** Undoes a take whose answer nobody was there to receive. */
export async function giveBack(ledger: Ledger, id: string): Promise<void> {
  const action = await ledger.actions.get(id);
  if (!action || stateOf(action) !== 'PENDING') return;
  action.states.pop();
  // While it was taken, nothing could withdraw it.
  if (await isWanted(ledger, action)) await ledger.actions.save(action);
  else await moveAction(ledger, action, 'WITHDRAWN');
}

/** Whether its run still wants it carried out. */
export async function isWanted({ runs }: Ledger, action: ActionRecord): Promise<boolean> {
  const run = await runs.get(action.runId);
  if (!run || run.cancelledAfterEnd || isCancelled(run, action)) return false;
  return action.wait === undefined || run.heldActions?.includes(action.id) === true;
}
