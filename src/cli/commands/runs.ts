import { type Command, Option } from 'commander';
import type { RunSummary } from '../../api/responses';
import { RUN_STATUSES } from '../../api/run-statuses';
import { localTime, note, printExact, printTable, statusCell } from '../remote/output';
import { type ListRequest, readPages } from '../remote/pages';
import { positiveNumber, remoteCommand, type Session } from '../remote/remote-command';
import { describeState } from '../remote/run-view';

export function define(command: Command): void {
  command
    .option('--flow <name>', 'Only the runs of this flow')
    .addOption(new Option('--status <status>', 'Only the runs with this status').choices(RUN_STATUSES))
    .option('--parent <run>', 'Only the children of this run')
    .option('--limit <number>', 'The most runs to list', positiveNumber, 20);
  const session = remoteCommand(command, 'catchflow runs --flow approval --status running');
  command.action(({ flow, status, parent, limit }: ListRequest) =>
    list(session(), { flow, status, parent, limit }),
  );
}

async function list({ api, json }: Session, request: ListRequest): Promise<void> {
  const { items, exact, nextCursor } = await readPages<RunSummary>(api, '/v1/runs', request);
  if (json) printExact(new Map([['runs', exact]]));
  else {
    const rows = items.map((run) => [
      run.id,
      run.flow,
      statusCell(run.status),
      localTime(run.createdAt),
      describeState(run),
    ]);
    printTable(['ID', 'FLOW', 'STATUS', 'STARTED', 'DETAIL'], rows, 'There are no such runs.');
  }
  if (nextCursor) note('There are older runs. A higher --limit lists them.');
}
