import type { Unwoken } from '../api/responses';
import type { Topic } from '../ledger/ledger';
import type { LogEntry } from '../ledger/records';
import { explainUnwoken, type TemplateSources, waitShapesOf } from '../rules';
import type { Store } from '../store';

/** Waits are indexed by the values that they match, so those that an event missed are found through their runs. */
const RUNS_OF_A_FLOW = { limit: 100 };

/** Why an event did not wake the runs that began before it and still wait for one of its name. */
export async function explainWaits(
  store: Store,
  sources: TemplateSources,
  entry: LogEntry,
  woken: { runId: string }[],
): Promise<{ notWoken: Unwoken[]; hasMore: boolean }> {
  const isItsTopic = ({ packName, name }: Topic): boolean =>
    packName === entry.pack.name && name === entry.name;
  const source = { log: store.events, runs: store.runs };
  const done = new Set(woken.map(({ runId }) => runId));
  const notWoken: Unwoken[] = [];
  let hasMore = false;
  for (const { flow } of await store.flows.list(entry.position)) {
    if (!waitShapesOf(flow).some(isItsTopic)) continue;
    const page = await store.runs.list({ flow: flow.name, status: 'running' }, RUNS_OF_A_FLOW);
    const runs = page.items.filter(({ id, seed }) => seed.cursor.position < entry.position && !done.has(id));
    for (const wait of await store.runs.waits(runs.map(({ id }) => id))) {
      if (isItsTopic(wait.pattern)) notWoken.push(await explainUnwoken(sources, source, wait, entry));
    }
    hasMore ||= page.next !== undefined;
  }
  return { notWoken: notWoken.sort((a, b) => a.flow.localeCompare(b.flow, 'en')), hasMore };
}
