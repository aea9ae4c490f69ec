import type { Command } from 'commander';
import type { TakenAction } from '../../../api/operating';
import { formatDuration } from '../../../engine/duration';
import { printList } from '../../remote/pages';
import { addLimitFlag, remoteCommand } from '../../remote/remote-command';

export function define(command: Command): void {
  addLimitFlag(command.option('--flow <name>', "Only those of this flow's runs"), 'commands');
  const session = remoteCommand(command, 'catchflow actions --flow deploy');
  command.action(({ flow, limit }: { flow?: string; limit: number }) =>
    printList<TakenAction>(
      session(),
      '/v1/taken-actions',
      { flow, limit },
      {
        heading: ['ID', 'COMMAND', 'TAKEN', 'RUN'],
        row: ({ id, packName, command: name, ageSeconds, runId }) => [
          id,
          `${packName}.${name}`,
          `${formatDuration(Math.ceil(ageSeconds) * 1000)} ago`,
          runId,
        ],
        whenEmpty: 'No command has been taken and left unanswered.',
      },
    ),
  );
}
