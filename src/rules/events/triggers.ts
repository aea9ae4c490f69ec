import type { Entries, EventPattern, Flow, Step } from '../../engine/flow';
import { momentOf } from '../../engine/moment';
import type { EventNote, FlowVersion, LogEntry } from '../../ledger/records';
import { countLap, lineageAfter } from './laps';
import { topicOf } from './match';
import { limited, testPattern, type Fit, type Misfit } from './pattern';
import { prepareChain, prepareCommand } from '../rendering/render-call';
import { RenderError } from '../rendering/render-error';
import { type Renderer } from '../rendering/renderer';
import { rendering } from '../rendering/rendering';
import { admit, newRunId, renderKey } from '../runs/starting';
import { preparedName, startingVariables } from '../rendering/variables';
import type { RuleEnvironment } from '../environment';

/** One trigger, or one trigger step, tried against an event. */
export interface Trial {
  index: number;
  pattern: EventPattern;
  step?: Step;
  verdict: Fit | Misfit;
}

/** Tries the triggers that have the event's pack and name. A script flow needs only one to fit. */
export function tryTriggers(renderer: Renderer, flow: Flow, entry: LogEntry): Trial[] {
  const trials: Trial[] = [];
  for (const [index, trigger] of (flow.kind === 'steps' ? flow.steps : flow.triggers).entries()) {
    const [pattern, step] = 'event' in trigger ? [trigger.event, trigger] : [trigger, undefined];
    if (step?.dependsOn || pattern.name !== entry.name || pattern.packName !== entry.pack.name) continue;
    const verdict = testPattern(renderer, entry, { kind: flow.kind, pattern });
    trials.push({ index, pattern, step, verdict });
    if (verdict.fits && !step) break;
  }
  return trials;
}

/** All that an event's start of one flow renders. */
interface Start {
  /** Without any, there is no run. */
  fired: { index: number; context: Entries }[];
  /** The fired steps' commands. */
  values: Entries;
  key?: string;
  errors: { step?: string; message: string }[];
}

export async function startFlows(env: RuleEnvironment, entry: LogEntry): Promise<void> {
  const { position } = entry;
  for (const version of env.flows.triggeredBy(topicOf(entry))) {
    const { flow } = version;
    let id: string | undefined;
    const runId = (): string => (id ??= newRunId(env, flow));
    const start = await rendering(env, startingVariables(runId), (renderer) =>
      renderStart(renderer, flow, entry),
    );
    for (const error of start.errors) {
      env.ledger.log.note({ position, type: 'error', flow: flow.name, ...error });
      env.warn(error.message, { flow: flow.name, eventId: String(position) });
    }
    if (start.fired.length === 0) continue;
    env.ledger.log.note({
      position,
      flow: flow.name,
      ...(await startFlow(env, version, entry, runId(), start)),
    });
  }
}

function renderStart(renderer: Renderer, flow: Flow, entry: LogEntry): Start {
  const start: Start = { fired: [], values: [], errors: [] };
  const keep = (error: unknown, what: string, step?: Step): void => {
    if (!(error instanceof RenderError)) throw error;
    start.errors.push({ step: step?.id, message: `${what}: ${error.message}` });
  };
  for (const { index, step, verdict } of tryTriggers(renderer, flow, entry)) {
    try {
      if (verdict.fits) {
        if (step) start.values.push([preparedName(index), prepareStep(verdict.renderer, step)]);
        start.fired.push({ index, context: verdict.context });
      } else if (verdict.error !== undefined) {
        throw new RenderError(verdict.error);
      }
    } catch (error) {
      keep(error, step ? `Step ${step.id} did not fire` : 'The trigger did not fire', step);
    }
  }
  if (start.fired.length === 0) return start;
  try {
    return { ...start, key: renderKey(renderer.withEvent(entry).withContext(contextOf(start.fired)), flow) };
  } catch (error) {
    keep(error, 'The concurrency key could not be rendered');
    return { ...start, fired: [] };
  }
}

function contextOf(fired: Start['fired']): Entries {
  return fired.flatMap(({ context }) => context);
}

async function startFlow(
  env: RuleEnvironment,
  version: FlowVersion,
  entry: LogEntry,
  id: string,
  { fired, values, key }: Start,
): Promise<Pick<EventNote, 'type' | 'runId' | 'message'>> {
  const { flow } = version;
  const { position, time } = entry;
  const { notBefore, warning, refusal } = await countLap(env, entry, flow.name);
  if (refusal !== undefined) return { type: 'skipped', message: refusal };

  // The contexts of all fired steps travel in one payload, so the limit is on their sum.
  const context = contextOf(fired);
  const whole = limited(context, env.limits.maxContextBytes);
  const steps = fired.map((step) => (whole === context ? step : { ...step, context: whole }));
  const { run, skipped } = await admit(env, {
    id,
    version,
    key,
    values,
    notBefore,
    lineage: lineageAfter(entry, flow.name),
    seed: {
      cursor: momentOf(entry),
      clock: { position, time: notBefore ?? time },
      trigger: { position, ...topicOf(entry) },
      ...(flow.kind === 'steps' ? { steps } : { context: whole }),
    },
  });
  if (!run) return { type: 'skipped', message: skipped };
  if (warning !== undefined) env.ledger.runs.record(id, { type: 'warning', time, message: warning });
  return { type: 'started', runId: id };
}

function prepareStep(renderer: Renderer, step: Step): string {
  return JSON.stringify(
    step.command ? prepareCommand(renderer, step.command) : prepareChain(renderer, step.chain),
  );
}
