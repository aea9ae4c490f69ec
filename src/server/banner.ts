import { existsSync } from 'node:fs';
import { escapeControls } from '../logging';
import { hasAccessControl, isLoopback, nameSetting, type Settings } from '../settings';

interface TemporalAddresses {
  address: string;
  /** Only the embedded Temporal's is known. */
  uiUrl?: string;
}

export function banner(
  subject: string,
  settings: Settings,
  url: string | undefined,
  { address, uiUrl }: TemporalAddresses,
  metricsUrl?: string,
): string {
  const { dataDir, databaseUrl } = settings;
  const database = databaseUrl === undefined ? undefined : new URL(databaseUrl);
  const rows = Object.entries({
    Console: url && `${url}/console`,
    API: url,
    Metrics: metricsUrl,
    Temporal: uiUrl ? `${address} (embedded)` : address,
    'Temporal UI': uiUrl,
    PostgreSQL: database && `${database.host}${database.pathname}`,
    'Data folder': uiUrl || !database ? dataDir : undefined,
  }).flatMap(([label, value]) => (value ? [`  ${label.padEnd(13)}${escapeControls(value)}`] : []));
  return [
    `${subject} is running.`,
    '',
    ...rows,
    '',
    ...(url ? [...exposureWarning(settings), ...thingToTry(url, settings)] : []),
    'Ctrl-C stops it.',
    '',
  ].join('\n');
}

function exposureWarning(settings: Settings): string[] {
  if (isLoopback(settings.host) || hasAccessControl(settings)) return [];
  return [
    `Warning: the API listens on ${settings.host} with no access control. Whoever can reach it can upload flows,`,
    `send events and read secrets. Set ${nameSetting('apiToken')} to require a token.`,
    '',
  ];
}

function thingToTry(url: string, settings: Settings): string[] {
  if (hasAccessControl(settings)) return ['Requests need the header "Authorization: Bearer TOKEN".'];
  const flow = 'flows/hello.yaml';
  if (!settings.packs.includes('Console') || !existsSync(flow))
    return [`Try the API in a browser: ${url}/swagger`];
  return [
    'Try a flow from another terminal, and watch this one:',
    '',
    `  curl ${url}/v1/flows --data-binary @${flow}`,
    `  curl ${url}/v1/packs/Console/events -d '{"event": "Hello", "payload": {"name": "Ada"}}'`,
    '',
  ];
}
