import { Socket } from 'node:net';
import { PostgresDialect } from 'kysely';
import { Pool, type PoolClient, TypeOverrides, types } from 'pg';
import { corkQueries } from './corking';
import { READ_ONLY } from './errors';
import { postgresOptions } from './postgres-url';

/** A PostgreSQL that says nothing for this long, on a connection in use, counts as lost. */
const LONGEST_SILENCE_MS = 10_000;

export function postgresDialect(url: string, patient: boolean): PostgresDialect {
  const parsers = new TypeOverrides();
  // Our positions, times and counts all stay far below 2^53.
  parsers.setTypeParser(types.builtins.INT8, Number);
  const readOnly = new WeakSet<PoolClient>();
  const pool = new Pool({
    ...postgresOptions(url),
    types: parsers,
    // The log's writer sends many statements in one round trip.
    pipeline: true,
    // Not Kysely's `onCreateConnection`: a connection that breaks in there never goes back to the pool.
    verify(client: PoolClient, done: (error?: Error) => void) {
      setUp(client).then((isWritable) => {
        if (!isWritable) readOnly.add(client);
        done();
      }, done);
    },
  });
  // A broken connection is dropped by the pool and fails its own query. Unheard, it would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  pool.on('connect', corkQueries);
  dropReadOnlyConnections(pool, readOnly);
  if (!patient) dropSilentConnections(pool);
  return new PostgresDialect({ pool });
}

/**
 * Gives whether the session may write. The time-out is the last resort against a frozen process: for locks other than
 * the log's, and for another user's session.
 */
async function setUp(client: PoolClient): Promise<boolean> {
  const { rows } = await client.query<{ read_only: string }>(
    `select set_config('idle_in_transaction_session_timeout', '60s', false),
      current_setting('transaction_read_only') as read_only`,
  );
  return rows[0]?.read_only === 'off';
}

/** In a failover the address may lead to a standby for a moment. Such a connection is used once, and never pooled. */
function dropReadOnlyConnections(pool: Pool, readOnly: WeakSet<PoolClient>): void {
  pool.on('connect', (client) => {
    client.connection.on('errorMessage', ({ code }: { code?: string }) => {
      if (code === READ_ONLY) readOnly.add(client);
    });
  });
  // The pool looks whether a connection is ending just after it has announced the release.
  pool.on('release', (_error, client) => {
    if (readOnly.has(client)) client.end().catch(() => undefined);
  });
}

/** The driver's own `query_timeout` would hand the connection on with its transaction still open. */
function dropSilentConnections(pool: Pool): void {
  const isSocket = (stream: unknown): stream is Socket => stream instanceof Socket;
  const socketOf = (client: PoolClient): Socket | undefined => {
    const { stream } = client.connection;
    return isSocket(stream) ? stream : undefined;
  };
  pool.on('connect', (client) => {
    const socket = socketOf(client);
    socket?.on('timeout', () => socket.destroy(new Error('Query read timeout')));
  });
  pool.on('acquire', (client) => socketOf(client)?.setTimeout(LONGEST_SILENCE_MS));
  pool.on('release', (_error, client) => socketOf(client)?.setTimeout(0));
}
