import type { LogWriter } from '../ledger/log-writer';
import type { Database, Dialect } from '../schema';
import { ActivityRepository } from './activity';
import { BulkRepository } from './bulk-actions';
import { RunIndex } from './run-index';
import { RunSearch } from './run-search';
import { TallyReader } from './tally-reader';
import { TokenRepository } from './tokens';

export type { ActivityRecord } from './activity';
export type { BulkRecord, StoredBulk } from './bulk-actions';
export type { RunToIndex } from './run-index';
export { type Period, PERIOD_NAMES, PERIODS } from './tallies';
export type { Tallies, Total } from './tally-reader';
export type { TokenRecord } from './tokens';

/** What is stored for the people who operate an installation. */
export class OperatingStore {
  readonly index: RunIndex;
  readonly search: RunSearch;
  readonly tallies: TallyReader;
  readonly bulk: BulkRepository;
  readonly activity: ActivityRepository;
  readonly tokens: TokenRepository;

  constructor(database: Database, dialect: Dialect, writer: LogWriter) {
    this.index = new RunIndex(database, dialect);
    this.search = new RunSearch(database);
    this.tallies = new TallyReader(database);
    this.bulk = new BulkRepository(database, dialect, writer);
    this.activity = new ActivityRepository(database, dialect);
    this.tokens = new TokenRepository(database);
  }

  /** Removes what happened before `before`, and the counts that no period reaches any more. */
  async prune(before: number, now: number): Promise<void> {
    await this.activity.prune(before);
    await this.bulk.prune(before);
    await this.index.pruneTallies(before, now);
  }
}
