import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BeforeApplicationShutdown,
  Inject,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { currentTime } from '../../clock';
import type { Logger } from '../../logging';
import { Refusal, RunService } from '../../service';
import { Store } from '../../store';
import type { StoredBulk } from '../../store/operating';
import { Background } from '../background';
import { LOGGER } from '../parts.module';
import { BULK_ACTIONS } from './bulk-actions';

/** So many runs at most wait for a worker on a bulk action's account, and other flows' runs behind those. */
const WINDOW = 16;
/** With no worker it still goes on, a window at a time: a cancel withdraws commands without one. */
const LONGEST_WAIT_MS = 1000;
const POLL_MS = 20;
const EVERY_MS = 5000;
const MOST_SKIPS_SHOWN = 20;

/**
 * Carries out bulk actions. Each step acts on a few runs and moves the action's mark past them in one commit, so no
 * crash and no second gateway can make it act twice on a run, or miss one.
 */
@Injectable()
export class BulkRunner implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly background: Background;

  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const work = (stopping: AbortSignal): Promise<void> => this.work(stopping);
    this.background = new Background({ purpose: 'carry out a bulk action', everyMs: EVERY_MS, logger, work });
  }

  onApplicationBootstrap(): void {
    this.background.start();
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.background.stop();
  }

  wake(): void {
    this.background.wake();
  }

  /** Those under way take turns, so an urgent cancel does not wait behind a long rerun. */
  private async work(stopping: AbortSignal): Promise<void> {
    const { bulk } = this.store.operating;
    const runIds = new Map<number, string[]>();
    let awaited: string[] = [];
    for (let running = await bulk.running(); running.length > 0; running = await bulk.running()) {
      for (const id of running) {
        if (stopping.aborted) return;
        const ids = runIds.get(id) ?? (await bulk.runIds(id));
        runIds.set(id, ids);
        const began = performance.now();
        awaited.push(...(await this.step(id, ids, WINDOW - awaited.length)));
        await sleep(performance.now() - began);
        awaited = await this.untilHalfTakenIn(awaited);
      }
    }
  }

  /** Gives the runs that now have something for a worker to do. */
  private async step(id: number, runIds: string[], size: number): Promise<string[]> {
    const repository = this.store.operating.bulk;
    const { ended, touched } = await this.service.transactions.run(async (env) => {
      const touched: string[] = [];
      const bulk = await repository.get(id, env.ledger);
      if (!bulk || bulk.endedAt !== undefined) return { touched };
      const mark = bulk.done + bulk.skipped;
      for (const runId of runIds.slice(mark, mark + size)) {
        try {
          const run = await env.ledger.runs.get(runId);
          if (!run) throw new Refusal('unknown-run', 'It is no longer kept.');
          touched.push(await BULK_ACTIONS[bulk.action].act(env, run, bulk.by));
          bulk.done++;
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          skip(bulk, runId, error.message);
        }
      }
      if (mark + size >= bulk.count) bulk.endedAt = env.now();
      await repository.save(bulk, env.ledger);
      return { touched, ended: bulk.endedAt === undefined ? undefined : bulk };
    });
    if (ended) {
      const { action, done, skipped } = ended;
      this.logger.info({ bulkAction: id, action, done, skipped }, 'A bulk action has ended');
    }
    return touched;
  }

  private async untilHalfTakenIn(runIds: string[]): Promise<string[]> {
    let awaited = runIds;
    const until = performance.now() + LONGEST_WAIT_MS;
    while (performance.now() < until) {
      awaited = await this.store.operating.bulk.awaitingWorker(awaited, currentTime());
      if (awaited.length <= WINDOW / 2) return awaited;
      await sleep(POLL_MS);
    }
    return [];
  }
}

function skip(bulk: StoredBulk, runId: string, reason: string): void {
  bulk.skipped++;
  if (bulk.skips.length < MOST_SKIPS_SHOWN) bulk.skips.push({ runId, reason });
}
