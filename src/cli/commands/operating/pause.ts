import type { Command } from 'commander';
import { route } from '../../remote/api-client';
import { quoted } from '../../views/output';
import { printDone, remoteCommand } from '../../remote/remote-command';

export function define(command: Command): void {
  command.argument('<flow>', "The flow's name");
  const connect = remoteCommand(command, 'catchflow pause deploy');
  command.action(async (flow: string) => {
    const session = connect();
    await session.api.send('POST', route`/v1/flows/${flow}/pause`);
    printDone(
      session,
      { flow, paused: true },
      `Paused ${quoted(flow)}. New runs are queued, and live ones go on.`,
    );
  });
}
