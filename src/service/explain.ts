import type { Explanation, Unstarted } from '../api/responses';
import type { Edition } from '../engine/flow';
import type { EventNote, LogEntry } from '../ledger/records';
import {
  explainUnstarted,
  itemValue,
  Refusal,
  renderWithEvent,
  type TemplateSources,
  type Rendering,
} from '../rules';
import type { Store } from '../store';
import type { TemplateLimits, Value } from '../template';
import { explainWaits } from './explain-waits';

const MOST_NOTES = 1000;

export async function explain(
  store: Store,
  position: number,
  templateLimits: TemplateLimits,
): Promise<Explanation> {
  const entry = await eventAt(store, position);
  const notes = await store.events.notes(position, MOST_NOTES);
  const started = runsOf(notes, 'started');
  const awaiting = entry.awaitedBy === undefined ? undefined : await store.deliveries.getRun(entry.awaitedBy);
  const woke = [...(awaiting ? [{ flow: awaiting.flow, runId: awaiting.id }] : []), ...runsOf(notes, 'woke')];
  const { notWoken, waiting } = await explainWaits(
    store,
    sourcesOf(store, entry, templateLimits),
    entry,
    woke,
  );
  return {
    started,
    woke,
    errors: notes
      .filter(({ type }) => type === 'error')
      .map(({ flow, runId, step, message = '' }) => ({ flow, runId, step, message })),
    notStarted: await explainOthers(
      store,
      entry,
      notes,
      new Set(started.map(({ flow }) => flow)),
      templateLimits,
    ),
    notWoken,
    waiting: waiting || undefined,
    masked: entry.masked,
    truncated: notes.length === MOST_NOTES || waiting > notWoken.length || undefined,
  };
}

export async function tryTemplate(
  store: Store,
  position: number,
  template: string,
  templateLimits: TemplateLimits,
  edition?: Edition,
): Promise<Rendering> {
  const entry = await eventAt(store, position);
  return renderWithEvent(sourcesOf(store, entry, templateLimits), entry, template, edition);
}

async function eventAt(store: Store, position: number): Promise<LogEntry> {
  const entry = await store.events.get(position);
  if (entry?.kind === 'event' || entry?.kind === 'result') return entry;
  throw new Refusal('unknown-event', `There is no event ${position}, or it is no longer kept.`);
}

/** Templates see the event's time, but the datastore as it is now: its past is not kept. */
function sourcesOf(store: Store, entry: LogEntry, templateLimits: TemplateLimits): TemplateSources {
  const items = new Map<string, Promise<Value | undefined>>();
  return {
    item(key) {
      const item = items.get(key) ?? store.datastore.get(key).then((found) => found && itemValue(found));
      items.set(key, item);
      return item;
    },
    now: () => entry.time,
    random: Math.random,
    templateLimits,
  };
}

function runsOf(notes: EventNote[], wanted: EventNote['type']): { flow: string; runId: string }[] {
  const runs = notes
    .filter(({ type }) => type === wanted)
    .map(({ runId = '', flow }) => [runId, flow] as const);
  return [...new Map(runs)].map(([runId, flow]) => ({ flow, runId }));
}

async function explainOthers(
  store: Store,
  entry: LogEntry,
  notes: EventNote[],
  started: Set<string>,
  templateLimits: TemplateLimits,
): Promise<Unstarted[]> {
  const sources = sourcesOf(store, entry, templateLimits);
  const others: Unstarted[] = [];
  for (const { flow } of await store.flows.list(entry.position)) {
    if (started.has(flow.name)) continue;
    const own = notes.filter((note) => note.flow === flow.name);
    others.push(await explainUnstarted(sources, flow, entry, own));
  }
  const hasOtherTrigger = ({ reasons }: Unstarted): number => Number(reasons[0]?.test === 'event');
  return others.sort((a, b) => hasOtherTrigger(a) - hasOtherTrigger(b) || (a.flow < b.flow ? -1 : 1));
}
