import * as formats from './formats';
import type { Setting } from './setting';

const HOUR = 3_600_000;

export const TEMPORAL_SETTINGS = {
  temporalPort: {
    env: 'CATCHFLOW_TEMPORAL_PORT',
    format: formats.wholeNumber(0, 65_535),
    default: '7233',
    help: 'The port of the embedded Temporal, on loopback; 0 takes a free one.',
  },
  temporalUiPort: {
    env: 'CATCHFLOW_TEMPORAL_UI_PORT',
    format: formats.wholeNumber(0, 65_535),
    default: '8233',
    help: 'The port of its Web UI, on loopback; 0 takes a free one.',
  },
  temporalUiUrl: {
    env: 'CATCHFLOW_TEMPORAL_UI_URL',
    format: formats.httpUrl,
    help: 'Where browsers find the Temporal Web UI, if not on loopback at that port.',
  },
  temporalBin: {
    env: 'CATCHFLOW_TEMPORAL_BIN',
    format: formats.path,
    help: 'The Temporal CLI to embed; unset, it is found or fetched.',
  },
  temporalDownloadUrl: {
    env: 'CATCHFLOW_TEMPORAL_DOWNLOAD_URL',
    format: formats.httpUrl,
    default: 'https://github.com/temporalio/cli/releases/download',
    help: "Where the Temporal CLI's releases are downloaded from, or a mirror of them.",
  },
  temporalRetention: {
    env: 'CATCHFLOW_TEMPORAL_RETENTION',
    format: formats.duration(HOUR),
    default: '30d',
    help: 'How long the embedded Temporal keeps the history of a finished run.',
  },
  temporalTaskQueue: {
    env: 'CATCHFLOW_TEMPORAL_TASK_QUEUE',
    format: formats.text,
    default: 'catchflow',
    help: 'The task queue of runs. Installations that share a namespace need one each.',
  },
  temporalCachedRuns: {
    env: 'CATCHFLOW_TEMPORAL_CACHED_RUNS',
    format: formats.wholeNumber(100, 1_000_000),
    default: '1000',
    help: 'How many runs a worker keeps in memory. Any other is replayed when it wakes.',
  },
  temporalMoveTo: {
    env: 'CATCHFLOW_TEMPORAL_MOVE_TO',
    format: formats.text,
    help: 'The id of a namespace to which the runs under way may move from another.',
  },

  temporalAddress: {
    env: 'TEMPORAL_ADDRESS',
    format: formats.hostAndPort,
    help: 'Your own Temporal service, to use instead of the embedded one.',
  },
  temporalNamespace: {
    env: 'TEMPORAL_NAMESPACE',
    format: formats.text,
    default: 'default',
    help: 'The Temporal namespace.',
  },
  temporalApiKey: {
    env: 'TEMPORAL_API_KEY',
    format: formats.text,
    secret: true,
    help: 'The API key for your Temporal service.',
  },
  temporalTls: {
    env: 'TEMPORAL_TLS',
    format: formats.trueOrFalse,
    help: 'Whether to connect with TLS; unset, an API key or any other TLS setting turns it on.',
  },
  temporalTlsClientCertPath: {
    env: 'TEMPORAL_TLS_CLIENT_CERT_PATH',
    aliases: ['TEMPORAL_TLS_CERT'],
    format: formats.path,
    help: 'The file of the client certificate, for mutual TLS.',
  },
  temporalTlsClientCertData: {
    env: 'TEMPORAL_TLS_CLIENT_CERT_DATA',
    aliases: ['TEMPORAL_TLS_CERT_DATA'],
    format: formats.text,
    help: 'That certificate as PEM text.',
  },
  temporalTlsClientKeyPath: {
    env: 'TEMPORAL_TLS_CLIENT_KEY_PATH',
    aliases: ['TEMPORAL_TLS_KEY'],
    format: formats.path,
    help: 'The file of its private key.',
  },
  temporalTlsClientKeyData: {
    env: 'TEMPORAL_TLS_CLIENT_KEY_DATA',
    aliases: ['TEMPORAL_TLS_KEY_DATA'],
    format: formats.text,
    secret: true,
    help: 'That key as PEM text.',
  },
  temporalTlsServerCaCertPath: {
    env: 'TEMPORAL_TLS_SERVER_CA_CERT_PATH',
    aliases: ['TEMPORAL_TLS_CA'],
    format: formats.path,
    help: "The file of the CA certificate that signed the service's own.",
  },
  temporalTlsServerCaCertData: {
    env: 'TEMPORAL_TLS_SERVER_CA_CERT_DATA',
    aliases: ['TEMPORAL_TLS_CA_DATA'],
    format: formats.text,
    help: 'That certificate as PEM text.',
  },
  temporalTlsServerName: {
    env: 'TEMPORAL_TLS_SERVER_NAME',
    format: formats.text,
    help: "The name to expect in the service's certificate, if not its host.",
  },
} satisfies Record<string, Setting>;
