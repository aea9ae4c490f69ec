import type { Command } from 'commander';
import type { RunSummary } from '../../../api/responses';
import { localTime, note, printExact, printTable, statusCell } from '../../views/output';
import { type ListRequest, readPages } from '../../remote/pages';
import { addLimitFlag, remoteCommand, type Session } from '../../remote/remote-command';
import { addRunFilter } from '../../remote/run-filter';
import { describeState } from '../../views/run-view';

export function define(command: Command): void {
  const filterOf = addRunFilter(command);
  addLimitFlag(command, 'runs');
  const connect = remoteCommand(
    command,
    'catchflow runs --flow approval --status running',
    'catchflow runs --search 4711',
    'catchflow runs --status failed --order ended --from 2h',
  );
  command.action(async ({ limit }: { limit: number }) => {
    const session = connect();
    await list(session, { ...(await filterOf(session.api)), limit });
  });
}

async function list({ api, json }: Session, request: ListRequest): Promise<void> {
  const { items, exact, nextCursor, incomplete } = await readPages<RunSummary>(api, '/v1/runs', request);
  if (json) printExact(new Map([['runs', exact]]));
  else {
    const byEnd = request.order === 'ended';
    const rows = items.map((run) => [
      run.id,
      run.flow,
      statusCell(run.status),
      localTime((byEnd && run.endedAt) || run.createdAt),
      [run.title, describeState(run)].filter(Boolean).join(': '),
    ]);
    printTable(
      ['ID', 'FLOW', 'STATUS', byEnd ? 'ENDED' : 'STARTED', 'DETAIL'],
      rows,
      'There are no such runs.',
    );
  }
  if (nextCursor) note('There are older runs. A higher --limit lists them.');
  if (incomplete) note('Runs are still being indexed, so some may be missing. Try again shortly.');
}
