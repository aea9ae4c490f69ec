import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import { LRUCache } from 'lru-cache';
import { Pool, TypeOverrides, types } from 'pg';
import { StoreOpenError } from './errors';
import type { Database, Dialect } from './schema';

export interface StoreOptions {
  dataDir: string;
  /** A `postgres://` URL. Without it the store is a SQLite file in `dataDir`. */
  databaseUrl?: string | undefined;
}

export const SQLITE_FILE = 'catchflow.db';

export function dialectOf({ databaseUrl }: StoreOptions): Dialect {
  if (databaseUrl === undefined) return 'sqlite';
  if (/^postgres(ql)?:\/\//.test(databaseUrl) && URL.canParse(databaseUrl)) return 'postgres';
  throw new StoreOpenError(
    'CATCHFLOW_DATABASE_URL must look like postgres://user:password@host:5432/database. Leave it out to use SQLite.',
  );
}

/** Where the store is, without any password. */
export function describeLocation({ dataDir, databaseUrl }: StoreOptions): string {
  if (databaseUrl === undefined) return join(dataDir, SQLITE_FILE);
  const { host, pathname } = new URL(databaseUrl);
  return `${host}${pathname}`;
}

export function connect({ dataDir, databaseUrl }: StoreOptions): Database {
  return new Kysely({
    dialect: databaseUrl === undefined ? sqlite(join(dataDir, SQLITE_FILE)) : postgres(databaseUrl),
  });
}

function sqlite(path: string): SqliteDialect {
  mkdirSync(dirname(path), { recursive: true });
  const file = new Sqlite(path);
  file.pragma('journal_mode = WAL');
  // A 202 must survive a power cut, so every commit is synced.
  file.pragma('synchronous = FULL');
  const statements = new LRUCache<string, Sqlite.Statement>({
    max: 500,
    memoMethod: (text) => file.prepare(text),
  });
  return new SqliteDialect({
    database: { prepare: (text) => statements.memo(text), close: () => void file.close() },
  });
}

function postgres(connectionString: string): PostgresDialect {
  const parsers = new TypeOverrides();
  // Our positions, times and counts all stay far below 2^53.
  parsers.setTypeParser(types.builtins.INT8, Number);
  const pool = new Pool({ connectionString, types: parsers, connectionTimeoutMillis: 5000, keepAlive: true });
  // A broken connection is dropped by the pool and fails its own query. Unheard, it would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  return new PostgresDialect({ pool });
}
