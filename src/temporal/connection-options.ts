import { readFileSync } from 'node:fs';
import type { NativeConnectionOptions } from '@temporalio/worker';
import { describeError } from '../logging';
import { nameSetting, type Settings, StartupError } from '../settings';

type PemSetting = 'temporalTlsClientCert' | 'temporalTlsClientKey' | 'temporalTlsServerCaCert';

/** The TLS and API key of the user's own Temporal service. */
export function credentialsOf(settings: Settings): Pick<NativeConnectionOptions, 'tls' | 'apiKey'> {
  const { temporalApiKey: apiKey, temporalTlsServerName: serverNameOverride } = settings;
  const crt = readPem(settings, 'temporalTlsClientCert');
  const key = readPem(settings, 'temporalTlsClientKey');
  const serverRootCACertificate = readPem(settings, 'temporalTlsServerCaCert');
  if (!crt !== !key) {
    throw new StartupError(
      `Mutual TLS needs both ${nameSetting('temporalTlsClientCertPath')} and ${nameSetting('temporalTlsClientKeyPath')}, or their _DATA forms.`,
    );
  }
  const useTls =
    settings.temporalTls ?? [apiKey, crt, serverRootCACertificate, serverNameOverride].some(Boolean);
  const clientCertPair = crt && key && { crt, key };
  return { apiKey, tls: useTls && { serverNameOverride, serverRootCACertificate, clientCertPair } };
}

function readPem(settings: Settings, name: PemSetting): Buffer | undefined {
  const path = settings[`${name}Path`];
  const data = settings[`${name}Data`];
  if (path === undefined) return data === undefined ? undefined : Buffer.from(data);
  if (data !== undefined) {
    throw new StartupError(`Set ${nameSetting(`${name}Path`)} or ${nameSetting(`${name}Data`)}, not both.`);
  }
  try {
    return readFileSync(path);
  } catch (error) {
    throw new StartupError(`Cannot read the file in ${nameSetting(`${name}Path`)}: ${describeError(error)}.`);
  }
}
