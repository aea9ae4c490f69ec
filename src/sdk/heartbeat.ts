import type { Registration } from './registration';

/** The server forgets that a pack is down unless it is told again, since the copy that said so may be gone. */
const DOWN_EVERY_MS = 60_000;
/** The server shows a pack as live for ten minutes after it was last heard, and one without commands makes no takes. */
const IDLE_EVERY_BEATS = 5;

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
    let beats = 0;
    const timer = setInterval(() => {
      const { down, commands } = this.registration;
      if (down !== undefined || (commands.size === 0 && ++beats % IDLE_EVERY_BEATS === 0))
        this.isStale = true;
      this.flush();
    }, DOWN_EVERY_MS).unref();
    this.stopping.addEventListener('abort', () => clearInterval(timer));
    this.isFree = true;
    this.flush();
  }

  changed(): void {
    this.isStale = true;
    this.flush();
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
