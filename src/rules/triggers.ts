import type { Entries, EventPattern, Flow, Step } from '../engine/flow';
import { momentOf } from '../engine/moment';
import type { EventNote, FlowVersion, LogEntry } from '../engine/records';
import { countLap, lineageAfter } from './laps';
import { topicOf } from './match';
import { limited, testPattern, type Fit, type Misfit } from './pattern';
import { prepareChain, prepareCommand } from './render-call';
import { RenderError } from './render-error';
import { Renderer } from './renderer';
import { admit, newRunId, renderKey } from './starting';
import { preparedName, startingVariables } from './variables';
import type { World } from './world';

/** One trigger, or one trigger step, tried against an event. */
export interface Trial {
  index: number;
  pattern: EventPattern;
  step?: Step;
  verdict: Fit | Misfit;
}

/** Tries the triggers that have the event's pack and name. A script flow needs only one to fit. */
export async function tryTriggers(renderer: Renderer, flow: Flow, entry: LogEntry): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const [index, trigger] of (flow.kind === 'steps' ? flow.steps : flow.triggers).entries()) {
    const [pattern, step] = 'event' in trigger ? [trigger.event, trigger] : [trigger, undefined];
    if (step?.dependsOn || pattern.name !== entry.name || pattern.packName !== entry.pack.name) continue;
    const verdict = await testPattern(renderer, entry, { kind: flow.kind, pattern });
    trials.push({ index, pattern, step, verdict });
    if (verdict.fits && !step) break;
  }
  return trials;
}

export async function startFlows(world: World, entry: LogEntry): Promise<void> {
  for (const version of world.flows.triggeredBy(topicOf(entry))) await startFlow(world, version, entry);
}

async function startFlow(world: World, version: FlowVersion, entry: LogEntry): Promise<void> {
  const { flow } = version;
  const { log, runs } = world.ledger;
  const { position } = entry;
  const note = (what: Omit<EventNote, 'position' | 'flow'>): void => {
    log.note({ position, flow: flow.name, ...what });
    if (what.type === 'error') world.warn(what.message ?? '', { flow: flow.name, eventId: String(position) });
  };
  const noteError = (error: unknown, what: string, step?: Step): void => {
    if (!(error instanceof RenderError)) throw error;
    note({ type: 'error', step: step?.id, message: `${what}: ${error.message}` });
  };
  let id: string | undefined;
  const runId = (): string => (id ??= newRunId(world, flow));
  const renderer = new Renderer(world, startingVariables(runId));

  const fired: { index: number; context: Entries }[] = [];
  const values: Entries = [];
  for (const { index, step, verdict } of await tryTriggers(renderer, flow, entry)) {
    try {
      if (verdict.fits) {
        if (step) values.push([preparedName(index), await prepareStep(verdict.renderer, step)]);
        fired.push({ index, context: verdict.context });
      } else if (verdict.error !== undefined) {
        throw new RenderError(verdict.error);
      }
    } catch (error) {
      noteError(error, step ? `Step ${step.id} did not fire` : 'The trigger did not fire', step);
    }
  }
  if (fired.length === 0) return;

  const context = fired.flatMap((each) => each.context);
  let key: string | undefined;
  try {
    key = await renderKey(renderer.withEvent(entry).withContext(context), flow);
  } catch (error) {
    noteError(error, 'The concurrency key could not be rendered');
    return;
  }
  const { notBefore, warning, refusal } = await countLap(world, entry, flow.name);
  if (refusal !== undefined) {
    note({ type: 'skipped', message: refusal });
    return;
  }

  // The contexts of all fired steps travel in one payload, so the limit is on their sum.
  const whole = limited(context, world.limits.maxContextBytes);
  const steps = fired.map((step) => (whole === context ? step : { ...step, context: whole }));
  const { run, skipped } = await admit(world, {
    id: runId(),
    version,
    key,
    values,
    notBefore,
    lineage: lineageAfter(entry, flow.name),
    seed: {
      cursor: momentOf(entry),
      clock: { position, time: notBefore ?? entry.time },
      trigger: { position, ...topicOf(entry) },
      ...(flow.kind === 'steps' ? { steps } : { context: whole }),
    },
  });
  if (!run) {
    note({ type: 'skipped', message: skipped });
    return;
  }
  note({ type: 'started', runId: run.id });
  if (warning !== undefined) runs.record(run.id, { type: 'warning', time: entry.time, message: warning });
}

async function prepareStep(renderer: Renderer, step: Step): Promise<string> {
  return JSON.stringify(
    step.command ? await prepareCommand(renderer, step.command) : await prepareChain(renderer, step.chain),
  );
}
