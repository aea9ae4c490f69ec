import type { Changes, Store } from '../store';

/** An action can become due with no commit to announce it, and another process's announcement can be lost. */
const POLL_MS = 500;
/** A pack for which nothing was announced for this long is quiet. */
const QUIET_MS = 5000;

export interface Waiter {
  /** The key of the pack's name. */
  pack: string;
  /** Takes of one group would get the same action. */
  group: string;
  idempotencyKey: string | undefined;
  /** It left an action that was waiting for an earlier run, which any turn may free. */
  isHeldBack: boolean;
}

type Sleeper = Waiter & { wake(): void };

/**
 * The takes that are held open. An action wakes one take of each group of its own pack, so it costs one look however
 * many wait for it, and a pack with no work costs nothing.
 */
export class TakeWaiters {
  /** Counts announcements. A take notes it before it looks, to learn whether it has missed one since. */
  generation = 0;
  private readonly announced = new Map<string, { generation: number; at: number }>();
  private drainedIn = 0;
  private readonly byPack = new Map<string, Map<string, Set<Sleeper>>>();
  private readonly heldBack = new Set<Sleeper>();
  private readonly timer = setInterval(() => void this.poll(), POLL_MS).unref();
  private isPolling = false;

  constructor(private readonly store: Store) {}

  /** False if no take was waiting. */
  announce({ packs, drained }: Pick<Changes, 'packs' | 'drained'>): boolean {
    const generation = ++this.generation;
    if (drained) {
      this.drainedIn = generation;
      for (const { pack, group } of new Map([...this.heldBack].map((each) => [each.group, each])).values()) {
        this.wakeNext(pack, group);
      }
    }
    let woke = false;
    for (const pack of packs) {
      this.announced.set(pack, { generation, at: performance.now() });
      for (const group of [...(this.byPack.get(pack)?.keys() ?? [])])
        woke = this.wakeNext(pack, group) || woke;
    }
    return woke;
  }

  isQuiet(pack: string): boolean {
    return !this.announced.has(pack);
  }

  hasMissed({ pack, isHeldBack }: Waiter, generation: number): boolean {
    return (
      (this.announced.get(pack)?.generation ?? 0) > generation || (isHeldBack && this.drainedIn > generation)
    );
  }

  wakeNext(pack: string, group: string): boolean {
    const [first] = this.byPack.get(pack)?.get(group) ?? [];
    first?.wake();
    return first !== undefined;
  }

  /** A pack that has given up on a connection repeats its take, and the first may still be held. */
  wakeRepeats({ pack, group, idempotencyKey }: Waiter): void {
    if (idempotencyKey === undefined) return;
    for (const sleeper of this.byPack.get(pack)?.get(group) ?? []) {
      if (sleeper.idempotencyKey === idempotencyKey) sleeper.wake();
    }
  }

  /** True when it is this take's turn to look again. False when its time is up, or it is abandoned. */
  wait(waiter: Waiter, milliseconds: number, signal: AbortSignal): Promise<boolean> {
    const { pack, group } = waiter;
    const groups = this.byPack.get(pack) ?? new Map<string, Set<Sleeper>>();
    const sleepers = groups.get(group) ?? new Set();
    return new Promise((resolve) => {
      const end = (isWoken: boolean): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', giveUp);
        sleepers.delete(sleeper);
        this.heldBack.delete(sleeper);
        if (sleepers.size === 0) groups.delete(group);
        if (groups.size === 0) this.byPack.delete(pack);
        resolve(isWoken);
      };
      const giveUp = (): void => end(false);
      const sleeper = { ...waiter, wake: () => end(true) };
      const timer = setTimeout(giveUp, milliseconds);
      signal.addEventListener('abort', giveUp);
      this.byPack.set(pack, groups.set(group, sleepers.add(sleeper)));
      if (waiter.isHeldBack) this.heldBack.add(sleeper);
    });
  }

  close(): void {
    clearInterval(this.timer);
    for (const groups of this.byPack.values()) {
      for (const sleepers of groups.values()) for (const sleeper of sleepers) sleeper.wake();
    }
  }

  /** One query serves all packs. */
  private async poll(): Promise<void> {
    for (const [pack, { at }] of this.announced)
      if (performance.now() - at > QUIET_MS) this.announced.delete(pack);
    if (this.byPack.size === 0 || this.isPolling) return;
    this.isPolling = true;
    const packs = await this.store.queues.packsWithActions().catch(() => []);
    this.isPolling = false;
    this.announce({ packs, drained: false });
  }
}
