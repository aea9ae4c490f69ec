import { setImmediate } from 'node:timers/promises';
import type { Unwoken } from '../api/responses';
import type { LogEntry, WaitRecord } from '../ledger/records';
import { distanceFrom, explainUnwoken, type TemplateSources } from '../rules';
import type { Store } from '../store';

const MOST_EXPLAINED = 100;

/**
 * Why an event did not wake the runs that began before it and still wait for one of its name, the nearest miss first.
 * All are compared by their `match`, and only the nearest are tested in full.
 */
export async function explainWaits(
  store: Store,
  sources: TemplateSources,
  entry: LogEntry,
  woken: { runId: string }[],
): Promise<{ notWoken: Unwoken[]; waiting: number }> {
  const done = new Set(woken.map(({ runId }) => runId));
  let nearest: { wait: WaitRecord; distance: number }[] = [];
  let waiting = 0;
  const topic = { packName: entry.pack.name, name: entry.name };
  for await (const page of entry.onlyFor === undefined ? store.control.waitsFor(topic, entry) : []) {
    const missed = page.filter(({ runId }) => !done.has(runId));
    waiting += missed.length;
    nearest = [...nearest, ...missed.map((wait) => ({ wait, distance: distanceFrom(wait, entry) }))]
      .sort((a, b) => a.distance - b.distance)
      .slice(0, MOST_EXPLAINED);
    // SQLite answers without a pause, in which live flows could go on.
    await setImmediate();
  }

  const source = { log: store.events, runs: store.runs };
  const notWoken: Unwoken[] = [];
  for (const { wait } of nearest) {
    const run = await store.runs.get(wait.runId);
    if (run && run.seed.cursor.position < entry.position)
      notWoken.push({ ...(await explainUnwoken(sources, source, wait, entry)), title: run.title });
    else waiting--;
  }
  return { notWoken, waiting };
}
