import { existsSync } from 'node:fs';
import { escapeControls } from '../logging';
import type { Settings } from '../settings';

interface TemporalAddresses {
  address: string;
  /** Only the embedded Temporal's is known. */
  uiUrl?: string;
}

export function banner(
  subject: string,
  { dataDir, databaseUrl, packs }: Settings,
  url: string | undefined,
  { address, uiUrl }: TemporalAddresses,
): string {
  const database = databaseUrl === undefined ? undefined : new URL(databaseUrl);
  const rows = Object.entries({
    API: url,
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
    ...(url ? thingToTry(url, packs) : []),
    'Ctrl-C stops it.',
    '',
  ].join('\n');
}

function thingToTry(url: string, packs: Settings['packs']): string[] {
  const flow = 'flows/hello.yaml';
  if (!packs.includes('Console') || !existsSync(flow)) return [`Try the API in a browser: ${url}/swagger`];
  return [
    'Try a flow from another terminal, and watch this one:',
    '',
    `  curl ${url}/v1/flows --data-binary @${flow}`,
    `  curl ${url}/v1/packs/Console/events -d '{"event": "Hello", "payload": {"name": "Ada"}}'`,
    '',
  ];
}
