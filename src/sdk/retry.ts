import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../logging/describe-error';
import { GatewayError } from './gateway-error';
import type { PackOptions } from './types';

export type Log = NonNullable<PackOptions['logger']>;

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
/** A 500 may be the request's own doing, as when Flyte gets a result twice. This many take about a minute. */
const MOST_SERVER_FAULTS = 20;

/** Repeats calls through an outage, and says once that it began and once that it ended. */
export class Retrier {
  private failing = false;

  constructor(
    private readonly url: string,
    private readonly log: Log,
  ) {}

  /** `alsoAfter` names refusals that are worth waiting out, beside those that say the server is busy or down. */
  async run<T>(
    signal: AbortSignal,
    attempt: () => Promise<T>,
    alsoAfter: (status: number) => boolean = () => false,
  ): Promise<T> {
    let faults = 0;
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        const value = await attempt();
        this.recovered();
        return value;
      } catch (error) {
        signal.throwIfAborted();
        if (error instanceof GatewayError && !alsoAfter(error.status)) {
          if (!isPassing(error.status) || (error.status === 500 && ++faults >= MOST_SERVER_FAULTS))
            throw error;
        }
        this.failed(error);
      }
      await sleep(pause * (0.5 + Math.random() / 2), undefined, { signal }).catch(() =>
        signal.throwIfAborted(),
      );
    }
  }

  private failed(error: unknown): void {
    if (!this.failing)
      this.log.warn(`A request to ${this.url} failed, and will be retried: ${causeOf(error)}`);
    this.failing = true;
  }

  private recovered(): void {
    if (this.failing) this.log.info(`${this.url} answers again.`);
    this.failing = false;
  }
}

function isPassing(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}

/** A host with several addresses fails with one error for each, and no message of its own. */
function causeOf(error: unknown): string {
  return describeError(error instanceof AggregateError ? error.errors[0] : error);
}
