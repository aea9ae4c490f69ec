import { randomUUID } from 'node:crypto';
import { currentTime, isInTheFuture } from '../clock';
import type { Logger } from '../logging';
import type { Metrics } from '../metrics';
import { followUp, Refusal, RenderMemo, type RuleEnvironment, SlowRendering } from '../rules';
import type { Settings } from '../settings';
import { type LogTransaction, type Prefetch, setClockBack, type Store, type StoredPack } from '../store';
import type { TemplateLimits } from '../template';
import { Catalog } from './catalog';
import { SeenPacks } from './seen-packs';
import { SlowLane } from './slow-lane';

export interface ServiceOptions {
  store: Store;
  settings: Settings;
  logger: Logger;
}

export interface StoredEnvironment extends RuleEnvironment {
  ledger: LogTransaction;
  memo: RenderMemo;
}

interface RunOptions {
  prefetch?: Prefetch;
  /** Asked between the templates of a slow rendering. If it gives a reason, the template fails with that. */
  interruption?: () => Promise<string | undefined>;
}

type Warning = Parameters<RuleEnvironment['warn']>;

/** Applies the rules to the store. */
export class Transactions {
  readonly catalog: Catalog;
  readonly seenPacks: SeenPacks;
  readonly templateLimits: TemplateLimits;
  private readonly slowLane = new SlowLane();

  constructor(
    private readonly options: ServiceOptions,
    private readonly metrics: Metrics,
  ) {
    const { maxTemplateSteps, maxTemplateOutput } = options.settings;
    this.templateLimits = { steps: maxTemplateSteps, outputLength: maxTemplateOutput };
    this.catalog = new Catalog(options.store);
    this.seenPacks = new SeenPacks(options.store);
  }

  /** Resolves after the commit. `work` may be run again after a rollback, so it must change nothing but the ledger. */
  async run<Result>(
    work: (env: StoredEnvironment) => Promise<Result>,
    { prefetch, interruption }: RunOptions = {},
  ): Promise<Result> {
    const began = performance.now();
    // Every attempt gives out the same ids, or a slow template that reads one would be rendered again each time.
    const ids = { run: [], action: [] };
    let earlier: RenderMemo | undefined;
    let memo: RenderMemo | undefined;
    for (;;) {
      try {
        const { result, warnings } = await this.options.store.write((ledger) => {
          memo = new RenderMemo(earlier);
          return this.attempt(work, { ledger, memo, newId: repeating(ids) });
        }, prefetch);
        for (const [message, about] of warnings) this.options.logger.warn(about, message);
        if (result instanceof Refusal) throw result;
        return result;
      } catch (error) {
        if (!(error instanceof SlowRendering)) throw error;
        await this.slowLane.finish(error, began, interruption);
        earlier = memo;
      }
    }
  }

  /** The pack that makes a request, which counts as having been seen. */
  async sender({ ledger }: StoredEnvironment, id: string): Promise<StoredPack> {
    const pack = await this.catalog.pack(id, ledger);
    if (!pack) {
      throw new Refusal(
        'unknown-pack',
        `There is no pack ${JSON.stringify(id)}. Register it with POST /v1/packs.`,
      );
    }
    this.seenPacks.note(id);
    return pack;
  }

  private async resetClock(ledger: LogTransaction): Promise<void> {
    // Until this process knows the shared clock, its own may be the one that is wrong.
    if (!this.options.store.peers.knowsClock) return;
    const [from, to] = [ledger.log.head.time, currentTime()];
    await setClockBack(ledger, to);
    this.options.logger.warn(
      { from: new Date(from).toISOString(), to: new Date(to).toISOString() },
      'The log was ahead of the clock, and is set back. Events since then get the present time, and timers begun since then start over',
    );
  }

  private async attempt<Result>(
    work: (env: StoredEnvironment) => Promise<Result>,
    { ledger, memo, newId }: Pick<StoredEnvironment, 'ledger' | 'memo' | 'newId'>,
  ): Promise<{ result: Result | Refusal; warnings: Warning[] }> {
    const { catalog } = this;
    await catalog.refresh(ledger);
    const warnings: Warning[] = [];
    if (isInTheFuture(ledger.log.head.time)) await this.resetClock(ledger);
    const env: StoredEnvironment = {
      ledger,
      memo,
      newId,
      warn: (...warning) => warnings.push(warning),
      limits: this.options.settings,
      flows: catalog.flows,
      version: (id) => catalog.version(id, ledger),
      item: (key) => catalog.item(key, ledger),
      now: () => ledger.log.head.time,
      random: Math.random,
      templateLimits: this.templateLimits,
      templateFailed: () => this.metrics.templateFailed(),
    };
    try {
      const result = await work(env);
      await followUp(env);
      return { result, warnings };
    } catch (error) {
      // A refusal has changed nothing, so the writes that share its commit need not be rolled back.
      if (error instanceof Refusal) return { result: error, warnings };
      throw error;
    }
  }
}

function repeating(ids: Record<'run' | 'action', string[]>): RuleEnvironment['newId'] {
  const given = { run: 0, action: 0 };
  return (of) => (ids[of][given[of]++] ??= uniqueId());
}

/** The time, then 48 random bits. Ids that rise keep the indexes compact. */
function uniqueId(): string {
  return `${Date.now().toString(36)}${randomUUID().slice(-12)}`;
}
