import type { EventPattern, Flow, Step } from '../../engine/flow';
import type { FlowVersion, LogEntry } from '../../ledger/records';
import { batchKeyOf, gather } from '../admission/batches';
import type { RuleEnvironment } from '../environment';
import { prepareChain, prepareCommand } from '../rendering/render-call';
import { RenderError } from '../rendering/render-error';
import type { Renderer } from '../rendering/renderer';
import { preparedName } from '../rendering/variables';
import { beforeStart, newRunId, type Prepared } from '../runs/starting';
import { prepareFired, reportFailure, seedOf, startFired, whyUnprepared, type Firing } from './firing';
import { topicOf } from './match';
import { testPattern, type Fit, type Misfit } from './pattern';

/** One trigger, or one trigger step, tried against an event. */
export interface Trial {
  index: number;
  pattern: EventPattern;
  step?: Step;
  verdict: Fit | Misfit;
}

interface Failure {
  step?: string;
  message: string;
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

/** Renders all that the triggers which fit an event need. */
export function fire(renderer: Renderer, flow: Flow, entry: LogEntry): Firing & { failures: Failure[] } {
  const firing: Firing & { failures: Failure[] } = { fired: [], values: [], failures: [] };
  for (const { index, step, verdict } of tryTriggers(renderer, flow, entry)) {
    try {
      if (verdict.fits) {
        if (step) firing.values.push([preparedName(index), prepareStep(verdict.renderer, step)]);
        if (flow.kind === 'script') firing.input = flow.triggers[index]?.input;
        firing.fired.push({ index, context: verdict.context });
      } else if (verdict.error !== undefined) {
        throw new RenderError(verdict.error);
      }
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      const what = step ? `Step ${step.id} did not fire` : 'The trigger did not fire';
      firing.failures.push({ step: step?.id, message: `${what}: ${error.message}` });
    }
  }
  return firing;
}

export async function startFlows(env: RuleEnvironment, entry: LogEntry): Promise<void> {
  for (const version of env.flows.triggeredBy(topicOf(entry))) {
    if (version.flow.name !== entry.endOf) await startFlow(env, version, entry);
  }
}

async function startFlow(env: RuleEnvironment, version: FlowVersion, entry: LogEntry): Promise<void> {
  const { flow } = version;
  let id: string | undefined;
  const runId = (): string => (id ??= newRunId(env, flow, entry));
  const { firing, prepared, batchKey } = await beforeStart(env, flow, runId, (renderer) =>
    renderStart(renderer, flow, entry),
  );
  for (const { message, step } of firing.failures) reportFailure(env, flow.name, entry, message, step);
  if (batchKey !== undefined) return gather(env, version, entry, batchKey, firing);
  if (!prepared) return;
  const run = { id: runId(), seed: seedOf(env, flow, entry, firing), ...prepared };
  env.ledger.log.note({
    position: entry.position,
    flow: flow.name,
    ...(await startFired(env, version, entry, run)),
  });
}

function renderStart(
  base: Renderer,
  flow: Flow,
  entry: LogEntry,
): { firing: ReturnType<typeof fire>; prepared?: Prepared; batchKey?: string } {
  const firing = fire(base, flow, entry);
  if (firing.fired.length === 0) return { firing };
  try {
    const renderer = base.withEvent(entry);
    const batchKey = batchKeyOf(renderer, flow, entry, firing);
    return batchKey === undefined
      ? { firing, prepared: prepareFired(renderer, flow, firing) }
      : { firing, batchKey };
  } catch (error) {
    firing.failures.push({ message: whyUnprepared(error) });
    return { firing };
  }
}

function prepareStep(renderer: Renderer, step: Step): string {
  return JSON.stringify(
    step.command ? prepareCommand(renderer, step.command) : prepareChain(renderer, step.chain),
  );
}
