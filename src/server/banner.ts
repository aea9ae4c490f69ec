import { existsSync } from 'node:fs';
import { escapeControls } from '../logging';
import { hasAccessControl, isLoopback, nameSetting, type Settings } from '../settings';
import { unreadVariables } from '../settings/env-file';
import { describeLocation } from '../store/connection/connect';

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
  const rows = Object.entries({
    Console: url && `${settings.publicUrl ?? url}/console`,
    API: url,
    Metrics: metricsUrl,
    Temporal: uiUrl ? `${address} (embedded)` : address,
    'Temporal UI': uiUrl,
    PostgreSQL: databaseUrl && describeLocation({ dataDir, databaseUrl }),
    'Data folder': uiUrl || !databaseUrl ? dataDir : undefined,
  }).flatMap(([label, value]) => (value ? [`  ${label.padEnd(13)}${escapeControls(value)}`] : []));
  return [
    `${subject} is running.`,
    '',
    ...rows,
    '',
    ...envFileWarning(),
    ...(url ? [...exposureWarning(settings), ...thingToTry(url, settings)] : []),
    'Ctrl-C stops it.',
    '',
  ].join('\n');
}

function envFileWarning(): string[] {
  const names = unreadVariables();
  if (names.length === 0) return [];
  return [
    `Warning: the file .env here is not read, so ${names.join(', ')} ${names.length === 1 ? 'is' : 'are'} not set.`,
    'To read it, start again with --env-file .env',
    '',
  ];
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
