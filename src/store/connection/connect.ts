import { join } from 'node:path';
import { Kysely } from 'kysely';
import type { Database, Dialect } from '../schema';
import { StoreOpenError } from './errors';
import { postgresDialect } from './postgres';
import { parsePostgresUrl } from './postgres-url';
import { sqliteDialect } from './sqlite';

export interface StoreOptions {
  dataDir: string;
  /** A `postgres://` URL. Without it the store is a SQLite file in `dataDir`. */
  databaseUrl?: string | undefined;
}

export const SQLITE_FILE = 'catchflow.db';

export function dialectOf({ databaseUrl }: StoreOptions): Dialect {
  if (databaseUrl === undefined) return 'sqlite';
  if (parsePostgresUrl(databaseUrl)) return 'postgres';
  throw new StoreOpenError(
    'CATCHFLOW_DATABASE_URL must look like postgres://user:password@host:5432/database, with any # / or ? in the password written as %23 %2F or %3F. Leave it out to use SQLite.',
  );
}

/** Where the store is, without any password. */
export function describeLocation({ dataDir, databaseUrl }: StoreOptions): string {
  const url = databaseUrl === undefined ? undefined : parsePostgresUrl(databaseUrl);
  return url ? `${url.searchParams.get('host') ?? url.host}${url.pathname}` : join(dataDir, SQLITE_FILE);
}

/** A `patient` connection has no read time-out, since a migration may take any time. */
export function connect({ dataDir, databaseUrl }: StoreOptions, { patient = false } = {}): Database {
  return new Kysely({
    dialect:
      databaseUrl === undefined
        ? sqliteDialect(join(dataDir, SQLITE_FILE))
        : postgresDialect(databaseUrl, patient),
  });
}

/** On PostgreSQL, whatever its default, what follows a lock must see what the lock's last holder wrote. */
export async function transact<Result>(
  database: Database,
  dialect: Dialect,
  work: (transaction: Database) => Promise<Result>,
): Promise<Result> {
  const builder = database.transaction();
  let failure: unknown;
  try {
    return await (dialect === 'postgres' ? builder.setIsolationLevel('read committed') : builder).execute(
      (transaction) =>
        work(transaction).catch((error: unknown) => {
          failure = error;
          throw error;
        }),
    );
  } catch (error) {
    // After a full disk or a lost connection the rollback fails too, and its error would hide the cause.
    throw failure ?? error;
  }
}
