import { resolve } from 'node:path';
import type { Command } from 'commander';
import { escapeControls } from '../../logging';
import { restore } from '../../server/backup';
import { addExamples } from '../files/examples';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  const settings = addSettingFlags(command, (name) => name === 'dataDir');
  addExamples(command, 'catchflow restore /backups/monday --data-dir /var/lib/catchflow');
  command.argument('<folder>', 'A folder that "catchflow backup" made').action(async (name: string) => {
    const time = await restore(settings(), resolve(name));
    process.stdout.write(`Restored the backup of ${time} to ${escapeControls(settings().dataDir)}\n`);
  });
}
