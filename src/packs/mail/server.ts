import { isLoopback } from '../../settings';
import { describeFailure } from '../command-failure';
import { connectionFix, explain } from '../network/explain';
import type { Smtp } from './config';

const IMPLICIT_TLS_PORTS = [465, 993];

/** STARTTLS is never left to the server's offer, which anyone on the way could remove. */
export function tlsModeOf({ tls, host, port }: Smtp): NonNullable<Smtp['tls']> {
  if (tls) return tls;
  if (IMPLICIT_TLS_PORTS.includes(port)) return 'implicit';
  return isLoopback(host) ? 'none' : 'starttls';
}

export function serverFailure(key: 'smtp' | 'imap', { host, port }: Smtp, cause: unknown): Error {
  return explain(
    `The connection to the ${key.toUpperCase()} server ${host}:${port} failed`,
    cause,
    fixOf(key, cause),
  );
}

function fixOf(key: string, cause: unknown): string {
  const message = describeFailure(cause);
  if (/STARTTLS|wrong version number|greeting/i.test(message) && !/certificate/.test(message)) {
    return `Check that ${key}.tls is what the server offers on that port.`;
  }
  if (/auth|login|credentials/i.test(message)) return `Check ${key}.user and ${key}.password.`;
  return connectionFix(cause, `${key}.host and ${key}.port`, `${key}.ca`);
}
