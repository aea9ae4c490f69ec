import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import {
  type BeforeApplicationShutdown,
  Inject,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { currentTime } from '../../clock';
import type { Logger } from '../../logging';
import type { Settings } from '../../settings';
import { Store } from '../../store';
import { Background } from '../background';
import { LOGGER, SETTINGS } from '../parts.module';
import { causeOf, termsOf } from './terms';

/** Most runs have ended by then, and are indexed only once. */
const EVERY_MS = 5000;
const LONGEST_CATCH_UP_MS = 2000;
/** Enough for the newest runs. A console that polls during a long backlog would otherwise leave traffic no time. */
const BRIEF_CATCH_UP_MS = 100;
const BUSY_PAUSE_MS = 20;
const PRUNE_EVERY_MS = 3_600_000;

/** Keeps the index of runs up to date, in the background and before each read of it. */
@Injectable()
export class Indexer implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly background: Background;
  private batch: Promise<boolean> | undefined;
  private isFarBehind = false;
  private prunedAt = performance.now();

  constructor(
    private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) logger: Logger,
  ) {
    const work = (stopping: AbortSignal): Promise<void> => this.work(stopping);
    this.background = new Background({ purpose: 'index runs', everyMs: EVERY_MS, logger, work });
  }

  onApplicationBootstrap(): void {
    this.background.start();
  }

  beforeApplicationShutdown(): Promise<void> {
    return this.background.stop();
  }

  /** Indexes all that was committed before the call. False if that is too much to wait for. */
  async catchUp(): Promise<boolean> {
    const patience = AbortSignal.timeout(this.isFarBehind ? BRIEF_CATCH_UP_MS : LONGEST_CATCH_UP_MS);
    const isComplete = await this.advance(patience, () => setImmediate());
    this.isFarBehind = !isComplete;
    return isComplete;
  }

  private async work(stopping: AbortSignal): Promise<void> {
    // However much there is to do, traffic has at least half of the time.
    await this.advance(stopping, sleep);
    this.isFarBehind = false;
    const { retentionMs } = this.settings;
    if (stopping.aborted || performance.now() - this.prunedAt < Math.min(retentionMs, PRUNE_EVERY_MS)) return;
    this.prunedAt = performance.now();
    await this.store.operating.prune(currentTime() - retentionMs, currentTime());
  }

  private async advance(stopping: AbortSignal, rest: (workedMs: number) => Promise<void>): Promise<boolean> {
    const { index } = this.store.operating;
    let upTo = await index.latestChange();
    while (upTo !== undefined && !stopping.aborted) {
      const began = performance.now();
      this.batch ??= index
        .advance(upTo, { termsOf, causeOf }, currentTime())
        .finally(() => (this.batch = undefined));
      if (!(await this.batch)) await sleep(BUSY_PAUSE_MS);
      upTo = await index.latestChange(upTo);
      if (upTo !== undefined) await rest(performance.now() - began);
    }
    return upTo === undefined;
  }
}
