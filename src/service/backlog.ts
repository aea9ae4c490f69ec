import { Refusal } from '../rules';
import { nameSetting } from '../settings';
import type { LogTransaction } from '../store';

/** For this long, a count plus what this process has added since is trusted. */
const COUNT_LIFETIME_MS = 1000;

/** Turns new work away while too much waits in the outbox. It counts about once a second, not once an event. */
export class Backlog {
  private counted = 0;
  private countedAt = -Infinity;
  private added = 0;

  constructor(private readonly most: number) {}

  async admit<Result>({ outbox }: LogTransaction, accept: () => Promise<Result>): Promise<Result> {
    const now = performance.now();
    // Runs take rows out all the time, so only a count may refuse.
    const mayBeFull = this.added > 0 && this.counted + this.added >= this.most;
    if (mayBeFull || now - this.countedAt >= COUNT_LIFETIME_MS) {
      this.counted = await outbox.size();
      this.countedAt = now;
      this.added = 0;
    }
    if (this.counted >= this.most) {
      throw new Refusal(
        'backlog-full',
        `Nothing was accepted, since ${this.counted} starts and inputs are waiting for a worker, and ` +
          `${nameSetting('maxBacklog')} is ${this.most}. Try again shortly.`,
      );
    }
    const before = outbox.added;
    const result = await accept();
    this.added += outbox.added - before;
    return result;
  }
}
