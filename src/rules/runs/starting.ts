import { TOO_LARGE } from '../../engine/context';
import type { Entries, Flow } from '../../engine/flow';
import type { FlowVersion, RunRecord } from '../../ledger/records';
import { initialState } from '../../engine/state';
import type { Launch } from '../../engine/turn';
import { cancelRun } from './ending';
import { Refusal } from '../refusal';
import { RenderError } from '../rendering/render-error';
import { quote, type Renderer } from '../rendering/renderer';
import { rendering } from '../rendering/rendering';
import { INPUT, startingVariables } from '../rendering/variables';
import type { RuleEnvironment } from '../environment';

/** A child is started by its parent's workflow. The relay steps in only if that has not happened by then. */
const PARENT_START_MS = 10_000;

interface NewRun extends Pick<
  RunRecord,
  'id' | 'seed' | 'lineage' | 'ancestors' | 'parentWait' | 'key' | 'notBefore'
> {
  version: FlowVersion;
  /** JSON texts that the run will need, by name. */
  values: Entries;
}

type Admission = { run: RunRecord; skipped?: undefined } | { run?: undefined; skipped: string };

export function newRunId(env: RuleEnvironment, flow: Flow): string {
  const words = flow.name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['run'];
  return `${words.join('-').slice(0, 48).replace(/-$/, '')}-${env.newId('run')}`;
}

export function renderKey(renderer: Renderer, { concurrency }: Flow): string | undefined {
  return concurrency && renderer.text(concurrency.key);
}

/** Adds a run, if and when its flow's `concurrency` lets it. */
export async function admit(
  { ledger }: RuleEnvironment,
  { version, values, ...fields }: NewRun,
): Promise<Admission> {
  const { name: flow, concurrency } = version.flow;
  const { key, ancestors, notBefore, seed } = fields;
  const holder = key === undefined ? undefined : await ledger.runs.withKey(flow, key, 'running');
  if (holder) {
    const held = `the concurrency key ${quote(key ?? '')} of flow ${flow}`;
    if (ancestors?.some(({ id }) => id === holder.id))
      return { skipped: `Its ancestor ${holder.id} holds ${held}.` };
    if (concurrency?.mode === 'skip')
      return { skipped: `Run ${holder.id} holds ${held}, whose mode is skip.` };
  }

  const run: RunRecord = {
    ...fields,
    flow,
    versionId: version.id,
    status: holder && concurrency?.mode === 'queue' ? 'queued' : 'running',
    createdAt: ledger.log.head.time,
    turns: 0,
    context: seed.context === TOO_LARGE ? [] : (seed.context ?? []),
    waitingFor: notBefore ? [{ type: 'timer', description: 'pause between laps', until: notBefore }] : [],
    held: seed.trigger ? [seed.trigger.position] : [],
  };
  await ledger.runs.add(run);
  for (const [name, json] of values) await ledger.runs.putValue(run.id, name, json);
  if (run.status === 'queued') return { run };

  await ledger.outbox.start(run, ancestors ? run.createdAt + PARENT_START_MS : notBefore);
  // The new run holds the key by now, so it does not pass to one that queued under an earlier mode.
  if (holder) await cancelRun(ledger, holder, { reason: `Restarted as run ${run.id}.`, outside: true });
  return { run };
}

/** Starts a script flow without an event. `input` is JSON text. */
export async function startRun(
  env: RuleEnvironment,
  name: string,
  input: string | undefined,
): Promise<RunRecord> {
  const version = env.flows.named(name);
  if (!version) throw new Refusal('unknown-flow', `There is no flow named ${quote(name)}.`);
  const { flow } = version;
  if (flow.kind === 'steps') {
    throw new Refusal(
      'not-startable',
      `${quote(name)} is a step flow. Start it by posting its trigger event.`,
    );
  }
  const id = newRunId(env, flow);
  const variables = startingVariables(() => id, input);
  const key = await rendering(env, variables, (renderer) => renderKey(renderer, flow)).catch(
    (error: unknown) => {
      if (!(error instanceof RenderError)) throw error;
      throw new Refusal(
        'not-startable',
        `The flow's concurrency key does not work with this input: ${error.message}`,
      );
    },
  );
  const moment = env.ledger.log.reserve();
  const { run, skipped } = await admit(env, {
    id,
    version,
    key,
    seed: { cursor: moment, clock: moment },
    lineage: { origin: id, flows: [name] },
    values: input === undefined ? [] : [[INPUT, input]],
  });
  if (!run) throw new Refusal('skipped', skipped);
  return run;
}

export function launchOf({ id, seed, ancestors }: RunRecord, flow: Flow): Launch {
  const { trigger } = seed;
  return {
    start: { runId: id, flow, state: initialState(seed) },
    trigger: trigger ? `${trigger.packName}.${trigger.name}` : ancestors ? 'chain' : 'API',
  };
}
