import type { Flow } from '../../engine/flow';
import type { FlowVersion, LogEntry, RunRecord } from '../../ledger/records';
import { encodeValue, type Value } from '../../template';
import { SCHEDULED } from '../admission/schedules';
import type { RuleEnvironment } from '../environment';
import { prepareFired, seedOf, type Firing } from '../events/firing';
import { CATCHFLOW } from '../events/own-events';
import { fire } from '../events/triggers';
import { triggersOf } from '../flow-index';
import { Refusal, unknownFlow } from '../refusal';
import { RenderError } from '../rendering/render-error';
import { quote, type Renderer } from '../rendering/renderer';
import { eventValue } from '../rendering/values';
import { EVENTS } from '../rendering/variables';
import { admit, beforeStart, InputError, newRunId, prepareStart, type NewRun } from './starting';

/** An event to start a flow with by hand. Its pack and name are by default those of the flow's first trigger. */
export type StandIn =
  { packName?: string; name?: string; payload?: string; position?: undefined } | { position: number };

interface Extras extends Pick<NewRun, 'rerunOf'> {
  /** JSON text, in the place of the trigger's `input`. */
  input?: string;
  /** For a trigger that has no `input`. */
  fallbackInput?: string;
  /** The batch. By default it is the event alone. */
  events?: Value;
}

export function liveVersion({ flows }: RuleEnvironment, name: string): FlowVersion {
  const version = flows.named(name);
  if (!version) throw unknownFlow(name);
  return version;
}

/** Starts a script flow without an event. `input` is JSON text. */
export async function startRun(
  env: RuleEnvironment,
  name: string,
  input: string | undefined,
  { rerunOf }: Extras = {},
): Promise<RunRecord> {
  const version = liveVersion(env, name);
  if (version.flow.kind === 'steps') {
    throw new Refusal(
      'not-startable',
      `${quote(name)} is a step flow. Start it by posting its trigger event, or give an "event" to stand in for that.`,
    );
  }
  const id = newRunId(env, version.flow);
  const prepared = await prepareStart(env, version.flow, id, input).catch(refuse);
  const moment = env.ledger.log.reserve();
  return admitByHand(env, { ...prepared, id, version, rerunOf, seed: { cursor: moment, clock: moment } });
}

/** Starts a flow as if an event had fired its trigger. No other flow sees that event. */
export async function startWithEvent(
  env: RuleEnvironment,
  name: string,
  standIn: StandIn,
  input?: string,
): Promise<RunRecord> {
  const version = liveVersion(env, name);
  const { log } = env.ledger;
  if (standIn.position !== undefined) {
    const entry = await log.get(standIn.position);
    if (entry?.kind !== 'event' && entry?.kind !== 'result')
      throw new Refusal('unknown-event', `There is no event ${standIn.position}, or it is no longer kept.`);
    return startFrom(env, version, entry, { input });
  }
  const fields = { kind: 'event', ...topicFor(version.flow, standIn), onlyFor: name } as const;
  const event = { ...fields, payload: standIn.payload ?? defaultPayload(fields.name, env.now()) };
  return startFrom(env, version, { ...event, ...log.head }, { input }, () => log.append(event));
}

/** The run's waits see only what comes after now. `logged` is called once the event is known to serve. */
export async function startFrom(
  env: RuleEnvironment,
  version: FlowVersion,
  given: LogEntry,
  { input, fallbackInput, rerunOf, events = [eventValue(given)] }: Extras,
  logged = (): LogEntry => given,
): Promise<RunRecord> {
  const { flow } = version;
  const id = newRunId(env, flow);
  const { firing, prepared } = await beforeStart(
    env,
    flow,
    () => id,
    (base) => {
      const firing = fireByHand(base, flow, given);
      const renderer = base.withEvent(given).with('Events', () => events);
      const instead = input ?? (firing.input === undefined ? fallbackInput : undefined);
      return { firing, prepared: prepareFired(renderer, flow, firing, instead) };
    },
  ).catch(refuse);
  if (flow.kind === 'script' && flow.batch) prepared.values.push([EVENTS, encodeValue(events)]);

  const entry = logged();
  const moment = env.ledger.log.reserve();
  const seed = { ...seedOf(env, flow, entry, firing), cursor: moment, clock: moment };
  const run = await admitByHand(env, { ...prepared, id, version, rerunOf, seed });
  // The note is also how retention knows that the run needs the event.
  env.ledger.log.note({ position: entry.position, type: 'started', flow: flow.name, runId: id });
  return run;
}

export async function admitByHand(env: RuleEnvironment, fields: Omit<NewRun, 'lineage'>): Promise<RunRecord> {
  const { run, skipped } = await admit(env, {
    ...fields,
    byHand: env.ledger.log.head.position,
    lineage: { origin: fields.id, flows: [fields.version.flow.name] },
  });
  if (!run) throw new Refusal('skipped', skipped);
  return run;
}

/** Whoever starts a script flow by hand overrules its trigger's tests. A step flow's tests choose its first steps. */
function fireByHand(renderer: Renderer, flow: Flow, entry: LogEntry): Firing {
  const { failures, ...firing } = fire(renderer, flow, entry);
  if (firing.fired.length > 0) return firing;
  if (flow.kind === 'steps')
    throw new RenderError(
      failures[0]?.message ?? `No first step of ${quote(flow.name)} fires on this event.`,
    );
  const trigger = flow.triggers.find(
    ({ packName, name }) => packName === entry.pack.name && name === entry.name,
  );
  if (!trigger)
    return { ...firing, input: entry.name === SCHEDULED ? flow.schedules?.[0]?.input : undefined };
  const context = trigger.context ? renderer.withEvent(entry).context(trigger.context) : [];
  return { fired: [{ index: 0, context }], values: [], input: trigger.input };
}

function topicFor(flow: Flow, given: { packName?: string; name?: string }): Pick<LogEntry, 'pack' | 'name'> {
  const scheduled =
    flow.kind === 'script' && flow.schedules ? [{ packName: CATCHFLOW.name, name: SCHEDULED }] : [];
  const { packName, name } =
    [...triggersOf(flow), ...scheduled].find(
      (each) =>
        (given.packName ?? each.packName) === each.packName && (given.name ?? each.name) === each.name,
    ) ?? given;
  if (packName !== undefined && name !== undefined)
    return { pack: { id: packName, name: packName, labels: [] }, name };
  throw new Refusal(
    'not-startable',
    `No trigger of ${quote(flow.name)} names this event. Give its "packName" and "name".`,
  );
}

function defaultPayload(name: string, now: number): string | undefined {
  return name === SCHEDULED ? JSON.stringify({ time: new Date(now).toISOString() }) : undefined;
}

function refuse(error: unknown): never {
  if (!(error instanceof RenderError)) throw error;
  throw new Refusal(error instanceof InputError ? 'invalid-input' : 'not-startable', error.message);
}
