import { resolve } from 'node:path';
import type { Command } from 'commander';
import { escapeControls } from '../../logging';
import { backUp } from '../../server/backup';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  const settings = addSettingFlags(command, (name) => name === 'dataDir');
  command.argument('<folder>', 'a new or empty folder for the backup').action(async (name: string) => {
    const folder = resolve(name);
    await backUp(settings(), folder);
    process.stdout.write(`${escapeControls(`Backed up ${settings().dataDir} to ${folder}`)}\n`);
  });
}
