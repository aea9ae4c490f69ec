import { randomUUID } from 'node:crypto';
import { currentTime } from '../../clock';
import type { Ledger } from '../../ledger/ledger';
import type { Session } from '../commits/session';
import { databaseOf } from '../commits/session-database';
import { statement } from '../commits/statement';
import type { WriteBuffer } from '../commits/write-buffer';
import { keyOf } from '../keys';
import type { Database } from '../schema';
import { SqlActions } from './actions';
import { SqlAdmission } from './admission';
import type { OwnChanges } from './changes';
import { IdempotencyKeys } from './idempotency';
import { SqlItems } from './items';
import { SqlLaps } from './laps';
import { SqlLog } from './log';
import { SqlOutbox } from './outbox';
import { SqlQuestions } from './questions';
import { SqlRuns } from './runs';
import { TurnReplies } from './turn-replies';
import { SqlWaits } from './waits';

/** A process that is further behind than this empties its cache of items. */
const ITEM_CHANGES_KEPT = 1000;

/** The ledger in SQL. Its work is kept only if no other process has written since it began. */
export class LogTransaction implements Ledger {
  readonly changes: OwnChanges = {
    outbox: false,
    inputs: [],
    drained: false,
    packs: [],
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
  readonly admission: SqlAdmission;
  readonly items: SqlItems;
  readonly questions: SqlQuestions;
  readonly turns: TurnReplies;
  readonly idempotencyKeys: IdempotencyKeys;
  /** The datastore items that this transaction has changed, by `keyOf`. */
  readonly changedItems = new Set<string>();
  /** How many changes of items had been committed when it began. */
  committedItemChanges = 0;
  private kysely: Database | undefined;

  constructor(readonly session: Session) {
    this.log = new SqlLog(session, this.changes);
    this.runs = new SqlRuns(session, this.changes);
    this.actions = new SqlActions(session, this.changes);
    this.waits = new SqlWaits(session);
    this.outbox = new SqlOutbox(session, this.log, this.changes);
    this.laps = new SqlLaps(session, this.log);
    this.turns = new TurnReplies(session, this.runs);
    this.idempotencyKeys = new IdempotencyKeys(session);
    this.admission = new SqlAdmission(this);
    this.items = new SqlItems(this);
    this.questions = new SqlQuestions(this);
  }

  /** For the store's own repositories. Each query is a round trip, and one that writes takes the lock. */
  get database(): Database {
    return (this.kysely ??= databaseOf(this.session));
  }

  /** For writes whose result is not needed. They cost no round trip of their own. */
  get writes(): WriteBuffer {
    return this.session.writes;
  }

  /** Names the present set of flows and packs. What was cached under another name is stale. */
  get catalogVersion(): string {
    return this.session.state.catalog;
  }

  /** Call it once the session is open. */
  begin(): void {
    this.log.begin(currentTime());
    this.committedItemChanges = this.session.state.items;
  }

  catalogChanged(): Promise<void> {
    // Random, since a counter could be rolled back and then reused for different content.
    this.session.state.catalog = randomUUID();
    return Promise.resolve();
  }

  /** Has every process drop this item from its cache. */
  itemChanged(key: string): Promise<void> {
    const number = ++this.session.state.items;
    this.changedItems.add(keyOf(key));
    this.writes.insert('item_changes', { number, key: keyOf(key) });
    if (number % ITEM_CHANGES_KEPT === 0) {
      this.writes.add(
        'item_changes',
        statement('delete from item_changes where number <= ?', number - ITEM_CHANGES_KEPT),
      );
    }
    return Promise.resolve();
  }

  /** The `keyOf` of the items changed by the commits since then. Undefined if that is no longer known. */
  async itemsChangedSince(known: number): Promise<string[] | undefined> {
    const { committedItemChanges: committed } = this;
    const rows = await this.session.read<{ key: string }>(
      statement('select key from item_changes where number > ? and number <= ?', known, committed),
    );
    return rows.length === committed - known ? rows.map(({ key }) => key) : undefined;
  }
}
