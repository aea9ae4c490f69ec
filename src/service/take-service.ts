import type { Metrics } from '../metrics';
import { failUnsent, giveBack, moveAction } from '../rules';
import { MissingSecret, type Secrets } from '../secrets/secrets';
import { TakeWaiters } from './take-waiters';
import type { ServiceOptions, StoredEnvironment, Transactions } from './transactions';

export interface TakeOptions {
  command?: string;
  waitMs: number;
  idempotencyKey?: string;
  /** Aborted when the taker hangs up. */
  signal: AbortSignal;
}

export interface TakenAction {
  id: string;
  command: string;
  /** JSON text, with its secrets filled in. */
  input: string;
}

/** Hands actions to packs. */
export class TakeService {
  private readonly queue = new TakeWaiters();
  private readonly unsubscribe: () => void;
  private readonly held = new Set<TakeOptions>();
  private closed = false;

  constructor(
    private readonly transactions: Transactions,
    private readonly secrets: Secrets,
    private readonly options: ServiceOptions,
    private readonly metrics: Metrics,
  ) {
    this.unsubscribe = options.store.onCommit(({ actions }) => {
      if (actions) this.queue.announce();
    });
    options.store.onQueued(() => this.queue.announce());
  }

  async take(packId: string, options: TakeOptions): Promise<TakenAction | undefined> {
    try {
      return await this.takeOrWait(packId, options);
    } finally {
      if (this.held.delete(options)) this.metrics.holding(this.held.size);
    }
  }

  close(): void {
    this.closed = true;
    this.unsubscribe();
    this.queue.close();
  }

  private async takeOrWait(packId: string, options: TakeOptions): Promise<TakenAction | undefined> {
    const { signal, idempotencyKey } = options;
    const group = JSON.stringify([packId, options.command]);
    const until = performance.now() + options.waitMs;
    for (;;) {
      const { action, generation } = await this.transactions.run(async (env) => ({
        generation: this.queue.generation,
        action: await this.claim(env, packId, options),
      }));
      if (action === 'failed') continue;
      // There may be more, or this take was woken for an action that it now leaves.
      if (action || signal.aborted) this.queue.wakeNext(group);
      if (action && signal.aborted && idempotencyKey === undefined) {
        await this.transactions.run(({ ledger }) => giveBack(ledger, action.id));
        return undefined;
      }
      if (action) return action;

      const left = until - performance.now();
      if (left < 1 || signal.aborted || this.closed || !this.hold(options)) return undefined;
      // An action committed since the look was announced before this take could hear of it.
      if (generation === this.queue.generation) await this.queue.wait(group, left, signal);
    }
  }

  /** False if too many takes are held already. */
  private hold(take: TakeOptions): boolean {
    if (this.held.size < this.options.settings.maxHeldTakes) this.metrics.holding(this.held.add(take).size);
    return this.held.has(take);
  }

  /** An action whose secret is missing gets a FATAL result instead of a taker. */
  private async claim(
    env: StoredEnvironment,
    packId: string,
    options: TakeOptions,
  ): Promise<TakenAction | 'failed' | undefined> {
    const { command, idempotencyKey, signal } = options;
    const { ledger } = env;
    const pack = await this.transactions.sender(env, packId);
    if (signal.aborted) return undefined;
    const now = env.now();
    const scope = idempotencyKey === undefined ? undefined : ['take', packId, idempotencyKey];
    const earlier =
      scope && (await ledger.idempotencyKeys.recall(scope, now - this.options.settings.idempotencyWindowMs));
    const action = await (earlier ? ledger.actions.get(earlier) : ledger.actions.next(pack, command, now));
    if (!action) return undefined;
    if (!earlier) await moveAction(ledger, action, 'PENDING');

    try {
      const input = this.secrets.fill(action);
      if (scope && !earlier) await ledger.idempotencyKeys.remember(scope, action.id, now);
      return { id: action.id, command: action.name, input };
    } catch (error) {
      if (!(error instanceof MissingSecret)) throw error;
      await failUnsent(env, pack, action, error.message);
      // A pack keeps its key until it gets an action, so the key must not lead to this one again.
      if (scope) await ledger.idempotencyKeys.remember(scope, '', now);
      return 'failed';
    }
  }
}
