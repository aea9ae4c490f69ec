import type { LogWriter } from '../ledger/log-writer';
import type { Database, Dialect } from '../schema';

/** What is stored for the people who operate an installation. */
export class OperatingStore {
  constructor(
    readonly database: Database,
    readonly dialect: Dialect,
    readonly writer: LogWriter,
  ) {}
}
