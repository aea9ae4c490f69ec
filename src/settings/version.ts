import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Catchflow's version. This file runs from dist/src/settings. */
export function ownVersion(): string {
  const manifest = readFileSync(join(__dirname, '../../../package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
