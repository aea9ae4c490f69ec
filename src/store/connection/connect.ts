import { mkdirSync } from 'node:fs';
import { Socket } from 'node:net';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import { LRUCache } from 'lru-cache';
import { type Client, Pool, type PoolClient, TypeOverrides, types } from 'pg';
import { corkQueries } from './corking';
import { StoreOpenError } from './errors';
import type { Database, Dialect } from '../schema';

export interface StoreOptions {
  dataDir: string;
  /** A `postgres://` URL. Without it the store is a SQLite file in `dataDir`. */
  databaseUrl?: string | undefined;
}

export const SQLITE_FILE = 'catchflow.db';
/** A PostgreSQL that says nothing for this long, on a connection in use, counts as lost. */
const LONGEST_SILENCE_MS = 10_000;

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

/** A `patient` connection has no read time-out, since a migration may take any time. */
export function connect({ dataDir, databaseUrl }: StoreOptions, { patient = false } = {}): Database {
  return new Kysely({
    dialect: databaseUrl === undefined ? sqlite(join(dataDir, SQLITE_FILE)) : postgres(databaseUrl, patient),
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

function sqlite(path: string): SqliteDialect {
  mkdirSync(dirname(path), { recursive: true });
  const file = new Sqlite(path);
  file.pragma('journal_mode = WAL');
  // A 202 must survive a power cut, so every commit is synced.
  file.pragma('synchronous = FULL');
  const statements = new LRUCache<string, Sqlite.Statement>({
    max: 500,
    // A plain `begin` locks at the first write, and then fails at once if another connection has written.
    memoMethod: (text) => file.prepare(text === 'begin' ? 'begin immediate' : text),
  });
  return new SqliteDialect({
    database: { prepare: (text) => statements.memo(text), close: () => void file.close() },
  });
}

function postgres(connectionString: string, patient: boolean): PostgresDialect {
  const parsers = new TypeOverrides();
  // Our positions, times and counts all stay far below 2^53.
  parsers.setTypeParser(types.builtins.INT8, Number);
  const pool = new Pool({
    connectionString,
    types: parsers,
    connectionTimeoutMillis: 5000,
    keepAlive: true,
    // The log's writer sends many statements in one round trip.
    pipeline: true,
    // Not Kysely's `onCreateConnection`: a connection that breaks in there never goes back to the pool.
    verify: limitIdling,
  });
  // A broken connection is dropped by the pool and fails its own query. Unheard, it would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  pool.on('connect', corkQueries);
  if (!patient) dropSilentConnections(pool);
  return new PostgresDialect({ pool });
}

/** The last resort against a frozen process: for locks other than the log's, and for another user's session. */
function limitIdling(client: PoolClient, done: (error?: Error) => void): void {
  client.query("set idle_in_transaction_session_timeout = '60s'", done);
}

/** The driver's own `query_timeout` would hand the connection on with its transaction still open. */
function dropSilentConnections(pool: Pool): void {
  const isSocket = (stream: unknown): stream is Socket => stream instanceof Socket;
  const socketOf = (client: PoolClient): Socket | undefined => {
    const { stream } = (client as unknown as Client).connection;
    return isSocket(stream) ? stream : undefined;
  };
  pool.on('connect', (client) => {
    const socket = socketOf(client);
    socket?.on('timeout', () => socket.destroy(new Error('Query read timeout')));
  });
  pool.on('acquire', (client) => socketOf(client)?.setTimeout(LONGEST_SILENCE_MS));
  pool.on('release', (_error, client) => socketOf(client)?.setTimeout(0));
}
