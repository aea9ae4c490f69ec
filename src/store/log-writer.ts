import { setImmediate } from 'node:timers/promises';
import type { Changes } from './changes';
import { isDatabaseFailure, StoreUnavailableError } from './errors';
import type { Database, Dialect } from './schema';
import { LogTransaction } from './transaction';

export type Write<Result> = (transaction: LogTransaction) => Promise<Result>;

interface Job {
  /** Does the work, and gives back what to call once it is committed. */
  run: Write<() => void>;
  fail: (error: unknown) => void;
}

const LARGEST_BATCH = 256;
/** A batch takes no further job after this, so that quick writes are not answered late for slow company. */
const LONGEST_BATCH_MS = 25;

/** Runs writes one after another under the log's lock. Those that arrive together share one commit. */
export class LogWriter {
  private readonly queue: Job[] = [];
  private draining: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
    private readonly onCommit: (changes: Changes) => void,
  ) {}

  /** Resolves once the write is committed. It may be run again after a rollback, so it must have no other effect. */
  write<Result>(write: Write<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const run: Job['run'] = async (transaction) => {
        const result = await write(transaction);
        return () => resolve(result);
      };
      this.queue.push({ run, fail: reject });
      this.draining ??= this.drain();
    });
  }

  async idle(): Promise<void> {
    await this.draining;
  }

  private async drain(): Promise<void> {
    while (this.queue.length > 0) {
      // Lets the requests that have already arrived join the batch.
      await setImmediate();
      await this.commit(this.queue.splice(0, LARGEST_BATCH));
    }
    this.draining = undefined;
  }

  private async commit(batch: Job[]): Promise<void> {
    const answers: (() => void)[] = [];
    let running: Job | undefined;
    try {
      const changes = await this.database.transaction().execute(async (database) => {
        const transaction = await LogTransaction.lock(database, this.dialect);
        const until = performance.now() + LONGEST_BATCH_MS;
        for (running of batch) {
          answers.push(await running.run(transaction));
          if (performance.now() > until) this.queue.unshift(...batch.splice(answers.length));
        }
        running = undefined;
        await transaction.flush();
        return transaction.changes;
      });
      for (const answer of answers) answer();
      this.onCommit(changes);
    } catch (error) {
      if (running) {
        // One job failed and the rest were rolled back with it, so they can safely go again.
        running.fail(isDatabaseFailure(error) ? new StoreUnavailableError(error) : error);
        this.queue.unshift(...batch.filter((job) => job !== running));
      } else {
        // A commit whose answer was lost may have happened, so it is never repeated here.
        for (const job of batch) job.fail(new StoreUnavailableError(error));
      }
    }
  }
}
