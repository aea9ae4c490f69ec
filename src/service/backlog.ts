import type { FlowVersion } from '../ledger/records';
import { Refusal } from '../rules';
import { nameSetting } from '../settings';
import { keyOf, type LogTransaction } from '../store';

/** For this long, a count plus what this process has added since is trusted. */
const COUNT_LIFETIME_MS = 1000;

/** Turns a flow's new runs away while too much of its work waits in the outbox. It counts about once a second. */
export class Backlog {
  private counted = new Map<string, number>();
  private countedAt = -Infinity;
  private readonly added = new Map<string, number>();

  constructor(private readonly most: number) {}

  /** Throws a `Refusal` if one of these flows is full, and `wouldStart`. */
  async check(
    { outbox }: LogTransaction,
    versions: FlowVersion[],
    wouldStart: (version: FlowVersion) => Promise<boolean>,
  ): Promise<void> {
    for (const version of versions) {
      const key = keyOf(version.flow.name);
      const added = this.added.get(key) ?? 0;
      // Runs take rows out all the time, so only a count may refuse.
      const mayBeFull = added > 0 && (this.counted.get(key) ?? 0) + added >= this.most;
      if (mayBeFull || performance.now() - this.countedAt >= COUNT_LIFETIME_MS) {
        this.counted = await outbox.sizes(mayBeFull);
        this.countedAt = performance.now();
        this.added.clear();
      }
      const count = this.counted.get(key) ?? 0;
      if (count < this.most || !(await wouldStart(version))) continue;
      throw new Refusal(
        'backlog-full',
        `Nothing was accepted, since ${count} starts and inputs of flow ${version.flow.name} are waiting for a ` +
          `worker, and ${nameSetting('maxBacklog')} is ${this.most}. Try again shortly.`,
      );
    }
  }

  /** Counts the rows that `work` adds. */
  async counting<Result>({ outbox }: LogTransaction, work: () => Promise<Result>): Promise<Result> {
    const before = outbox.added.length;
    const result = await work();
    for (const key of outbox.added.slice(before)) this.added.set(key, (this.added.get(key) ?? 0) + 1);
    return result;
  }
}
