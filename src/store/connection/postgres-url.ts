import { Client, type ClientConfig } from 'pg';
import { messageOf } from './errors';

const CONNECT_TIMEOUT_MS = 5000;

/** A URL for a Unix socket has a user and no host, which only libpq allows. */
export function parsePostgresUrl(url: string): URL | undefined {
  if (!/^postgres(ql)?:\/\//.test(url)) return undefined;
  return URL.parse(url) ?? URL.parse(url.replace(/\/\/[^/]*@\//, '///')) ?? undefined;
}

/** The options of every connection. They give `sslmode` the meaning that it has for psql, which is not the driver's. */
export function postgresOptions(url: string): ClientConfig {
  return {
    connectionString: withLibpqTls(url),
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
  };
}

/**
 * Gives a URL that says whether to use TLS. Without a firm `sslmode`, psql tries both ways and the driver only one, so
 * this asks the server, once. Any other failure is left for the first real connection to report.
 */
export async function settleTls(url: string): Promise<string> {
  const mode = parameterOf(url, 'sslmode') ?? process.env.PGSSLMODE;
  if (mode !== undefined && mode !== 'prefer' && mode !== 'allow') return url;
  const first = mode === 'allow' ? withParameters(url, 'sslmode=disable') : url;
  const client = new Client(postgresOptions(first)).on('error', () => undefined);
  const refusal = await client.connect().then(() => '', messageOf);
  await client.end();
  if (/pg_hba\.conf.*(no encryption|SSL off)/.test(refusal)) return withParameters(url, 'sslmode=require');
  if (mode === 'prefer' && /does not support SSL|pg_hba\.conf.*SSL (encryption|on)/.test(refusal)) {
    return withParameters(url, 'sslmode=disable');
  }
  return first;
}

function withLibpqTls(url: string): string {
  if (parameterOf(url, 'sslrootcert') === 'system')
    return withParameters(url, 'sslrootcert=&sslmode=verify-full');
  const mode = parameterOf(url, 'sslmode') ?? process.env.PGSSLMODE;
  // `no-verify` is the driver's own word.
  if (!mode || mode === 'no-verify') return url;
  const authority = parameterOf(url, 'sslrootcert') ?? process.env.PGSSLROOTCERT;
  // With no authority of its own, `verify-ca` is checked against the system's, and then the host's name matters too.
  if (mode === 'verify-ca' && !authority) return withParameters(url, 'sslmode=verify-full');
  const parameters = new URLSearchParams({ uselibpqcompat: 'true', sslmode: mode });
  if (authority && authority !== 'system' && !parameterOf(url, 'sslrootcert'))
    parameters.set('sslrootcert', authority);
  return withParameters(url, parameters.toString());
}

/** The last of a name counts, for the driver too. */
function parameterOf(url: string, name: string): string | undefined {
  return parsePostgresUrl(url)?.searchParams.getAll(name).at(-1);
}

function withParameters(url: string, parameters: string): string {
  return `${url}${url.includes('?') ? '&' : '?'}${parameters}`;
}
