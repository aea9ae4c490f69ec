import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../logging';
import type { RunClient } from '../temporal/run-client';
import type { Router } from './router';

const SWEEP_INTERVAL_MS = 2000;
const RUNS_PER_SWEEP = 10;
/** Temporal's listings follow its workflows with a delay, and its clock is not ours. */
const LISTING_LAG_MS = 30_000;

/** Ends the runs whose workflow was terminated in Temporal, or is missing there. No workflow code can report that. */
export class Reconciler {
  private listedUntil = Date.now();
  private checkedSeq = 0;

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

  async sweepUntil(stopping: AbortSignal): Promise<void> {
    const note = (err: unknown): void =>
      this.logger.debug({ err }, 'Could not compare the runs with Temporal');
    while (await sleep(SWEEP_INTERVAL_MS, true, { signal: stopping }).catch(() => false)) {
      await this.checkTerminated(stopping).catch(note);
      await this.checkNextRuns(stopping).catch(note);
    }
  }

  /** Finds a termination within seconds, however many runs there are. */
  private async checkTerminated(stopping: AbortSignal): Promise<void> {
    const now = Date.now();
    for await (const runId of this.workflows.terminatedSince(this.listedUntil - LISTING_LAG_MS)) {
      if (stopping.aborted) return;
      const run = await this.router.store.deliveries.getRun(runId);
      if (run && !run.outcome) await this.check(runId);
    }
    this.listedUntil = now;
  }

  /** Goes round all running runs, a few at a time, for what no listing shows. */
  private async checkNextRuns(stopping: AbortSignal): Promise<void> {
    const runs = await this.router.store.deliveries.startedRuns(this.checkedSeq, RUNS_PER_SWEEP);
    this.checkedSeq = runs.length < RUNS_PER_SWEEP ? 0 : (runs.at(-1)?.seq ?? 0);
    for (const { run } of runs) if (!stopping.aborted) await this.check(run.id);
  }
}
