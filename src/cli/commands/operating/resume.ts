import { type Command, Option } from 'commander';
import { jsonUpload, route } from '../../remote/api-client';
import { quoted } from '../../views/output';
import { printDone, remoteCommand } from '../../remote/remote-command';
import { counted } from '../../terminal';

export function define(command: Command): void {
  command
    .argument('<flow>', "The flow's name")
    .addOption(
      new Option('--held <fate>', 'Whether the runs that the pause held start in order, or are cancelled')
        .choices(['run', 'drop'])
        .default('run'),
    );
  const connect = remoteCommand(command, 'catchflow resume deploy', 'catchflow resume deploy --held drop');
  command.action(async (flow: string, { held: fate }: { held: 'run' | 'drop' }) => {
    const session = connect();
    const upload = jsonUpload(JSON.stringify({ held: fate }));
    const { held } = (
      await session.api.json<{ held: number }>('POST', route`/v1/flows/${flow}/resume`, upload)
    ).fields;
    const runs =
      held === 0 ? '' : `, and ${fate === 'run' ? 'released' : 'dropped'} ${counted(held, 'held run')}`;
    printDone(session, { flow, paused: false, held }, `Resumed ${quoted(flow)}${runs}.`);
  });
}
