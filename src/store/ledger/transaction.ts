import { randomUUID } from 'node:crypto';
import type { Ledger } from '../../ledger/ledger';
import { SqlActions } from './actions';
import type { OwnChanges } from './changes';
import { IdempotencyKeys } from './idempotency';
import { SqlLaps } from './laps';
import { SqlAdmission } from './admission';
import { SqlItems } from './items';
import { SqlQuestions } from './questions';
import { SqlLog } from './log';
import { SqlOutbox } from './outbox';
import { SqlRuns } from './runs';
import type { Database, Dialect, Tables } from '../schema';
import { TurnReplies } from './turn-replies';
import { SqlWaits } from './waits';

/** A transaction that holds the log's lock. */
export class LogTransaction implements Ledger {
  readonly changes: OwnChanges = {
    outbox: false,
    actions: false,
    queued: false,
    accepted: { event: 0, result: 0 },
    started: [],
    ended: [],
  };
  readonly log: SqlLog;
  readonly runs: SqlRuns;
  readonly actions: SqlActions;
  readonly waits: SqlWaits;
  readonly outbox: SqlOutbox;
  readonly laps: SqlLaps;
  readonly questions: SqlQuestions;
  readonly items: SqlItems;
  readonly admission: SqlAdmission;
  readonly turns: TurnReplies;
  readonly idempotencyKeys: IdempotencyKeys;
  /** Names the present set of flows, packs and datastore items. What was cached under another name is stale. */
  catalogVersion: string;

  private constructor(
    /** For the store's own repositories. */
    readonly database: Database,
    head: Tables['log_head'],
  ) {
    this.catalogVersion = head.catalog;
    this.log = new SqlLog(database, head, Date.now(), this.changes);
    this.runs = new SqlRuns(database, this.changes);
    this.actions = new SqlActions(database, this.changes);
    this.waits = new SqlWaits(database);
    this.outbox = new SqlOutbox(database, this.log, this.changes);
    this.laps = new SqlLaps(database, this.log);
    this.turns = new TurnReplies(database, this.runs);
    this.idempotencyKeys = new IdempotencyKeys(database);
    this.questions = new SqlQuestions(this);
    this.items = new SqlItems(this);
    this.admission = new SqlAdmission(this);
  }

  /** The lock lasts until the commit, so the log's order is the order of commits. SQLite has one writer anyway. */
  static async lock(transaction: Database, dialect: Dialect): Promise<LogTransaction> {
    const head = transaction.selectFrom('log_head').selectAll();
    const locked = dialect === 'postgres' ? head.forUpdate() : head;
    return new LogTransaction(transaction, await locked.executeTakeFirstOrThrow());
  }

  async catalogChanged(): Promise<void> {
    // Random, since a counter could be rolled back and then reused for different content.
    this.catalogVersion = randomUUID();
    await this.database.updateTable('log_head').set({ catalog: this.catalogVersion }).execute();
  }

  async flush(): Promise<void> {
    await this.log.flush();
    await this.runs.flush();
  }
}
