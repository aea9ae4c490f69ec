/** The database cannot be used. The message is meant for the operator, as it is. */
export class StoreOpenError extends Error {
  override readonly name = 'StoreOpenError';
}

/** The database failed, so a write may not have been kept. Trying again later may work. */
export class StoreUnavailableError extends Error {
  override readonly name = 'StoreUnavailableError';

  constructor(cause: unknown) {
    super(`The database is unavailable: ${messageOf(cause)}`, { cause });
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ');
  // The native driver's errors may come from another realm, where `instanceof` fails.
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** PostgreSQL's SQLSTATE for a write in a read-only session. */
export const READ_ONLY = '25006';

export const OWN_SCHEMA =
  'Give Catchflow a database of its own, or a schema: run "CREATE SCHEMA catchflow", and add ' +
  'options=-csearch_path%3Dcatchflow to the query of CATCHFLOW_DATABASE_URL.';

export function codeOf(error: unknown): string | undefined {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** The driver gives no result code with the error of a statement that has rows, but SQLite's messages are fixed. */
const SQLITE_FAILURE =
  /database or disk is full|disk I\/O error|database( table| schema)? is locked|unable to open database|readonly database|out of memory|locking protocol/;
/** PostgreSQL's connection, read-only, resource and shutdown classes; socket errors. */
const FAILURE_CODE = /^(08|25006|25P03|53|55P03|57|58|E[A-Z_]+$)/;
/** The `pg` driver gives these no code. */
const FAILURE_MESSAGE =
  /^(Connection terminated|timeout exceeded when trying|Client .* not queryable|Query read timeout)/;

/** Tells an outage of the database from a fault in the request or in our code. */
export function isDatabaseFailure(error: unknown): boolean {
  if (error instanceof StoreUnavailableError) return true;
  const code = codeOf(error);
  if (code === 'ERR_SQLITE_ERROR') return SQLITE_FAILURE.test(messageOf(error));
  if (code !== undefined) return !code.startsWith('ERR_') && FAILURE_CODE.test(code);
  return FAILURE_MESSAGE.test(messageOf(error));
}
