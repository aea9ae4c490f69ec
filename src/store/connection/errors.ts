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

/** SQLite's I/O, space and lock errors; PostgreSQL's connection, resource and shutdown classes; socket errors. */
const FAILURE_CODE =
  /^(SQLITE_(FULL|IOERR|BUSY|LOCKED|CANTOPEN|READONLY|NOMEM)|08|25006|25P03|53|55P03|57|58|E[A-Z_]+$)/;
/** The `pg` driver gives these no code. */
const FAILURE_MESSAGE =
  /^(Connection terminated|timeout exceeded when trying|Client .* not queryable|Query read timeout)/;

/** Tells an outage of the database from a fault in the request or in our code. */
export function isDatabaseFailure(error: unknown): boolean {
  if (error instanceof StoreUnavailableError) return true;
  if (typeof error !== 'object' || error === null) return false;
  const { code, message } = error as { code?: unknown; message?: unknown };
  if (typeof code === 'string') return !code.startsWith('ERR_') && FAILURE_CODE.test(code);
  return typeof message === 'string' && FAILURE_MESSAGE.test(message);
}
