import type { BulkAction } from '../../api/operating';
import type { RunStatus } from '../../engine/run';
import type { RunRecord } from '../../ledger/records';
import { cancelRun, Refusal, type RuleEnvironment } from '../../rules';
import { rerunRun, retryRun, whyNotRetry } from '../../rules/control';

interface Definition {
  /** The statuses that it can apply to, in the order in which it takes them. Undefined stands for any. */
  statuses?: RunStatus[];
  applies(run: RunRecord): boolean;
  /** Gives the id of the run that a worker must now see to, or throws a `Refusal`. */
  act(env: RuleEnvironment, run: RunRecord, by: string | undefined): Promise<string>;
}

export const BULK_ACTIONS: Record<BulkAction['action'], Definition> = {
  cancel: {
    // The queued go first, or each cancel would hand its concurrency key to the next, and start it.
    statuses: ['queued', 'running'],
    applies: () => true,
    async act(env, run, by) {
      if (run.outcome) throw new Refusal('conflict', `It had ended as ${run.status}.`);
      const reason = `Cancelled in bulk${by === undefined ? '' : ` by ${by}`}.`;
      await cancelRun(env.ledger, run, { reason, outside: true });
      return run.id;
    },
  },
  retry: {
    statuses: ['failed'],
    applies: (run) => whyNotRetry(run) === undefined,
    act: async (env, run, by) => (await retryRun(env, run, by)).id,
  },
  rerun: {
    applies: () => true,
    act: async (env, run, by) => (await rerunRun(env, run, by)).id,
  },
};
