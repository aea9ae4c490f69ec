import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { BulkAction, RunFilter } from '../../../api/operating';
import { CliError } from '../../cli-error';
import { type ApiClient, isOutage, jsonUpload, route } from '../../remote/api-client';
import { confirm } from '../../remote/confirm';
import { localTime, note, printLines, statusCell } from '../../views/output';
import { printList } from '../../remote/pages';
import { addLimitFlag, remoteCommand, type Session, subcommand } from '../../remote/remote-command';
import { addRunFilter } from '../../remote/run-filter';
import { counted, paint, print, printJson } from '../../terminal';

interface BulkOptions {
  all?: true;
  dryRun?: true;
  yes?: true;
  detach?: true;
}

const POLL_MS = 400;
const PROGRESS_MS = 2000;
const ACTIONS = {
  cancel: { help: 'Cancel the live runs that fit', done: 'Cancelled' },
  retry: { help: 'Retry the failed runs that fit', done: 'Retried' },
  rerun: { help: 'Run the runs that fit again, from the start', done: 'Ran again' },
};

export function define(command: Command): void {
  const connect = remoteCommand(command, 'catchflow bulk retry --flow deploy --from 2h --dry-run');
  for (const action of ['cancel', 'retry', 'rerun'] as const) {
    const member = subcommand(
      command,
      action,
      ACTIONS[action].help,
      `catchflow bulk ${action} --flow deploy --from 2h`,
    );
    const filterOf = addRunFilter(member);
    member
      .option('--all', 'Act on the runs of every flow, with no filter')
      .option('--dry-run', 'Count the runs, and change nothing')
      .option('--yes', 'Go ahead without asking')
      .option('--detach', 'Do not wait for the end')
      .action(async (options: BulkOptions) => {
        const session = connect();
        await begin(session, action, await filterOf(session.api), options);
      });
  }
  addLimitFlag(
    subcommand(
      command,
      'list',
      'List bulk actions, newest first; this is the default',
      'catchflow bulk list',
    ),
    'bulk actions',
  ).action(({ limit }: { limit: number }) => list(connect(), limit));
  subcommand(command, 'stop <id>', 'Stop a bulk action', 'catchflow bulk stop 7').action(
    async (id: string) => {
      const session = connect();
      report(
        session,
        (await session.api.json<BulkAction>('POST', route`/v1/bulk-actions/${id}/stop`)).fields,
      );
    },
  );
}

async function begin(
  session: Session,
  action: BulkAction['action'],
  filter: RunFilter,
  options: BulkOptions,
): Promise<void> {
  const { api, json } = session;
  const { order, ...narrowing } = filter;
  if (!options.all && Object.values<string | undefined>(narrowing).every((value) => value === undefined)) {
    throw new CliError(`Choose the runs, as with --flow, or add --all to ${action} those of every flow.`);
  }
  if (options.dryRun || !options.yes) {
    const counting = jsonUpload(JSON.stringify({ action, filter, dryRun: true }));
    const { count } = (await api.json<{ count: number }>('POST', '/v1/runs/bulk', counting)).fields;
    const deed = `${action} ${counted(count, 'run')} on ${api.url}`;
    if (options.dryRun || count === 0) {
      if (json) printJson({ count });
      else print(paint(count === 0 ? `There is no such run to ${action}.` : `This would ${deed}.`));
      return;
    }
    await confirm('This', deed);
  }
  const upload = { ...jsonUpload(JSON.stringify({ action, filter })), idempotencyKey: randomUUID() };
  const begun = (await api.json<BulkAction>('POST', '/v1/runs/bulk', upload)).fields;
  const bulk = options.detach ? begun : await follow(api, begun);
  report(session, bulk);
  if (bulk.status === 'stopped' || bulk.skipped > 0) process.exitCode = 1;
}

async function follow(api: ApiClient, begun: BulkAction): Promise<BulkAction> {
  let bulk = begun;
  let shownAt = performance.now();
  while (bulk.status === 'running') {
    await sleep(POLL_MS);
    let state = `"catchflow bulk stop ${bulk.id}" stops it; Ctrl-C does not`;
    try {
      bulk = (await api.get<BulkAction>(route`/v1/bulk-actions/${bulk.id}`)).fields;
    } catch (error) {
      if (!isOutage(error)) throw error;
      state = `${api.url} does not answer, and will go on when it is back`;
    }
    if (bulk.status !== 'running' || performance.now() - shownAt < PROGRESS_MS) continue;
    note(`${bulk.done + bulk.skipped} of ${bulk.count}. ${state}.`);
    shownAt = performance.now();
  }
  return bulk;
}

function report({ json }: Session, bulk: BulkAction): void {
  const { id, action, status, count, done, skipped, skips } = bulk;
  if (json) printJson(bulk);
  else if (status === 'running')
    print(paint(`Began the bulk action ${id}, to ${action} ${counted(count, 'run')}.`));
  else {
    const rest = [skipped > 0 && `skipped ${skipped}`, status === 'stopped' && 'was then stopped'].filter(
      Boolean,
    );
    const summary = [`${ACTIONS[action].done} ${done} of ${counted(count, 'run')}`, ...rest].join(', and ');
    printLines(
      [`${summary}.`, ...skips.map(({ runId, reason }) => `  ${runId}: ${reason}`)].map((line) =>
        paint(line),
      ),
    );
  }
}

function list(session: Session, limit: number): Promise<void> {
  return printList<BulkAction>(
    session,
    '/v1/bulk-actions',
    { limit },
    {
      heading: ['ID', 'BEGAN', 'BY', 'ACTION', 'STATUS', 'DONE', 'SKIPPED', 'FILTER'],
      row: ({ id, createdAt, by, action, status, done, count, skipped, filter }) => [
        id,
        localTime(createdAt),
        by,
        action,
        statusCell(status),
        `${done}/${count}`,
        String(skipped),
        JSON.stringify(filter),
      ],
      whenEmpty: 'There has been no bulk action.',
    },
  );
}
