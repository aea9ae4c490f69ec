import { Client, type ClientConfig, DatabaseError, Pool } from 'pg';
import { z } from 'zod';
import { CommandFailure } from '../command-failure';
import { command, type Connector, type ConnectorContext } from '../connector';
import { connectionFix, explain } from '../network/explain';
import { Loss } from '../network/loss';
import { tlsOptions } from '../network/tls';
import type { Config } from './config';
import { listen } from './listen';
import { runStatement } from './query';
import { parameterOf } from './values';

const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 30_000;
/** The pack's `concurrency` is what bounds the connections. */
const MOST_CONNECTIONS = 1000;

const queryInput = z.strictObject({
  sql: z.string().min(1).describe('One statement, with $1, $2 and so on for its values').meta({
    'x-no-templates':
      'A value there could change the statement. Write $1 in the SQL, and put the value in params.',
  }),
  params: z.array(z.unknown()).optional().describe('The values of $1, $2 and so on'),
});

export function create(config: Config, context: ConnectorContext): Connector {
  const options = clientOptions(config, context);
  const pool = new Pool({ ...options, max: MOST_CONNECTIONS });
  // An idle connection that breaks leaves the pool, and one in use fails its statement.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));

  const query = command({
    input: queryInput,
    events: ['Rows'],
    async handle({ sql }, { exact, signal }) {
      const params = exact.get('params');
      const statement = { sql, params: Array.isArray(params) ? params.map(parameterOf) : [] };
      try {
        const client = await pool.connect();
        if (signal.aborted) client.release();
        signal.throwIfAborted();
        const payload = await runStatement(client, statement, {
          signal,
          maxOutputBytes: context.maxOutputBytes,
        });
        return { event: 'Rows', payload };
      } catch (error) {
        if (error instanceof CommandFailure || signal.aborted) throw error;
        context.reconnect(connectionFailure(error));
        throw connectionFailure(error);
      }
    },
  });

  return {
    commands: { Query: query },
    events: config.listen.length > 0 ? ['Notified'] : [],
    async connect(link) {
      const loss = new Loss(link.signal);
      const client = new Client(options).on('error', loss.report);
      try {
        await loss.during(client.connect());
        if (config.listen.length > 0) await listen(config.listen, { client, link, loss }, context);
      } catch (error) {
        throw connectionFailure(error);
      } finally {
        void client.end();
      }
    },
    close: () => pool.end(),
  };
}

function clientOptions(config: Config, context: ConnectorContext): ClientConfig {
  const ssl = tlsOptions(config, context);
  const hasCertificates = Object.keys(ssl).length > 0;
  return {
    // The library would let the URL's sslmode replace the certificates.
    connectionString: hasCertificates ? config.url.replace(/(?<=[?&])ssl(mode)?=[^&]*&?/g, '') : config.url,
    ...(hasCertificates && { ssl }),
    fallback_application_name: `catchflow ${context.name}`,
    // Hanging up does not stop a statement, so the server has to know the limit too.
    statement_timeout: context.timeoutMs,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
  };
}

function connectionFailure(cause: unknown): Error {
  const isRefusal = cause instanceof DatabaseError && /^(28|3D)/.test(cause.code ?? '');
  const fix = isRefusal
    ? 'Check the user, the password and the database in url.'
    : connectionFix(cause, 'url');
  return explain('The connection to PostgreSQL failed', cause, fix);
}
