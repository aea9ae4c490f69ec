import * as formats from './formats';
import { PACK_SETTINGS } from './pack-settings';
import type { Setting } from './setting';
import { TEMPORAL_SETTINGS } from './temporal-settings';

/** Every setting. The `Settings` type, the flags and `--help` all come from here. */
export const SETTINGS = {
  host: {
    env: 'CATCHFLOW_HOST',
    format: formats.host,
    default: '127.0.0.1',
    help: 'The address that the API listens on.',
  },
  port: {
    env: 'CATCHFLOW_PORT',
    aliases: ['FLYTE_PORT'],
    format: formats.wholeNumber(0, 65_535),
    default: '8080',
    help: 'The port of the API; 0 takes a free one. With TLS the default is 8443.',
  },
  publicUrl: {
    env: 'CATCHFLOW_PUBLIC_URL',
    format: formats.baseUrl,
    help: 'Where people reach the server, which may have a path. Links, the console and Ask.url use it.',
  },
  dataDir: {
    env: 'CATCHFLOW_DATA_DIR',
    format: formats.path,
    default: '.catchflow',
    help: 'The folder for the SQLite files of Catchflow and of the embedded Temporal.',
  },
  databaseUrl: {
    env: 'CATCHFLOW_DATABASE_URL',
    format: formats.postgresUrl,
    secret: true,
    help: 'A postgres:// URL, to use PostgreSQL instead of SQLite.',
  },
  logLevel: {
    env: 'CATCHFLOW_LOG_LEVEL',
    aliases: ['LOGLEVEL'],
    format: formats.oneOf('level', ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']),
    default: 'info',
    help: 'The least level logged: trace, debug, info, warn, error, fatal or silent.',
  },

  apiToken: {
    env: 'CATCHFLOW_API_TOKEN',
    format: formats.bearerToken,
    secret: true,
    help: 'The Bearer token that requests must carry.',
  },
  authPolicyPath: {
    env: 'CATCHFLOW_AUTH_POLICY_PATH',
    aliases: ['FLYTE_AUTH_POLICY_PATH'],
    format: formats.path,
    help: 'The policy file, which says what claims an ID token needs for each route.',
  },
  oidcIssuerUrl: {
    env: 'CATCHFLOW_OIDC_ISSUER_URL',
    aliases: ['FLYTE_OIDC_ISSUER_URL'],
    format: formats.httpUrl,
    help: 'The OpenID Connect issuer of those tokens.',
  },
  oidcIssuerClientId: {
    env: 'CATCHFLOW_OIDC_ISSUER_CLIENT_ID',
    aliases: ['FLYTE_OIDC_ISSUER_CLIENT_ID'],
    format: formats.text,
    help: 'The audience that they must have.',
  },
  oidcClientSecret: {
    env: 'CATCHFLOW_OIDC_CLIENT_SECRET',
    format: formats.text,
    secret: true,
    help: "The client's secret for browser sign-in, if the issuer does not treat the client as public.",
  },
  oidcScopes: {
    env: 'CATCHFLOW_OIDC_SCOPES',
    format: formats.text,
    default: 'openid profile email',
    help: 'The scopes that browser sign-in asks for.',
  },
  tlsCertPath: {
    env: 'CATCHFLOW_TLS_CERT_PATH',
    aliases: ['FLYTE_TLS_CERT_PATH'],
    format: formats.path,
    help: 'The PEM file of a certificate and its chain, to serve HTTPS.',
  },
  tlsKeyPath: {
    env: 'CATCHFLOW_TLS_KEY_PATH',
    aliases: ['FLYTE_TLS_KEY_PATH'],
    format: formats.path,
    help: 'The PEM file of its private key.',
  },
  allowedHosts: {
    env: 'CATCHFLOW_ALLOWED_HOSTS',
    format: formats.hostPatterns,
    help: "More hosts to accept in a request's Host and Origin, separated by commas.",
  },
  secretsDir: {
    env: 'CATCHFLOW_SECRETS_DIR',
    format: formats.path,
    help: 'A folder with a file for each secret that flows may use.',
  },

  takeWaitMs: {
    env: 'CATCHFLOW_TAKE_WAIT',
    format: formats.duration(0, 60_000),
    default: '2s',
    help: 'How long a take that finds no action is held open for one.',
  },
  idempotencyWindowMs: {
    env: 'CATCHFLOW_IDEMPOTENCY_WINDOW',
    format: formats.duration(1),
    default: '24h',
    help: 'How long an Idempotency-Key is remembered.',
  },
  maxContextBytes: {
    env: 'CATCHFLOW_MAX_CONTEXT_SIZE',
    // The context crosses continue-as-new inside one Temporal payload, and those stop at 2 MB.
    format: formats.size('1KB', '1MB'),
    default: '512KB',
    help: 'A run whose context grows past this size fails.',
  },
  maxStepsWithoutWait: {
    env: 'CATCHFLOW_MAX_STEPS_WITHOUT_WAIT',
    format: formats.wholeNumber(1),
    default: '10000',
    help: 'A run fails if, without waiting, it takes more steps than this, or its while or jump chains over a hundredth as many runs.',
  },
  cleanupTimeoutMs: {
    env: 'CATCHFLOW_CLEANUP_TIMEOUT',
    format: formats.duration(1),
    default: '10m',
    help: 'How long a cancelled run may take over its undo and finally statements.',
  },
  maxChainDepth: {
    env: 'CATCHFLOW_MAX_CHAIN_DEPTH',
    format: formats.wholeNumber(1),
    default: '32',
    help: 'How deep flows may chain other flows.',
  },
  fastLaps: {
    env: 'CATCHFLOW_FAST_LAPS',
    format: formats.wholeNumber(0),
    default: '100',
    help: 'How many laps of flows that keep starting each other run at full speed.',
  },
  lapIntervalMs: {
    env: 'CATCHFLOW_LAP_INTERVAL',
    format: formats.duration(),
    default: '5s',
    help: 'The time between later laps.',
  },
  maxLaps: {
    env: 'CATCHFLOW_MAX_LAPS',
    format: formats.wholeNumber(0),
    help: 'The most laps that one outside event may lead to; unset, there is no cap.',
  },
  continueAsNewAfter: {
    env: 'CATCHFLOW_CONTINUE_AS_NEW_AFTER',
    // Temporal warns at 10,240 events.
    format: formats.wholeNumber(1, 10_000),
    default: '2000',
    help: 'The number of Temporal history events after which a run moves on to a fresh history.',
  },
  deleteDeadPacks: {
    env: 'CATCHFLOW_DELETE_DEAD_PACKS',
    aliases: ['FLYTE_SHOULD_DELETE_DEAD_PACKS'],
    format: formats.trueOrFalse,
    default: 'false',
    help: 'Whether to delete silent packs once a day.',
  },
  deleteDeadPacksAt: {
    env: 'CATCHFLOW_DELETE_DEAD_PACKS_AT',
    aliases: ['FLYTE_DELETE_DEAD_PACKS_AT_HH_COLON_MM'],
    format: formats.timeOfDay,
    default: '23:00',
    help: "When they are deleted, in the server's time zone.",
  },
  deadPackGraceMs: {
    env: 'CATCHFLOW_DEAD_PACK_GRACE',
    aliases: ['FLYTE_PACK_GRACE_PERIOD_UNTIL_MARKED_DEAD_IN_SECONDS'],
    format: formats.duration(),
    default: '7d',
    help: 'How long a pack may go without an event, take or result before it counts as dead.',
  },

  retentionMs: {
    env: 'CATCHFLOW_RETENTION',
    aliases: ['FLYTE_TTL_IN_SECONDS'],
    format: formats.duration(1000),
    default: '365d6h',
    help: 'How long ended runs, actions and the history of runs are kept.',
  },
  eventRetentionMs: {
    env: 'CATCHFLOW_EVENT_RETENTION',
    format: formats.duration(1000),
    default: '30d',
    help: 'How long an event is kept that no live run and no kept action needs.',
  },
  workerPort: {
    env: 'CATCHFLOW_WORKER_PORT',
    format: formats.wholeNumber(0, 65_535),
    help: 'The port on which a worker of its own serves /health, /ready and /metrics; unset, it has none.',
  },

  maxEventBytes: {
    env: 'CATCHFLOW_MAX_EVENT_SIZE',
    format: formats.size('1KB', '64MB'),
    default: '8MB',
    help: "The largest body of an event, a result, a run's start or a pack's registration.",
  },
  maxItemBytes: {
    env: 'CATCHFLOW_MAX_ITEM_SIZE',
    format: formats.size('1KB', '128MB'),
    default: '16MB',
    help: 'The largest body that stores a datastore item.',
  },
  maxFlowBytes: {
    env: 'CATCHFLOW_MAX_FLOW_SIZE',
    format: formats.size('1KB', '8MB'),
    default: '1MB',
    help: 'The largest flow file.',
  },
  maxBufferedBytes: {
    env: 'CATCHFLOW_MAX_BUFFERED_SIZE',
    format: formats.size('1MB', '64GB'),
    default: '64MB',
    help: 'The most that all bodies over 64KB may hold while they await their answers.',
  },
  maxJsonDepth: {
    env: 'CATCHFLOW_MAX_JSON_DEPTH',
    format: formats.wholeNumber(10, 1000),
    default: '512',
    help: 'How deep lists and maps may nest in a JSON body.',
  },
  maxJsonCollections: {
    env: 'CATCHFLOW_MAX_JSON_COLLECTIONS',
    format: formats.wholeNumber(1000),
    default: '500000',
    help: 'How many lists and maps a JSON body may have.',
  },
  maxYamlDepth: {
    env: 'CATCHFLOW_MAX_YAML_DEPTH',
    format: formats.wholeNumber(10, 200),
    default: '100',
    help: 'How deep lists and maps may nest in a YAML body, or in any flow.',
  },
  maxAliasExpansion: {
    env: 'CATCHFLOW_MAX_ALIAS_EXPANSION',
    format: formats.wholeNumber(0),
    default: '1000000',
    help: 'How many characters the aliases of one YAML text may add to it.',
  },
  maxTemplateSteps: {
    env: 'CATCHFLOW_MAX_TEMPLATE_STEPS',
    format: formats.wholeNumber(1),
    default: '5000000',
    help: 'The most steps that one template may take.',
  },
  maxTemplateOutput: {
    env: 'CATCHFLOW_MAX_TEMPLATE_OUTPUT',
    format: formats.size('1KB', '128MB'),
    default: '16MB',
    help: 'The longest text that one template may make, at a byte for each character.',
  },
  maxBacklog: {
    env: 'CATCHFLOW_MAX_BACKLOG',
    format: formats.wholeNumber(1),
    default: '100000',
    help: 'A flow takes no new run while this many of its starts and inputs wait for a worker.',
  },
  maxHeldTakes: {
    env: 'CATCHFLOW_MAX_HELD_TAKES',
    format: formats.wholeNumber(0),
    default: '10000',
    help: 'How many takes one process holds open at once.',
  },

  ...PACK_SETTINGS,
  ...TEMPORAL_SETTINGS,
} satisfies Record<string, Setting>;

type Table = typeof SETTINGS;
type ValueOf<Name extends keyof Table> = Table[Name] extends Setting<infer Value> ? Value : never;
type WithDefault = {
  [Name in keyof Table]: Table[Name] extends { default: string } ? Name : never;
}[keyof Table];

/** Durations are in milliseconds, sizes in bytes, and paths absolute. */
export type Settings = { readonly [Name in WithDefault]: ValueOf<Name> } & {
  readonly [Name in Exclude<keyof Table, WithDefault>]?: ValueOf<Name>;
};
