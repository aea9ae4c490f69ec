import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../logging';
import { isDatabaseFailure } from '../store';

interface Options {
  /** Ends the sentence "Failed to …". */
  purpose: string;
  everyMs: number;
  logger: Logger;
  work(stopping: AbortSignal): Promise<void>;
}

/** Work that every gateway does at its start, now and then, and when woken. It must be safe to do side by side. */
export class Background {
  private readonly stopping = new AbortController();
  private pause = new AbortController();
  private repeating: Promise<void> | undefined;

  constructor(private readonly options: Options) {}

  start(): void {
    this.repeating = this.repeat();
  }

  wake(): void {
    this.pause.abort();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    await this.repeating;
  }

  private async repeat(): Promise<void> {
    const { purpose, everyMs, logger } = this.options;
    const { signal } = this.stopping;
    while (!signal.aborted) {
      this.pause = new AbortController();
      await this.options.work(signal).catch((err: unknown) => {
        // An outage is reported by all that serves a request.
        logger[isDatabaseFailure(err) ? 'debug' : 'error'](
          { err },
          `Failed to ${purpose}, and will try again`,
        );
      });
      // It must not keep alive a process whose gateway failed to listen.
      await sleep(everyMs, undefined, { signal: this.pause.signal, ref: false }).catch(() => undefined);
    }
  }
}
