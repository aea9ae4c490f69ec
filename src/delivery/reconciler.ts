import { setTimeout as sleep } from 'node:timers/promises';
import { currentTime } from '../clock';
import type { Outcome } from '../engine/run';
import type { DeliveryParts } from './delivery-parts';

const SWEEP_INTERVAL_MS = 2000;
const RUNS_PER_SWEEP = 10;
/** Temporal's listings follow its workflows with a delay, and its clock is not ours. */
const LISTING_LAG_MS = 30_000;
const LOST: Outcome = { status: 'failed', error: 'Temporal has no workflow for this run.' };

/** Ends the runs whose workflow was terminated in Temporal, or is missing there. No workflow code can report that. */
export class Reconciler {
  private listedUntil: number | undefined;
  private checkedSeq = 0;

  constructor(private readonly parts: DeliveryParts) {}

  async check(runId: string): Promise<void> {
    const { workflows, service, logger } = this.parts;
    const fate = await workflows.fateOf(runId);
    const outcome = fate === 'missing' ? await this.fateOfMissing(runId) : fate;
    // A workflow that ends by itself has ended its run first, which is then left as it is.
    const run = outcome && (await service.abortRun(runId, outcome));
    if (run) logger.warn({ runId, flow: run.flow }, outcome.error);
  }

  async sweepUntil(stopping: AbortSignal): Promise<void> {
    const { namespace, sharding, logger } = this.parts;
    const note = (err: unknown): void => logger.debug({ err }, 'Could not compare the runs with Temporal');
    while (await sleep(SWEEP_INTERVAL_MS, true, { signal: stopping }).catch(() => false)) {
      const isOwnNamespace = await namespace.check().then(() => true, note);
      if (!isOwnNamespace || !sharding.leads()) continue;
      await this.checkTerminated(stopping).catch(note);
      await this.checkNextRuns(stopping).catch(note);
    }
  }

  /** A run is lost only if its own Temporal lacks it, and no start is on its way there. */
  private async fateOfMissing(runId: string): Promise<Outcome | undefined> {
    const { namespace, service, workflows } = this.parts;
    await namespace.check();
    if (await service.store.deliveries.repeatStart(runId)) return undefined;
    return (await workflows.fateOf(runId)) === 'missing' ? LOST : undefined;
  }

  /** Finds a termination within seconds, however many runs there are, and those made while no worker ran. */
  private async checkTerminated(stopping: AbortSignal): Promise<void> {
    const { deliveries } = this.parts.service.store;
    const now = currentTime();
    const since = this.listedUntil ?? (await deliveries.startedRuns(0, 1))[0]?.run.createdAt ?? now;
    for await (const runId of this.parts.workflows.terminatedSince(since - LISTING_LAG_MS)) {
      if (stopping.aborted) return;
      const run = await deliveries.getRun(runId);
      if (run && !run.outcome) await this.check(runId);
    }
    this.listedUntil = now;
  }

  /** Goes round all running runs, a few at a time, for what no listing shows. */
  private async checkNextRuns(stopping: AbortSignal): Promise<void> {
    const runs = await this.parts.service.store.deliveries.startedRuns(this.checkedSeq, RUNS_PER_SWEEP);
    this.checkedSeq = runs.length < RUNS_PER_SWEEP ? 0 : (runs.at(-1)?.seq ?? 0);
    for (const { run } of runs) if (!stopping.aborted) await this.check(run.id);
  }
}
