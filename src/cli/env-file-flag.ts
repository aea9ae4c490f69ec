import type { Command } from 'commander';
import { parseEnvFile } from '../settings/env-file';
import { readBytes } from './files/files';

/** The file is read while the flags are, and so before anything looks at the environment. A set variable wins. */
export function addEnvFileFlag(command: Command): void {
  if (command.options.some(({ long }) => long === '--env-file')) return;
  const fromFiles = new Set<string>();
  command.option('--env-file <path>', 'Read variables from this file, such as .env', (path) => {
    for (const [name, value] of parseEnvFile(readBytes(path), path)) {
      if (process.env[name] && !fromFiles.has(name)) continue;
      process.env[name] = value;
      fromFiles.add(name);
    }
    return path;
  });
}
