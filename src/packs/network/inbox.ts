import { CommandFailure, describeFailure } from '../command-failure';
import type { Link, SourceEvent } from '../connector';
import type { Loss } from './loss';

interface Message {
  event: SourceEvent;
  bytes: number;
  /** Called once the gateway has it, in the order of arrival. */
  acknowledge?: () => void;
}

const BATCH = { count: 100, bytes: 1 << 20 };
export const MOST_WAITING = { count: 1000, bytes: 16 << 20 };

/**
 * Passes a stream's messages on in their order. One request is under way at a time, and what arrives meanwhile goes
 * in the next. A source stops reading while the inbox is full, so a slow gateway slows the stream.
 */
export class Inbox {
  private waiting: Message[] = [];
  private bytes = 0;
  private sending: Promise<void> | undefined;
  private hasFailed = false;

  constructor(
    private readonly link: Pick<Link, 'sendAll'>,
    private readonly loss: Loss,
  ) {}

  get isFull(): boolean {
    return this.waiting.length >= MOST_WAITING.count || this.bytes >= MOST_WAITING.bytes;
  }

  add(message: Message): void {
    if (this.hasFailed) return;
    this.waiting.push(message);
    this.bytes += message.bytes;
    this.sending ??= this.sendBatch();
  }

  async room(): Promise<void> {
    while (this.isFull) await this.sending;
  }

  /** For a connection that is gone. Sends what the source will not deliver again, and drops the rest. */
  async salvage(): Promise<void> {
    this.waiting = this.waiting.filter(({ acknowledge }) => !acknowledge);
    while (this.sending) await this.sending;
  }

  private async sendBatch(): Promise<void> {
    // Lets the rest of a chunk from the network arrive, so that its messages share a request.
    await new Promise(setImmediate);
    const batch = this.takeBatch();
    try {
      await this.link.sendAll(batch.map(({ event }) => event));
      for (const { acknowledge } of batch) acknowledge?.();
    } catch (error) {
      // Nothing after a gap may be acknowledged.
      this.hasFailed = true;
      this.waiting = [];
      this.loss.report(new CommandFailure(`Its events are refused: ${describeFailure(error)}`));
    }
    if (this.waiting.length === 0) this.bytes = 0;
    this.sending = this.waiting.length > 0 ? this.sendBatch() : undefined;
  }

  private takeBatch(): Message[] {
    let [count, bytes] = [0, 0];
    for (const message of this.waiting) {
      if (count >= BATCH.count || bytes >= BATCH.bytes) break;
      count++;
      bytes += message.bytes;
    }
    this.bytes -= bytes;
    return this.waiting.splice(0, count);
  }
}
