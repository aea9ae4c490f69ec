import { CommandFailure, describeFailure } from '../command-failure';

/** An error that says what failed, why, and what to do about it. */
export function explain(what: string, cause: unknown, fix: string): Error {
  if (cause instanceof CommandFailure) return cause;
  const why = describeFailure(cause).replace(/\.$/, '');
  return new CommandFailure(`${what}: ${why}. ${fix}`);
}

/** The fix for a connection that failed. `keys` are those of the configuration that say where the server is. */
export function connectionFix(cause: unknown, keys: string, caKey = 'ca'): string {
  const message = describeFailure(cause);
  if (/self.signed|unable to (verify|get)/i.test(message)) {
    return `If a private authority signed its certificate, name that authority's file in ${caKey}.`;
  }
  if (/certificate|altnames/i.test(message)) return `Check its certificate, and the name in ${keys}.`;
  return `Check ${keys}, and that the server is running.`;
}
