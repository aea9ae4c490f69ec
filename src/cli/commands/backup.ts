import { resolve } from 'node:path';
import type { Command } from 'commander';
import { escapeControls } from '../../logging';
import { backUp } from '../../server/backup';
import { addExamples } from '../files/examples';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  const settings = addSettingFlags(command, (name) => name === 'dataDir');
  addExamples(command, 'catchflow backup /backups/monday');
  command.argument('<folder>', 'A new or empty folder for the backup').action(async (name: string) => {
    const folder = resolve(name);
    await backUp(settings(), folder);
    process.stdout.write(`${escapeControls(`Backed up ${settings().dataDir} to ${folder}`)}\n`);
  });
}
