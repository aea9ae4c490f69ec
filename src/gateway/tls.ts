import { readFileSync } from 'node:fs';
import { createSecureContext, type Server } from 'node:tls';
import { describeError, type Logger } from '../logging';
import { nameSetting, type Settings, StartupError } from '../settings';

export interface Certificate {
  cert: string;
  key: string;
}

const RENEWAL_POLL_MS = 3000;

/** Undefined without TLS. Throws a StartupError unless the two files make a pair. */
export function readCertificate({ tlsCertPath, tlsKeyPath }: Settings): Certificate | undefined {
  if (tlsCertPath === undefined || tlsKeyPath === undefined) return undefined;
  return checked({ cert: readPem(tlsCertPath, 'tlsCertPath'), key: readPem(tlsKeyPath, 'tlsKeyPath') });
}

/** Serves a renewed certificate without a restart. It polls, since renewals often swap a link further up the path. */
export function followRenewals(server: Server, first: Certificate, settings: Settings, logger: Logger): void {
  let served = first.cert;
  let lastFault: string | undefined;
  const poll = setInterval(() => {
    try {
      const certificate = readCertificate(settings);
      lastFault = undefined;
      if (!certificate || certificate.cert === served) return;
      server.setSecureContext(certificate);
      served = certificate.cert;
      logger.info('The renewed TLS certificate is in use');
    } catch (error) {
      const fault = describeError(error);
      if (fault !== lastFault) logger.warn(`The earlier TLS certificate stays in use. ${fault}`);
      lastFault = fault;
    }
  }, RENEWAL_POLL_MS).unref();
  server.once('close', () => clearInterval(poll));
}

function readPem(path: string, setting: 'tlsCertPath' | 'tlsKeyPath'): string {
  try {
    const text = readFileSync(path, 'utf8');
    // Node takes empty text for no certificate at all, and would then fail each handshake.
    if (!text.includes('-----BEGIN ')) throw new Error(`${path} is not in the PEM format`);
    return text;
  } catch (error) {
    throw new StartupError(`Cannot read the file in ${nameSetting(setting)}: ${describeError(error)}.`);
  }
}

function checked(certificate: Certificate): Certificate {
  try {
    createSecureContext(certificate);
    return certificate;
  } catch (error) {
    throw new StartupError(
      `${nameSetting('tlsCertPath')} and ${nameSetting('tlsKeyPath')} must hold a certificate and its own key, ` +
        `without a passphrase: ${describeError(error)}.`,
    );
  }
}
