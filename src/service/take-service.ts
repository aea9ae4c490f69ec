import { currentTime } from '../clock';
import type { ActionRecord } from '../ledger/records';
import type { Metrics } from '../metrics';
import { failUnsent, giveBack, isWanted, moveAction, stateOf } from '../rules';
import { MissingSecret } from '../secrets/secrets';
import { keyOf, type LogTransaction, type Offer, type StoredPack } from '../store';
import type { Masking } from './control/masking';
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

/** What one look at a pack's queue found. */
interface Look extends Omit<Offer, 'id'> {
  pack: StoredPack;
  /** `failed` is an action whose secret is missing, which got a FATAL result instead of a taker. */
  action?: TakenAction | 'failed';
}

const NOTHING = { hasMore: false, mayBeHeldBack: false };

/** Hands actions to packs. */
export class TakeService {
  private readonly waiters: TakeWaiters;
  private readonly unsubscribe: () => void;
  private readonly held = new Set<TakeOptions>();
  private closed = false;

  constructor(
    private readonly transactions: Transactions,
    private readonly masking: Masking,
    private readonly options: ServiceOptions,
    private readonly metrics: Metrics,
  ) {
    this.waiters = new TakeWaiters(options.store);
    this.unsubscribe = options.store.onCommit((changes) => this.waiters.announce(changes));
    options.store.onQueued((packs) => this.waiters.announce({ packs, drained: false }));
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
    this.waiters.close();
  }

  private async takeOrWait(packId: string, options: TakeOptions): Promise<TakenAction | undefined> {
    const { waiters } = this;
    const { signal, idempotencyKey } = options;
    const group = JSON.stringify([packId, options.command]);
    const until = performance.now() + options.waitMs;
    for (let isFirst = true; ; isFirst = false) {
      let generation = waiters.generation;
      const { pack, action, hasMore, mayBeHeldBack } =
        (isFirst ? await this.glance(packId, options) : undefined) ??
        (await this.look(packId, options, () => (generation = waiters.generation)));
      if (action === 'failed') continue;
      const waiter = { pack: keyOf(pack.name), group, idempotencyKey, isHeldBack: mayBeHeldBack };
      // There is more, or this take was woken for an action that it now leaves.
      if (hasMore || (action && mayBeHeldBack) || signal.aborted) waiters.wakeNext(waiter.pack, group);
      if (action && signal.aborted && idempotencyKey === undefined) {
        await this.transactions.run(({ ledger }) => giveBack(ledger, action.id));
        return undefined;
      }
      if (action) {
        waiters.wakeRepeats(waiter);
        return action;
      }

      const left = until - performance.now();
      if (left < 1 || signal.aborted || this.closed || !this.hold(options)) return undefined;
      if (waiters.hasMissed(waiter, generation) || (await waiters.wait(waiter, left, signal))) continue;
      this.transactions.seenPacks.note(packId);
      return undefined;
    }
  }

  /** False if too many takes are held already. */
  private hold(take: TakeOptions): boolean {
    if (this.held.size < this.options.settings.maxHeldTakes) this.metrics.holding(this.held.add(take).size);
    return this.held.has(take);
  }

  /** Settles a quiet pack's take with one query and no transaction. Undefined if it takes a proper look. */
  private async glance(packId: string, options: TakeOptions): Promise<Look | undefined> {
    const { catalog, seenPacks } = this.transactions;
    const { name: version = '' } = catalog;
    const pack = catalog.cachedPack(packId);
    if (!pack || !this.waiters.isQuiet(keyOf(pack.name))) return undefined;
    const scope = scopeOf(packId, options) ?? [];
    if (!(await this.options.store.queues.hasNothing(version, pack.name, scope))) return undefined;
    seenPacks.note(packId);
    return { pack, ...NOTHING };
  }

  /** Calls `onReading` just before the queue is read. */
  private look(packId: string, options: TakeOptions, onReading: () => void): Promise<Look> {
    const scope = scopeOf(packId, options);
    let isPrefetched = false;
    const prefetch = (ledger: LogTransaction): Promise<unknown>[] => {
      const pack = this.transactions.catalog.cachedPack(packId);
      isPrefetched = true;
      onReading();
      return [
        ...(pack ? [ledger.actions.offers.prefetch(pack, options.command, currentTime())] : []),
        ...(scope ? [ledger.idempotencyKeys.prefetch(scope)] : []),
      ];
    };
    return this.transactions.run(
      (env) => {
        if (!isPrefetched) onReading();
        return this.claim(env, packId, options);
      },
      { prefetch },
    );
  }

  private async claim(env: StoredEnvironment, packId: string, options: TakeOptions): Promise<Look> {
    const { ledger } = env;
    const pack = await this.transactions.sender(env, packId);
    if (options.signal.aborted) return { pack, ...NOTHING };
    const scope = scopeOf(packId, options);
    const earlier = scope && (await this.takenBefore(env, scope));
    // A repeat may have been woken in the place of a take that wants a new action.
    const { id, ...offer } = earlier
      ? { ...NOTHING, id: earlier.id, hasMore: true }
      : await ledger.actions.offers.next(pack, options.command, env.now());
    const action = id === undefined ? undefined : await ledger.actions.get(id);
    if (!action) return { pack, ...offer };
    if (!earlier) await moveAction(ledger, action, 'PENDING');

    try {
      const input = await this.masking.handOut(ledger, action);
      if (scope && !earlier) await ledger.idempotencyKeys.remember(scope, action.id, env.now());
      return { pack, ...offer, action: { id: action.id, command: action.name, input } };
    } catch (error) {
      if (!(error instanceof MissingSecret)) throw error;
      await failUnsent(env, pack, action, error.message);
      return { pack, ...offer, action: 'failed' };
    }
  }

  /** The action that this key took, if the pack may still have it. Otherwise the key counts as unused. */
  private async takenBefore(env: StoredEnvironment, scope: string[]): Promise<ActionRecord | undefined> {
    const { ledger } = env;
    const id = await ledger.idempotencyKeys.recall(
      scope,
      env.now() - this.options.settings.idempotencyWindowMs,
    );
    const action = id ? await ledger.actions.get(id) : undefined;
    if (!action || stateOf(action) !== 'PENDING' || (action.deadline ?? Infinity) <= env.now())
      return undefined;
    const wasAborted = (await ledger.runs.get(action.runId))?.status === 'cancelled';
    return !wasAborted && (await isWanted(ledger, action)) ? action : undefined;
  }
}

function scopeOf(packId: string, { idempotencyKey }: TakeOptions): string[] | undefined {
  return idempotencyKey === undefined ? undefined : ['take', packId, idempotencyKey];
}
