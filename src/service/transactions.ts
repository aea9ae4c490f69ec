import { randomUUID } from 'node:crypto';
import type { Logger } from '../logging';
import type { Metrics } from '../metrics';
import { Refusal, type RuleEnvironment } from '../rules';
import type { Settings } from '../settings';
import type { LogTransaction, Store, StoredPack } from '../store';
import type { TemplateLimits } from '../template';
import { Catalog } from './catalog';

export interface ServiceOptions {
  store: Store;
  settings: Settings;
  logger: Logger;
}

export interface StoredEnvironment extends RuleEnvironment {
  ledger: LogTransaction;
}

/** A busy pack would otherwise cost a write for every request. */
const SEEN_PRECISION_MS = 1000;

/** Applies the rules to the store, under the log's lock. */
export class Transactions {
  readonly catalog: Catalog;
  readonly templateLimits: TemplateLimits;

  constructor(
    private readonly options: ServiceOptions,
    private readonly metrics: Metrics,
  ) {
    const { maxTemplateSteps, maxTemplateOutput } = options.settings;
    this.templateLimits = { steps: maxTemplateSteps, outputLength: maxTemplateOutput };
    this.catalog = new Catalog(options.store);
  }

  /** Resolves after the commit. `work` may be run again after a rollback, so it must change nothing but the ledger. */
  async run<Result>(work: (env: StoredEnvironment) => Promise<Result>): Promise<Result> {
    const { result, warnings } = await this.options.store.write(async (ledger) => {
      await this.catalog.refresh(ledger);
      const warnings: Parameters<RuleEnvironment['warn']>[] = [];
      const env = this.environmentOf(ledger, (...warning) => warnings.push(warning));
      try {
        return { result: await work(env), warnings };
      } catch (error) {
        // A refusal has changed nothing, so the writes that share its commit need not be rolled back.
        if (error instanceof Refusal) return { result: error, warnings };
        throw error;
      }
    });
    for (const [message, about] of warnings) this.options.logger.warn(about, message);
    if (result instanceof Refusal) throw result;
    return result;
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
    const now = Date.now();
    if (now - pack.lastSeen >= SEEN_PRECISION_MS) {
      pack.lastSeen = now;
      await this.options.store.packs.markSeen(id, now, ledger);
    }
    return pack;
  }

  private environmentOf(ledger: LogTransaction, warn: RuleEnvironment['warn']): StoredEnvironment {
    const { catalog } = this;
    return {
      ledger,
      warn,
      newId,
      limits: this.options.settings,
      flows: catalog.flows,
      version: (id) => catalog.version(id, ledger),
      item: (key) => catalog.item(key, ledger),
      now: () => ledger.log.head.time,
      random: Math.random,
      templateLimits: this.templateLimits,
      templateFailed: () => this.metrics.templateFailed(),
    };
  }
}

/** The time, then 48 random bits. Ids that rise keep the indexes compact. */
function newId(): string {
  return `${Date.now().toString(36)}${randomUUID().slice(-12)}`;
}
