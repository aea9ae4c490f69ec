import type { Command } from 'commander';
import type { Activity } from '../../../api/operating';
import { localTime } from '../../views/output';
import { printList } from '../../remote/pages';
import { addLimitFlag, remoteCommand } from '../../remote/remote-command';

export function define(command: Command): void {
  addLimitFlag(command.option('--flow <name>', 'Only what was done to this flow and its runs'), 'entries');
  const session = remoteCommand(command, 'catchflow activity --flow deploy');
  command.action(({ flow, limit }: { flow?: string; limit: number }) =>
    printList<Activity>(
      session(),
      '/v1/activity',
      { flow, limit },
      {
        heading: ['TIME', 'BY', 'WHAT'],
        row: ({ time, by, message }) => [localTime(time), by, message],
        whenEmpty: 'Nothing has been done yet.',
      },
    ),
  );
}
