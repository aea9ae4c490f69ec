import { setImmediate } from 'node:timers/promises';
import type { OwnChanges } from './changes';
import { transact } from '../connection/connect';
import { isDatabaseFailure, StoreUnavailableError } from '../connection/errors';
import { evictingFrozenHolder } from '../connection/frozen-holder';
import type { Database, Dialect } from '../schema';
import { LogTransaction } from './transaction';

export type Write<Result> = (transaction: LogTransaction) => Promise<Result>;

interface Job {
  /** Does the work, and gives back what to call once it is committed. */
  run: Write<() => void>;
  fail: (error: unknown) => void;
}

interface Listeners {
  /** An action is about to be committed. True if that has prompted a write, which may then share the commit. */
  onQueued(): boolean;
  onCommit(changes: OwnChanges): void;
}

const LARGEST_BATCH = 256;
/** A batch takes no further job after this, so that a quick write does not wait long for slow ones in its batch. */
const LONGEST_BATCH_MS = 25;

/** Runs writes one after another under the log's lock. Those that arrive together share one commit. */
export class LogWriter {
  private readonly queue: Job[] = [];
  private draining: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
    private readonly listeners: Listeners,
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
    let refused = false as boolean;
    let changes: OwnChanges;
    try {
      changes = await transact(this.database, this.dialect, async (database) => {
        const transaction = await this.lock(database);
        try {
          await this.runJobs(transaction, batch, answers);
          await transaction.flush();
        } catch (error) {
          refused = true;
          throw error;
        }
        return transaction.changes;
      });
    } catch (error) {
      if (refused) return this.recover(batch, answers.length, error);
      // A commit whose answer was lost may have happened, so it is never repeated here.
      for (const job of batch) job.fail(new StoreUnavailableError(error));
      return;
    }
    for (const answer of answers) answer();
    this.listeners.onCommit(changes);
  }

  /** Leaves in `batch` the jobs that share the commit, and in `answers` one entry for each that is done. */
  private async runJobs(transaction: LogTransaction, batch: Job[], answers: (() => void)[]): Promise<void> {
    const until = performance.now() + LONGEST_BATCH_MS;
    let mayGrow = true;
    for (const job of batch) {
      answers.push(await job.run(transaction));
      if (performance.now() > until) {
        this.queue.unshift(...batch.splice(answers.length));
      } else if (mayGrow && answers.length === batch.length && transaction.changes.queued) {
        mayGrow = false;
        if (!this.listeners.onQueued()) continue;
        await setImmediate();
        batch.push(...this.queue.splice(0, LARGEST_BATCH - batch.length));
      }
    }
  }

  private lock(transaction: Database): Promise<LogTransaction> {
    const locking = LogTransaction.lock(transaction, this.dialect);
    return this.dialect === 'postgres' ? evictingFrozenHolder(this.database, locking) : locking;
  }

  /** The batch was rolled back after `done` of its jobs, so all but the one at fault can safely go again. */
  private async recover(batch: Job[], done: number, error: unknown): Promise<void> {
    const culprit = batch.length === 1 ? batch[0] : batch[done];
    if (!culprit && isDatabaseFailure(error)) {
      for (const job of batch) job.fail(new StoreUnavailableError(error));
      return;
    }
    if (!culprit) {
      // The buffered rows were refused, and only a commit for each job tells whose they were.
      for (const job of batch) await this.commit([job]);
      return;
    }
    culprit.fail(isDatabaseFailure(error) ? new StoreUnavailableError(error) : error);
    const index = batch.indexOf(culprit);
    this.queue.unshift(...batch.slice(index + 1));
    // On their own, or each later failure would undo them once more.
    if (index > 0) await this.commit(batch.slice(0, index));
  }
}
