import type { Logger } from '../../logging';
import type { Pack } from '../../sdk';
import type { Directory } from './directory';
import { eventOf } from './events';
import { describeSlackError } from './web-api';

export interface Envelope {
  body: unknown;
  ack: () => Promise<void>;
}

/** Bounds the memory that an outage of the server can take. */
const MOST_WAITING = 10_000;

/** Passes Slack's envelopes on in the order that they came, and acknowledges each once the server has it. */
export class Inbox {
  private last = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly pack: Pack,
    private readonly directory: Directory,
    private readonly logger: Logger,
  ) {}

  receive({ body, ack }: Envelope): void {
    if (this.waiting >= MOST_WAITING) {
      this.leave(new Error('too many events are waiting for the server'));
      return;
    }
    this.waiting++;
    // The look-ups run side by side. Their failure is reported in the envelope's turn.
    const lookedUp = eventOf(body, this.directory);
    lookedUp.catch(() => undefined);
    this.last = this.last
      .then(async () => {
        const event = await lookedUp;
        if (event) await this.pack.send(event.name, event.payload, { idempotencyKey: event.key });
        await ack();
      })
      .catch((error: unknown) => this.leave(error))
      .finally(() => this.waiting--);
  }

  /** Resolves once the envelopes received so far are dealt with. */
  drained(): Promise<void> {
    return this.last;
  }

  private leave(error: unknown): void {
    this.logger.warn(
      `Slack: An event was not acknowledged, so Slack may send it again: ${describeSlackError(error)}`,
    );
  }
}
