import { formatDuration } from '../../engine/duration';
import type { RunRecord } from '../../ledger/records';
import { moveAction, stateOf } from '../actions';
import { releaseContext } from '../turns/action-context';
import { cancelRun } from './ending';
import type { RuleEnvironment } from '../environment';

/**
 * Deals with a live run's action that was queued longer ago than the retention time, and tells whether the run still
 * needs it. A script may wait for ever. A step flow has no time-outs, so this is where its wait ends.
 */
export async function expireAction(
  env: RuleEnvironment,
  run: RunRecord,
  id: string,
  retentionMs: number,
): Promise<{ needed: boolean }> {
  const { ledger } = env;
  if (!run.heldActions?.includes(id)) {
    await releaseContext(ledger, run, id);
    return { needed: false };
  }
  const isStepFlow = (await env.version(run.versionId))?.flow.kind === 'steps';
  const action = isStepFlow ? await ledger.actions.get(id) : undefined;
  if (action && ['NEW', 'PENDING'].includes(stateOf(action))) {
    const what = stateOf(action) === 'NEW' ? 'was not taken' : 'was taken, but not answered';
    const reason =
      `Step ${action.stepId}: ${action.packName}.${action.name} (action ${id}) ${what} ` +
      `within the retention time of ${formatDuration(retentionMs)}.`;
    await moveAction(ledger, action, 'WITHDRAWN');
    await cancelRun(ledger, run, { reason, outside: true, status: 'failed' });
  }
  return { needed: true };
}
