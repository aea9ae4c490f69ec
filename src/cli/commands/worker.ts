import type { Command } from 'commander';
import { serveWorker } from '../../server/single-role';
import { addExamples } from '../files/examples';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  const settings = addSettingFlags(command);
  addExamples(
    command,
    'catchflow worker --database-url postgres://db.example/catchflow --temporal-address temporal.example:7233',
  );
  command.action(() => runUntilStopped((stopping) => serveWorker(settings(), stopping)));
}
