import type { Command } from 'commander';
import type { RunSummary } from '../../../api/responses';
import { route } from '../../remote/api-client';
import { remoteCommand, type Session } from '../../remote/remote-command';
import { paint, print, printJson } from '../../terminal';

export function define(command: Command): void {
  command
    .argument('<runs...>', "The runs' ids, or their short forms")
    .option('--force', 'Skip their clean-up, or cut it short');
  const session = remoteCommand(command, 'catchflow cancel RUN');
  command.action((ids: string[], { force }: { force?: true }) => cancel(session(), ids, force));
}

/** Cancels nothing if one of the ids is wrong. */
async function cancel({ api, json }: Session, ids: string[], force?: true): Promise<void> {
  const runs: RunSummary[] = [];
  for (const id of new Set(ids)) runs.push((await api.get<RunSummary>(route`/v1/runs/${id}`)).fields);
  const report = { cancelling: [] as string[], alreadyEnded: [] as string[] };
  for (const { id, status, endedAt } of runs) {
    if (!endedAt) await api.send('POST', route`/v1/runs/${id}/cancel` + (force ? '?force=true' : ''));
    (endedAt ? report.alreadyEnded : report.cancelling).push(id);
    if (!json) print(paint(endedAt ? `${id} had already ended, as ${status}.` : `Cancelling ${id}.`));
  }
  if (json) printJson(report);
}
