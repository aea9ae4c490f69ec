import type { Command } from 'commander';
import { positiveNumber, remoteCommand } from '../../remote/remote-command';
import { DEFAULT_ENTRIES, showRun } from '../../remote/show-run';

export function define(command: Command): void {
  command
    .argument('<run>', "The run's id, or its short form")
    .option('--follow', 'Go on until the run ends, and exit with 1 unless it completes')
    .option(
      '--limit <number>',
      'How many of the latest entries to begin with',
      positiveNumber,
      DEFAULT_ENTRIES,
    );
  const session = remoteCommand(command, 'catchflow show RUN --follow');
  command.action((id: string, options: { follow?: true; limit: number }) => showRun(session(), id, options));
}
