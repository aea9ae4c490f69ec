import { shorten, TOO_LARGE } from '../../engine/context';
import type { Edition, Entries, Flow } from '../../engine/flow';
import { hasCleanUp } from '../../engine/flow-tree';
import { initialState } from '../../engine/state';
import type { Launch } from '../../engine/turn';
import { checkInput } from '../../language/inputs/check-input';
import type { FlowVersion, LogEntry, RunRecord } from '../../ledger/records';
import { passGates } from '../admission/gates';
import { holdForPause, markRunning } from '../admission/queues';
import type { RuleEnvironment, TemplateSources } from '../environment';
import { RenderError } from '../rendering/render-error';
import type { Renderer } from '../rendering/renderer';
import { rendering } from '../rendering/rendering';
import { parseStored } from '../rendering/values';
import { INPUT, startingVariables } from '../rendering/variables';

/** A child is started by its parent's workflow. The relay steps in only if that has not happened by then. */
const PARENT_START_MS = 10_000;
const DEFAULT_CLEANUP_MS = 600_000;
const LONGEST_TITLE = 200;

/** What is rendered for a run before it is admitted. */
export interface Prepared extends Pick<RunRecord, 'key' | 'throttleKey' | 'title'> {
  /** JSON texts that the run will need, by name. */
  values: Entries;
  /** For the run's history. */
  warning?: string;
}

export interface NewRun
  extends
    Prepared,
    Pick<
      RunRecord,
      | 'id'
      | 'seed'
      | 'lineage'
      | 'ancestors'
      | 'parentWait'
      | 'notBefore'
      | 'isCleanUp'
      | 'byHand'
      | 'retryOf'
      | 'rerunOf'
    > {
  version: FlowVersion;
  /** The log positions that it needs, beside its trigger. */
  held?: number[];
}

export type Admitted = { run: RunRecord; skipped?: undefined } | { run?: undefined; skipped: string };

/** An input that does not fit the flow's `inputs`. */
export class InputError extends RenderError {}

export function newRunId(env: RuleEnvironment, flow: Flow, cause?: LogEntry): string {
  if (env.nameRun) return env.nameRun(flow.name, cause);
  const words = flow.name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['run'];
  return `${words.join('-').slice(0, 48).replace(/-$/, '')}-${env.newId('run')}`;
}

export function editionOf(flow: Flow): Edition {
  return flow.kind === 'script' ? flow.edition : undefined;
}

/** Renders with the variables of a run that has yet to start, at the time that `sources` gives. */
export function beforeStart<Result>(
  sources: TemplateSources,
  flow: Flow,
  runId: () => string,
  work: (renderer: Renderer) => Result,
): Promise<Result> {
  const setting = { edition: editionOf(flow), clock: sources.now() };
  return rendering(sources, Object.assign(startingVariables(runId), setting), work);
}

/** For a run that no event starts. `input` is JSON text. Throws a RenderError. */
export function prepareStart(
  env: RuleEnvironment,
  flow: Flow,
  id: string,
  input: string | undefined,
): Promise<Prepared> {
  return beforeStart(
    env,
    flow,
    () => id,
    (renderer) => prepare(renderer, flow, input),
  );
}

/** Checks the input, and renders the keys and the title. */
export function prepare(base: Renderer, flow: Flow, input: string | undefined): Prepared {
  const script = flow.kind === 'script' ? flow : undefined;
  const json = checkedInput(flow, input);
  const renderer = base.with('Input', () => parseStored(json));
  return {
    values: json === undefined ? [] : [[INPUT, json]],
    key: limitKey(renderer, 'concurrency', flow.concurrency),
    throttleKey: limitKey(renderer, 'throttle', script?.throttle),
    ...renderTitle(renderer, flow),
  };
}

export function checkedInput(flow: Flow, input: string | undefined): string | undefined {
  const { json, faults } = checkInput(flow.kind === 'script' ? flow.inputs : undefined, input);
  if (faults) throw new InputError(faults.join(' '));
  return json;
}

export function limitKey(
  renderer: Renderer,
  of: string,
  limit: { key: string } | undefined,
): string | undefined {
  try {
    return limit && renderer.text(limit.key);
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    throw new RenderError(`The ${of} key could not be rendered: ${error.message}`);
  }
}

function renderTitle(renderer: Renderer, { title }: Flow): Pick<Prepared, 'title' | 'warning'> {
  try {
    const text = title && renderer.text(title).replace(/\s+/g, ' ').trim();
    return text ? { title: shorten(text, LONGEST_TITLE) } : {};
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return { warning: `The title could not be rendered: ${error.message}` };
  }
}

/** Adds a run, if and when its flow's pause, `concurrency` and `throttle` let it. */
export async function admit(
  env: RuleEnvironment,
  { version, values, key, warning, held = [], ...fields }: NewRun,
): Promise<Admitted> {
  const { ledger, flows, limits } = env;
  const { flow } = version;
  const { id, ancestors, notBefore, seed } = fields;
  const run: RunRecord = {
    flow: flow.name,
    ...fields,
    versionId: version.id,
    status: 'queued',
    startKey: key,
    cleanUpMs: hasCleanUp(flow) ? (limits.cleanupTimeoutMs ?? DEFAULT_CLEANUP_MS) : undefined,
    createdAt: ledger.log.head.time,
    turns: 0,
    context: seed.context === TOO_LARGE ? [] : (seed.context ?? []),
    waitingFor: [],
    held: seed.trigger ? [seed.trigger.position, ...held] : held,
  };
  if (flows.mayBePaused(flow.name) && (await ledger.admission.pause(flow.name))) {
    await holdForPause(env, run);
  } else {
    const passage = await passGates(env, flows.named(flow.name)?.flow ?? flow, run);
    if (passage.skipped !== undefined) return passage;
    if (passage.mayBegin) await markRunning(env, run, passage.throttle);
  }

  await ledger.runs.add(run);
  for (const [name, json] of values) await ledger.runs.putValue(id, name, json);
  if (warning !== undefined)
    ledger.runs.record(id, { type: 'warning', time: run.createdAt, message: warning });
  if (run.status === 'running')
    await ledger.outbox.start(run, ancestors ? run.createdAt + PARENT_START_MS : notBefore);
  return { run };
}

export function launchOf({ id, seed, ancestors }: RunRecord, flow: Flow): Launch {
  const { trigger } = seed;
  return {
    start: { runId: id, flow, state: initialState(seed) },
    trigger: trigger ? `${trigger.packName}.${trigger.name}` : ancestors ? 'chain' : 'API',
  };
}
