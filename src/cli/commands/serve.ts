import { type Command, Option } from 'commander';
import { serve } from '../../server/serve';
import { addExamples } from '../files/examples';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

export function define(command: Command): void {
  command.addOption(
    new Option('--flows <folder>', 'Load the flows in this folder, and follow its changes.').env(
      'CATCHFLOW_FLOWS',
    ),
  );
  const settings = addSettingFlags(command);
  addExamples(command, 'catchflow serve --flows flows --port 8081');
  command.action(({ flows }: { flows?: string }) =>
    runUntilStopped(async (stopping) => {
      if (!flows) return serve(settings(), stopping);
      const { checkFolder, followFolder } = await import('../files/flow-folder.js');
      checkFolder(flows);
      return serve(settings(), stopping, (lifetime, core) => followFolder(flows, lifetime, core));
    }),
  );
}
