import type { Command } from 'commander';
import { serveGateway } from '../../server/single-role';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  const settings = addSettingFlags(command);
  command.action(() => runUntilStopped((stopping) => serveGateway(settings(), stopping)));
}
