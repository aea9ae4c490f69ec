import { Gauge, Registry } from 'prom-client';
import type { Load, Queue } from '../store';

/** Flows name packs freely, so the shorter queues past this many share one label. */
const MOST_PACKS = 100;
export const OTHERS = '(other)';

/** What the database holds at this moment. All of it is left out while the database does not answer. */
export function loadGauges(load: Load | undefined, ready: boolean, now: number): Registry {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `catchflow_${name}`, help, labelNames, registers: [registry] });
  const secondsSince = (time: number | null): number => Math.max(0, now - (time ?? now)) / 1000;

  gauge('database_up', '1 while the database answers.').set(Number(load !== undefined));
  gauge('ready', '1 while /ready gives 200.').set(Number(ready && load !== undefined));
  if (!load) return registry;

  const runs = gauge('runs', 'Runs that have not ended.', 'status');
  for (const [status, count] of Object.entries(load.runs)) runs.set({ status }, count);
  gauge('waits', 'Open waits for an event.').set(load.waits);
  gauge('backlog', 'Starts and inputs that are due, and that their runs have not taken in yet.').set(
    load.backlog,
  );
  gauge('relay_lag_seconds', 'How long the oldest of those has been due.').set(secondsSince(load.oldestDue));

  const byPack = (queues: Queue[], count: Gauge, age: Gauge): void => {
    for (const { pack, length, oldest } of bounded(queues)) {
      count.set({ pack }, length);
      age.set({ pack }, secondsSince(oldest));
    }
  };
  byPack(
    load.queues,
    gauge('queue_depth', 'Actions that no pack has taken yet.', 'pack'),
    gauge('queue_age_seconds', 'How long the oldest of those has waited.', 'pack'),
  );
  byPack(
    load.taken,
    gauge('taken_actions', 'Actions of live runs that a pack has taken and not answered.', 'pack'),
    gauge('taken_age_seconds', 'How long ago the oldest of those was taken.', 'pack'),
  );
  return registry;
}

/** If there are too many packs, those that are down are the ones named. */
export function addPackGauge(registry: Registry, packs: { id: string; up: boolean }[]): void {
  const help = '1 while a pack is live, and 0 while it is silent or says that it is down.';
  const gauge = new Gauge({ name: 'catchflow_pack_up', help, labelNames: ['pack'], registers: [registry] });
  const downFirst = packs.toSorted((a, b) => Number(a.up) - Number(b.up) || (a.id < b.id ? -1 : 1));
  for (const { id, up } of downFirst.slice(0, MOST_PACKS)) gauge.set({ pack: id }, Number(up));
}

function bounded(queues: Queue[]): Queue[] {
  const rest = queues.slice(MOST_PACKS);
  if (rest.length === 0) return queues;
  const others = rest.reduce((sum, queue) => ({
    pack: OTHERS,
    length: sum.length + queue.length,
    oldest: Math.min(sum.oldest ?? Infinity, queue.oldest ?? Infinity),
  }));
  return [...queues.slice(0, MOST_PACKS), { ...others, pack: OTHERS }];
}
