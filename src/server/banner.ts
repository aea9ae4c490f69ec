import { escapeControls } from '../logging';
import type { Settings } from '../settings';

interface TemporalAddresses {
  address: string;
  /** Only the embedded Temporal's is known. */
  uiUrl?: string;
}

export function banner(
  subject: string,
  { dataDir, databaseUrl }: Settings,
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
    ...(url ? [`Try the API in a browser: ${url}/swagger`] : []),
    'Ctrl-C stops it.',
    '',
  ].join('\n');
}
