import type { Entries, Flow, JsonTemplate } from '../../engine/flow';
import { momentOf } from '../../engine/moment';
import type { Seed } from '../../engine/run';
import type { EventNote, FlowVersion, LogEntry } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { putOff } from '../put-off';
import { renderJson } from '../rendering/render-call';
import { RenderError } from '../rendering/render-error';
import type { Renderer } from '../rendering/renderer';
import { admit, InputError, prepare, type Prepared } from '../runs/starting';
import { countLap, lineageAfter } from './laps';
import { topicOf } from './match';
import { limited } from './pattern';

// From an event that has fired a flow, whether by a trigger, a schedule or a batch, to its run.

/** What the triggers that an event fired have rendered. */
export interface Firing {
  /** A script flow has one. */
  fired: { index: number; context: Entries }[];
  /** The fired steps' commands. */
  values: Entries;
  /** The trigger's `input`, not yet rendered. */
  input?: JsonTemplate;
}

export type Effect = Pick<EventNote, 'type' | 'runId' | 'message'>;

export function contextOf({ fired }: Firing): Entries {
  return fired.flatMap(({ context }) => context);
}

/** `renderer` has the event. A `given` input takes the place of the trigger's. Throws a RenderError. */
export function prepareFired(renderer: Renderer, flow: Flow, firing: Firing, given?: string): Prepared {
  const withContext = renderer.withContext(contextOf(firing));
  const prepared = prepare(withContext, flow, given ?? renderInput(withContext, firing));
  return { ...prepared, values: [...firing.values, ...prepared.values] };
}

export function renderInput(renderer: Renderer, { input }: Firing): string | undefined {
  try {
    return input === undefined ? undefined : renderJson(renderer, input).json;
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    throw new RenderError(`The trigger's input could not be rendered: ${error.message}`);
  }
}

export function seedOf({ limits }: RuleEnvironment, flow: Flow, entry: LogEntry, firing: Firing): Seed {
  // The contexts of all fired steps travel in one payload, so the limit is on their sum.
  const context = contextOf(firing);
  const whole = limited(context, limits.maxContextBytes);
  const steps = firing.fired.map((step) => (whole === context ? step : { ...step, context: whole }));
  return {
    cursor: momentOf(entry),
    clock: momentOf(entry),
    trigger: { position: entry.position, ...topicOf(entry) },
    ...(flow.kind === 'steps' ? { steps } : { context: whole }),
  };
}

/** Admits the run, at the pace of its cycle if `cause` stems from the flow itself. */
export async function startFired(
  env: RuleEnvironment,
  version: FlowVersion,
  cause: LogEntry,
  { seed, ...prepared }: Prepared & { id: string; seed: Seed },
): Promise<Effect> {
  const { name } = version.flow;
  const { notBefore, warning, refusal } = await countLap(env, cause, name);
  if (refusal !== undefined) return { type: 'skipped', message: refusal };
  const { run, skipped } = await admit(env, {
    version,
    ...prepared,
    notBefore,
    lineage: lineageAfter(cause, name),
    seed: { ...seed, clock: { ...seed.clock, time: notBefore ?? seed.clock.time } },
  });
  if (!run) return { type: 'skipped', message: skipped };
  if (warning !== undefined)
    env.ledger.runs.record(run.id, { type: 'warning', time: env.now(), message: warning });
  return { type: 'started', runId: run.id };
}

/** The message of a RenderError that kept a fired flow from starting. Any other error is thrown on. */
export function whyUnprepared(error: unknown): string {
  if (!(error instanceof RenderError)) throw error;
  return error instanceof InputError
    ? `The trigger's input does not fit the flow's inputs. ${error.message}`
    : error.message;
}

/** Keeps the failure with the event, and tells the operator and the flows that listen for it. */
export function reportFailure(
  env: RuleEnvironment,
  flow: string,
  entry: LogEntry,
  message: string,
  step?: string,
): void {
  const { position } = entry;
  env.ledger.log.note({ position, type: 'error', flow, step, message });
  env.warn(message, { flow, eventId: String(position) });
  putOff(env.ledger, { type: 'triggerFailed', flow, entry, error: message });
}
