import { type Command, InvalidArgumentError, Option } from 'commander';
import type { RunFilter } from '../../api/operating';
import type { RunSummary } from '../../api/responses';
import { RUN_STATUSES } from '../../api/run-statuses';
import { parseDuration } from '../../engine/duration';
import { type ApiClient, route } from './api-client';

type FilterFlags = Omit<RunFilter, 'q' | 'cause'> & { search?: string };

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** Adds the flags that choose runs. Call the result from the command's action. */
export function addRunFilter(command: Command): (api: ApiClient) => Promise<RunFilter> {
  command
    .option(
      '--search <text>',
      'A word of the title, a value of the context or input, a concurrency key or an id',
      filled,
    )
    .option('--flow <name>', 'Only the runs of this flow')
    .addOption(new Option('--status <status>', 'Only the runs with this status').choices(RUN_STATUSES))
    .option('--parent <run>', 'Only the children of this run')
    .option(
      '--from <time>',
      'Only since this time, like "2026-03-01 14:00", or since this long ago, like 2h',
      readTime,
    )
    .option('--to <time>', 'Only before this time', readTime)
    .addOption(
      new Option('--order <order>', "Go by the runs' starts, or by their ends").choices(['created', 'ended']),
    );
  return async (api) => {
    const { search: q, flow, status, parent, from, to, order } = command.opts<FilterFlags>();
    return { q, flow, status, parent: parent && (await wholeId(api, parent)), from, to, order };
  };
}

function filled(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  return text;
}

/** A time without a zone is local, as in the tables. */
function readTime(text: string): string {
  const ago = /[a-z]$/.test(text) ? parseDuration(text) : undefined;
  if (ago !== undefined) return new Date(Date.now() - ago).toISOString();
  const [, day = '', clock = '00:00', zone = ''] = TIME.exec(text) ?? [];
  const time = new Date(`${day}T${clock}${zone}`);
  // Date would read 30 February as a day in March.
  if (Number.isNaN(time.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError(
      'It must be like 2026-03-01, "2026-03-01 14:00", 2026-03-01T14:00:00Z or 2h.',
    );
  }
  return time.toISOString();
}

async function wholeId(api: ApiClient, id: string): Promise<string> {
  return (await api.find<RunSummary>(route`/v1/runs/${id}`))?.fields.id ?? id;
}
