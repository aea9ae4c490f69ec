import type { Registration } from './registration';

/** The server forgets that a pack is down unless it is told again, since the copy that said so may be gone. */
const DOWN_EVERY_MS = 60_000;
/** The server shows a pack as live for ten minutes after it was last heard, and one without commands makes no takes. */
const IDLE_EVERY_MS = 5 * 60_000;

/** Keeps the server's copy of a registration current. Only one request is under way, so the newest arrives last. */
export class Heartbeat {
  private isStale = false;
  private isFree = false;

  constructor(
    private readonly registration: Registration,
    private readonly register: () => Promise<unknown>,
    private readonly stopping: AbortSignal,
  ) {}

  /** Registers for the first time. */
  async start(): Promise<void> {
    this.isStale = false;
    await this.register();
    const { registration } = this;
    this.repeat(DOWN_EVERY_MS, () => registration.down !== undefined);
    this.repeat(IDLE_EVERY_MS, () => registration.commands.size === 0);
    this.isFree = true;
    this.flush();
  }

  changed(): void {
    this.isStale = true;
    this.flush();
  }

  private repeat(ms: number, isDue: () => boolean): void {
    const timer = setInterval(() => (isDue() ? this.changed() : this.flush()), ms).unref();
    this.stopping.addEventListener('abort', () => clearInterval(timer));
  }

  private flush(): void {
    if (!this.isFree || !this.isStale || this.stopping.aborted) return;
    this.isFree = this.isStale = false;
    this.register().then(
      () => {
        this.isFree = true;
        this.flush();
      },
      // After a refusal, such as of an expired token, the next beat tries again.
      () => (this.isFree = this.isStale = true),
    );
  }
}
