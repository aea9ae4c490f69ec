import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { currentTime } from '../clock';
import type { RunRecord } from '../ledger/records';
import type { Metrics } from '../metrics';
import { expireAction, needsOf, withdrawAction } from '../rules';
import type { Settings } from '../settings';
import { type Batch, LookBacks, Retention, type Store } from '../store';
import type { StoredEnvironment, Transactions } from './transactions';

const HOUR = 3_600_000;
/** After this, Temporal will not redo the last workflow task of an ended run. If it does, it is told the outcome. */
const TURNS_KEPT_MS = HOUR;
const LONGEST_REVIEW_MS = 24 * HOUR;

interface Step {
  retention: Retention;
  env: StoredEnvironment;
  /** When the pass began. Traffic that comes later cannot keep a pass going. */
  now: number;
  cursor: number;
}

/** Applies the retention settings, in small transactions between which traffic goes on. */
export class RetentionSweeper {
  constructor(
    private readonly store: Store,
    private readonly transactions: Transactions,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
  ) {}

  async sweep(stopping: AbortSignal): Promise<void> {
    const now = currentTime();
    const lookBacks = await this.findLookBacks();
    for (const [kind, step] of Object.entries(this.steps(lookBacks))) {
      for (let next: number | undefined = 0; next !== undefined && !stopping.aborted;) {
        const cursor: number = next;
        let lockedMs = 0;
        const batch: Batch = await this.transactions.run(async (env) => {
          const began = performance.now();
          const done = await step({ retention: Retention.within(env.ledger), env, now, cursor });
          lockedMs = performance.now() - began;
          return done;
        });
        this.metrics.removed(kind, batch.removed);
        ({ next } = batch);
        // However much is due, traffic has the lock at least half of the time.
        if (next !== undefined) await sleep(lockedMs);
      }
    }
  }

  /** In this order, each step lets go of what a later one removes. */
  private steps(lookBacks: LookBacks): Record<string, (step: Step) => Promise<Batch>> {
    const { retentionMs, eventRetentionMs, idempotencyWindowMs } = this.settings;
    return {
      actions: (step) => this.sweepActions(step),
      history: ({ retention, now }) => retention.removeHistory(now - retentionMs),
      turns: ({ retention, now }) => retention.removeTurns(now - Math.min(retentionMs, TURNS_KEPT_MS)),
      runs: ({ retention, now }) => retention.removeRuns(now - retentionMs),
      events: (step) => this.sweepEvents(step, lookBacks),
      flow_versions: ({ retention, now }) => retention.removeFlowVersions(now - eventRetentionMs),
      idempotency_keys: ({ retention, now }) => retention.removeIdempotencyKeys(now - idempotencyWindowMs),
      laps: ({ retention, now }) => retention.removeLaps(now - retentionMs),
    };
  }

  private async findLookBacks(): Promise<LookBacks> {
    const flows = await this.transactions.run((env) => Promise.resolve(env.flows));
    const lookBacks = new LookBacks();
    for await (const page of this.store.runningRuns()) {
      for (const { run, hasInputs } of page) {
        const version = await this.transactions.catalog.version(run.versionId);
        for (const need of version ? needsOf(run, version.flow, flows, hasInputs) : []) {
          lookBacks.add(need.topic, need.position, need.time);
        }
      }
      // SQLite answers without yielding.
      await setImmediate();
    }
    return lookBacks;
  }

  private async sweepActions({ retention, env, now, cursor }: Step): Promise<Batch> {
    const { ledger } = env;
    const overdue = await retention.overdueActions(now);
    for (const id of overdue.ids) await withdrawAction(ledger, id);
    if (overdue.next !== undefined) return { removed: 0, next: cursor };

    const { retentionMs } = this.settings;
    const { old, next } = await retention.actionsQueuedBefore(now - retentionMs, cursor);
    const expired: string[] = [];
    let run: RunRecord | undefined;
    for (const { id, liveRunId, updatedAt } of old) {
      if (run?.id !== liveRunId) run = liveRunId === undefined ? undefined : await ledger.runs.get(liveRunId);
      const needed = run && (await expireAction(env, run, id, retentionMs)).needed;
      if (!needed && updatedAt < now - retentionMs) expired.push(id);
    }
    await retention.removeActions(expired);
    return { removed: expired.length, next };
  }

  private async sweepEvents({ retention: { events }, now }: Step, lookBacks: LookBacks): Promise<Batch> {
    const { retentionMs, eventRetentionMs } = this.settings;
    const reviews = {
      heldByRun: now + Math.min(eventRetentionMs, LONGEST_REVIEW_MS),
      heldByAction: now + retentionMs,
      lookBacks,
    };
    const released = await events.removeReleased(now, reviews);
    if (released.next !== undefined) return released;
    const { removed, next } = await events.removeExpired(now - eventRetentionMs, reviews);
    return { removed: released.removed + removed, next };
  }
}
