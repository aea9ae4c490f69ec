import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../logging';
import type { RunClient } from '../temporal/run-client';
import type { Router } from './router';

const SWEEP_INTERVAL_MS = 5000;
const RUNS_PER_SWEEP = 100;

/** Ends the runs whose workflow was terminated in Temporal, or is missing there. No workflow code can report that. */
export class Reconciler {
  constructor(
    private readonly router: Router,
    private readonly workflows: RunClient,
    private readonly logger: Logger,
  ) {}

  async check(runId: string): Promise<void> {
    const outcome = await this.workflows.fateOf(runId);
    // A workflow that ends by itself has ended its run first, which is then left as it is.
    const run = outcome && (await this.router.abortRun(runId, outcome));
    if (run) this.logger.warn({ runId, flow: run.flow }, outcome.error);
  }

  /** Goes round all running runs, a few at a time. */
  async sweepUntil(stopping: AbortSignal): Promise<void> {
    let afterSeq = 0;
    while (await sleep(SWEEP_INTERVAL_MS, true, { signal: stopping }).catch(() => false)) {
      try {
        const runs = await this.router.store.deliveries.startedRuns(afterSeq, RUNS_PER_SWEEP);
        afterSeq = runs.length < RUNS_PER_SWEEP ? 0 : (runs.at(-1)?.seq ?? 0);
        for (const { run } of runs) if (!stopping.aborted) await this.check(run.id);
      } catch (err) {
        this.logger.debug({ err }, 'Could not compare the runs with Temporal');
      }
    }
  }
}
