import type { Command } from 'commander';
import { serve } from '../../server/serve';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  const settings = addSettingFlags(command);
  command.action(() => runUntilStopped((stopping) => serve(settings(), stopping)));
}
