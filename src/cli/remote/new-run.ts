import type { Command } from 'commander';
import { paint, print, printJson } from '../terminal';
import { route } from './api-client';
import { remoteCommand, type Session } from './remote-command';
import { DEFAULT_ENTRIES, showRun } from './show-run';

export function addFollowFlag(command: Command): Command {
  return command.option('--follow', 'Show the run until it ends, and exit with 1 unless it completes');
}

export async function printNewRun(session: Session, id: string, follow?: true): Promise<void> {
  if (follow) await showRun(session, id, { follow, limit: DEFAULT_ENTRIES });
  else if (session.json) printJson({ id });
  else print(paint(id));
}

/** A command that makes a new run from an old one. */
export function defineRepeat(command: Command, verb: 'retry' | 'rerun'): void {
  addFollowFlag(command.argument('<run>', "The run's id, or its short form"));
  const connect = remoteCommand(command, `catchflow ${verb} RUN --follow`);
  command.action(async (run: string, { follow }: { follow?: true }) => {
    const session = connect();
    const { fields } = await session.api.json<{ id: string }>('POST', route`/v1/runs/${run}/${verb}`);
    await printNewRun(session, fields.id, follow);
  });
}
