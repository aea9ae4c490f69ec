import { setImmediate } from 'node:timers/promises';
import type { BulkAction, RunFilter } from '../../api/operating';
import { type Fields, Problem } from '../http';
import { RETRY_SOON } from '../http/problem';
import { runFilterSchema } from '../search/run-filter';
import type { RunFinder } from '../search/run-finder';
import { BULK_ACTIONS } from './bulk-actions';

const MOST_RUNS = 100_000;
const RUNS_PER_READ = 200;

/** Unlike a query, it ignores nothing: a misspelled or empty filter would widen the action to every run. */
export function readFilter(body: Fields): RunFilter {
  const given = body.object('filter');
  if (!given)
    throw Problem.invalid('"filter" is missing. Give one like {"flow": "deploy"}, or {} for every run.');
  const names = Object.keys(runFilterSchema.shape);
  given.refuseOtherKeys(names);
  const texts = names
    .filter((name) => given.value(name) !== undefined)
    .map((name) => [name, given.requiredText(name, 'a value, or leave it out')]);
  const { data, error } = runFilterSchema.safeParse(Object.fromEntries(texts));
  if (data) return data;
  const faults = error.issues.map(
    ({ path, message }) => `"filter.${String(path[0])}" is not valid: ${message}.`,
  );
  throw Problem.invalid(faults.join(' '));
}

/** The ids of the runs that fit the filter and that the action applies to, in the order in which it takes them. */
export async function chooseRuns(
  finder: RunFinder,
  action: BulkAction['action'],
  filter: RunFilter,
): Promise<string[]> {
  const definition = BULK_ACTIONS[action];
  const statuses = definition.statuses?.filter((status) => status === (filter.status ?? status)) ?? [
    filter.status,
  ];
  const chosen = new Set<string>();
  for (const status of statuses) {
    const newestFirst: string[] = [];
    let before: number | undefined;
    do {
      const page = await finder.list({ ...filter, status }, { before, limit: RUNS_PER_READ });
      if (page.incomplete) {
        const message = 'Runs are still being indexed, so this filter may miss some. Try again shortly.';
        throw new Problem(503, 'busy', message, RETRY_SOON);
      }
      newestFirst.push(...page.items.filter((run) => definition.applies(run)).map(({ id }) => id));
      if (chosen.size + newestFirst.length > MOST_RUNS) {
        throw Problem.invalid(`More than ${MOST_RUNS} runs fit the filter. Narrow it with "from" and "to".`);
      }
      before = page.next;
      await setImmediate();
    } while (before !== undefined);
    for (const id of newestFirst.reverse()) chosen.add(id);
  }
  return [...chosen];
}
