import type { HookConfig } from '../webhook/config';
import type { PackType } from './pack-types';

/** A packs file that has no errors. */
export interface PacksFile {
  packs: PackEntry[];
  hooks: Map<string, Entry<HookConfig>>;
}

export interface Entry<Config> {
  /** The configuration, with its secrets as they are now. Throws if one is missing, or does not fit its place. */
  read(secret: (name: string) => string): Config;
  /** The configuration as it is written, with a placeholder for each secret. */
  written: Record<string, unknown>;
}

export interface PackEntry extends Entry<unknown> {
  name: string;
  type: PackType;
  /** Where the file is. */
  folder: string;
  labels: Record<string, string>;
  timeoutMs: number;
  maxOutputBytes: number;
  concurrency: number;
}
