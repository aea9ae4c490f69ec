import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Settings } from '../../settings';

const DEFAULT_PACKS_FILE = 'catchflow.packs.yaml';

/** The file that the setting names, or else the default one if it is there. */
export function findPacksFile({ packsFile }: Pick<Settings, 'packsFile'>): string | undefined {
  return packsFile ?? (existsSync(DEFAULT_PACKS_FILE) ? resolve(DEFAULT_PACKS_FILE) : undefined);
}

/** Tells a packs file from the flows around it. */
export function isPacksFile(path: string): boolean {
  const named = process.env.CATCHFLOW_PACKS_FILE?.trim();
  return /\.packs\.(ya?ml|json)$/i.test(path) || (!!named && resolve(named) === resolve(path));
}
