/** Some actions become due with no commit to announce it, such as one that has waited out an earlier run. */
const POLL_MS = 500;

/**
 * The takes that are held open. Those that would get the same action form a group, of which only one is woken at a
 * time, so that an action costs one query however many wait for it.
 */
export class TakeWaiters {
  /** Rises whenever there may be a new action. */
  generation = 0;
  private readonly groups = new Map<string, Set<() => void>>();
  private readonly poll = setInterval(() => this.announce(), POLL_MS).unref();

  /** False if no take was waiting. */
  announce(): boolean {
    this.generation++;
    const groups = [...this.groups.keys()];
    for (const group of groups) this.wakeNext(group);
    return groups.length > 0;
  }

  wakeNext(group: string): void {
    const [first] = this.groups.get(group) ?? [];
    first?.();
  }

  /** Resolves when it is this take's turn to look again, when its time is up, or when it is abandoned. */
  wait(group: string, milliseconds: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const waiters = this.groups.get(group) ?? new Set();
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        waiters.delete(wake);
        if (waiters.size === 0) this.groups.delete(group);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      signal.addEventListener('abort', wake);
      this.groups.set(group, waiters.add(wake));
    });
  }

  close(): void {
    clearInterval(this.poll);
    for (const waiters of this.groups.values()) for (const wake of waiters) wake();
  }
}
