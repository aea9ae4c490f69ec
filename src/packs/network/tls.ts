import { readFileSync } from 'node:fs';
import type { z } from 'zod';
import { decodeText } from '../../language';
import type { ConnectorContext } from '../connector';
import { text } from '../file/values';

/** The keys with which a configuration names its certificates. */
export const certificateKeys = {
  ca: text.optional().describe("A PEM file of the authorities to trust, in place of the system's"),
  clientCert: text.optional().describe('A PEM file with the certificate to show to the server'),
  clientKey: text.optional().describe("That certificate's private key, as PEM text. Give it as a secret"),
};

type Certificates = z.output<z.ZodObject<typeof certificateKeys>>;

export function tlsOptions(
  { ca, clientCert, clientKey }: Certificates,
  context: ConnectorContext,
): { ca?: string; cert?: string; key?: string } {
  return {
    ...(ca && { ca: readNamedFile('ca', ca, context) }),
    ...(clientCert && { cert: readNamedFile('clientCert', clientCert, context) }),
    ...(clientKey && { key: clientKey }),
  };
}

/** Also one that Windows saved, in UTF-16 or with its line ends. */
export function readNamedFile(key: string, path: string, context: ConnectorContext): string {
  try {
    return decodeText(readFileSync(context.resolvePath(path))).replace(/\r\n?/g, '\n');
  } catch (error) {
    const { message } = error as Error;
    // eslint-disable-next-line preserve-caught-error -- A cause would be printed after the fix.
    throw new Error(`The file of ${key} cannot be read: ${message}. Its path is relative to the packs file.`);
  }
}
