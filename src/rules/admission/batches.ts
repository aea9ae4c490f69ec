import type { Flow } from '../../engine/flow';
import { NEVER, type Alarm } from '../../ledger/admission';
import type { FlowVersion, LogEntry } from '../../ledger/records';
import { encodeValue } from '../../template';
import type { RuleEnvironment } from '../environment';
import {
  contextOf,
  prepareFired,
  renderInput,
  reportFailure,
  seedOf,
  startFired,
  whyUnprepared,
} from '../events/firing';
import type { Effect, Firing } from '../events/firing';
import { isLap } from '../events/laps';
import { quote, type Renderer } from '../rendering/renderer';
import { eventValue, parseStored } from '../rendering/values';
import { EVENTS } from '../rendering/variables';
import { beforeStart, checkedInput, editionOf, newRunId, limitKey } from '../runs/starting';

/** A run reads its whole batch at once, so a batch of large events closes before it has `size`. */
const MOST_CHARACTERS = 16_000_000;

/** Undefined if the flow has no `batch`. The key sees the event as a batch of one. */
export function batchKeyOf(base: Renderer, flow: Flow, entry: LogEntry, firing: Firing): string | undefined {
  if (flow.kind !== 'script' || !flow.batch) return undefined;
  const renderer = base.withContext(contextOf(firing)).with('Events', () => [eventValue(entry)]);
  const input = (): string | undefined => checkedInput(flow, renderInput(renderer, firing));
  return limitKey(
    renderer.with('Input', () => parseStored(input())),
    'batch',
    flow.batch,
  );
}

/** Adds an event to the open batch of its key, and starts the run if that fills it. */
export async function gather(
  env: RuleEnvironment,
  { id: versionId, flow }: FlowVersion,
  entry: LogEntry,
  key: string,
  firing: Firing,
): Promise<void> {
  const { admission, log } = env.ledger;
  const { size = 1, within } = (flow.kind === 'script' ? flow.batch : undefined) ?? {};
  const name = { type: 'batch', flow: flow.name, key } as const;
  let open = await admission.alarm(name);
  // The log decides what is in a batch, however late its alarm is.
  if (open && open.due <= entry.time) {
    await closeBatch(env, open);
    open = undefined;
  }
  const batch: Alarm<'batch'> = {
    ...name,
    due: open?.due ?? (within === undefined ? NEVER : entry.time + within),
    count: (open?.count ?? 0) + 1,
    characters: (open?.characters ?? 0) + (entry.payload?.length ?? 0),
    versionId,
    context: contextOf(firing),
    input: firing.input,
  };
  await admission.gather(flow.name, key, entry);
  if (batch.count >= size || batch.characters >= MOST_CHARACTERS) return closeBatch(env, batch);
  await admission.setAlarm(batch);
  const message = `It is event ${batch.count} of a batch of up to ${size}${key && `, with the key ${quote(key)}`}.`;
  log.note({ position: entry.position, type: 'batched', flow: flow.name, message });
}

/** Starts the run of a batch, and notes with each of its events what came of that. */
export async function closeBatch(env: RuleEnvironment, batch: Alarm<'batch'>): Promise<void> {
  const { admission, log } = env.ledger;
  const { flow, key = '' } = batch;
  await admission.clearAlarm(batch);
  const entries = await admission.takeGathered(flow, key);
  const [first, last] = [entries[0], entries.at(-1)];
  if (!first || !last) return;
  const version = await versionFor(env, batch);
  // A batch may outlast the retention of its events, and a note must not outlast its event.
  const kept = (await log.get(first.position)) ? entries : [await keptOrLoggedAgain(env, last, flow)];
  const effect: Effect = version
    ? await startBatch(env, version, batch, entries, kept.at(-1) ?? last)
    : { type: 'skipped', message: 'The flow was deleted before the batch of this event was closed.' };
  for (const entry of kept) {
    if (effect.type === 'error') reportFailure(env, flow, entry, effect.message ?? '');
    else log.note({ position: entry.position, flow, ...effect });
  }
}

async function startBatch(
  env: RuleEnvironment,
  version: FlowVersion,
  { context, input }: Alarm<'batch'>,
  entries: LogEntry[],
  last: LogEntry,
): Promise<Effect> {
  const { flow } = version;
  const id = newRunId(env, flow, last);
  const events = entries.map(eventValue);
  const firing: Firing = { fired: [{ index: 0, context }], values: [[EVENTS, encodeValue(events)]], input };
  const prepared = await beforeStart(
    env,
    flow,
    () => id,
    (renderer) =>
      prepareFired(
        renderer.withEvent(last).with('Events', () => events),
        flow,
        firing,
      ),
  ).catch(whyUnprepared);
  if (typeof prepared === 'string') return { type: 'error', message: prepared };
  const seed = { ...seedOf(env, flow, last, firing), clock: env.ledger.log.reserve() };
  const cause = entries.findLast((entry) => isLap(entry, flow.name)) ?? last;
  return startFired(env, version, cause, { ...prepared, id, seed });
}

/** The live version, unless it could not read what the trigger of an earlier one has rendered. */
async function versionFor(env: RuleEnvironment, batch: Alarm<'batch'>): Promise<FlowVersion | undefined> {
  const live = env.flows.named(batch.flow);
  if (!live) return undefined;
  const own = (await env.version(batch.versionId)) ?? live;
  const version = live.flow.kind === 'script' && editionOf(live.flow) === editionOf(own.flow) ? live : own;
  return version.flow.kind === 'script' ? version : undefined;
}

async function keptOrLoggedAgain(
  { ledger }: RuleEnvironment,
  entry: LogEntry,
  flow: string,
): Promise<LogEntry> {
  const { pack, name, payload, createdAt = new Date(entry.time).toISOString(), masked } = entry;
  const kept = await ledger.log.get(entry.position);
  return kept ?? ledger.log.append({ kind: 'event', pack, name, payload, createdAt, masked, onlyFor: flow });
}
