import { setImmediate } from 'node:timers/promises';
import { Conflict, type LogState, Session } from '../commits/session';
import { isDatabaseFailure, StoreUnavailableError } from '../connection/errors';
import type { Database, Dialect } from '../schema';
import type { OwnChanges } from './changes';
import { LogTransaction } from './transaction';

export type Write<Result> = (transaction: LogTransaction) => Promise<Result>;

/**
 * Asks for what a write will read, all at once, so that a whole batch reads in one round trip. It must not wait for
 * one answer before it asks for the next, nor look at the log's head. What it leaves out is read when it is needed.
 */
export type Prefetch = (transaction: LogTransaction) => Promise<unknown>[];

interface Job {
  /** Does the work, and gives back what to call once it is committed. */
  run: Write<() => void>;
  prefetch: Prefetch | undefined;
  fail: (error: unknown) => void;
}

/** Why a batch was rolled back: a job threw, or the database refused a statement of one of them. */
type Culprit = Job | 'unknown';

interface Listeners {
  /** Actions are about to be committed. True if that has prompted a write, which may then share the commit. */
  onQueued(packs: string[]): boolean;
  onCommit(changes: OwnChanges): void;
}

const LARGEST_BATCH = 256;
/** A batch takes no further job after this, so that a quick write does not wait long for slow ones in its batch. */
const LONGEST_BATCH_MS = 25;
/** For this long after another process has written, an optimistic commit would most likely be wasted. */
const RIVALRY_MS = 10_000;

/** Runs this process's writes one after another. Those that arrive together share one commit. */
export class LogWriter {
  private readonly queue: Job[] = [];
  private draining: Promise<void> | undefined;
  private committed: LogState | undefined;
  private rivalSeenAt = -Infinity;

  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
    private readonly listeners: Listeners,
  ) {}

  /** Resolves once the write is committed. It may be run again after a rollback, so it must have no other effect. */
  write<Result>(write: Write<Result>, prefetch?: Prefetch): Promise<Result> {
    return new Promise((resolve, reject) => {
      const run: Job['run'] = async (transaction) => {
        const result = await write(transaction);
        return () => resolve(result);
      };
      this.queue.push({ run, prefetch, fail: reject });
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
    const { database, dialect } = this;
    // SQLite's lock costs no round trip, so there is nothing to gain by doing without it.
    const isAlone = dialect === 'postgres' && performance.now() - this.rivalSeenAt > RIVALRY_MS;
    const answers: (() => void)[] = [];
    let culprit: Culprit | undefined;
    let changes: OwnChanges;
    try {
      changes = await database.getExecutor().provideConnection(async (connection) => {
        const session = new Session(database, connection, dialect, isAlone ? this.committed : undefined);
        let transaction: LogTransaction | undefined;
        try {
          transaction = await this.begin(session, batch);
          await this.runJobs(transaction, batch, answers);
          await session.commit();
          this.committed = session.state;
          return transaction.changes;
        } catch (error) {
          culprit = session.wasRefused ? 'unknown' : transaction && batch[answers.length];
          await session.rollback();
          throw error;
        }
      });
    } catch (error) {
      return this.recover(batch, culprit, error);
    }
    for (const answer of answers) answer();
    this.listeners.onCommit(changes);
  }

  private async begin(session: Session, batch: Job[]): Promise<LogTransaction> {
    const transaction = new LogTransaction(session);
    const reads =
      this.dialect === 'postgres' ? batch.flatMap(({ prefetch }) => prefetch?.(transaction) ?? []) : [];
    await Promise.all([session.open(), ...reads]);
    if (this.committed && this.committed.version !== session.state.version)
      this.rivalSeenAt = performance.now();
    transaction.begin();
    return transaction;
  }

  /** Leaves in `batch` the jobs that share the commit, and in `answers` one entry for each that is done. */
  private async runJobs(transaction: LogTransaction, batch: Job[], answers: (() => void)[]): Promise<void> {
    const until = performance.now() + LONGEST_BATCH_MS;
    // A take that joins the batch saves a sync. On PostgreSQL it would cost a round trip under the lock.
    let mayGrow = this.dialect === 'sqlite';
    for (const job of batch) {
      answers.push(await job.run(transaction));
      if (performance.now() > until) {
        this.queue.unshift(...batch.splice(answers.length));
      } else if (mayGrow && answers.length === batch.length) {
        mayGrow = false;
        if (!this.listeners.onQueued(transaction.changes.packs)) continue;
        await setImmediate();
        batch.push(...this.queue.splice(0, LARGEST_BATCH - batch.length));
      }
    }
  }

  private async recover(batch: Job[], culprit: Culprit | undefined, error: unknown): Promise<void> {
    if (error instanceof Conflict) {
      this.rivalSeenAt = performance.now();
      return this.commit(batch);
    }
    if (!culprit || isDatabaseFailure(error)) {
      // A commit whose answer was lost may have happened, so it is never repeated here.
      for (const job of batch) job.fail(new StoreUnavailableError(error));
      return;
    }
    if (culprit === 'unknown') {
      if (batch.length === 1) batch[0]?.fail(error);
      else for (const job of batch) await this.commit([job]);
      return;
    }
    culprit.fail(error);
    const index = batch.indexOf(culprit);
    this.queue.unshift(...batch.slice(index + 1));
    // On their own, or each later failure would undo them once more.
    if (index > 0) await this.commit(batch.slice(0, index));
  }
}
