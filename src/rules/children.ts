import type { Question } from '../engine/effects';
import type { RunRecord } from '../engine/records';
import type { Launch } from '../engine/turn';
import { reportChild } from './inputs';
import { extended } from './laps';
import type { PreparedChain } from './render-call';
import { RenderError } from './render-error';
import { quote, rendering } from './renderer';
import { admit, launchOf, newRunId, renderKey } from './starting';
import { INPUT, startingVariables } from './variables';
import type { World } from './world';

/** A flow that chains itself twice would have 2^depth runs before one is too deep, so their number is limited too. */
const RECURSIVE_RUNS_PER_LEVEL = 8;

/** Adds the run of a `chain`. One that cannot start is reported to the parent as a child that failed. */
export async function addChild(
  world: World,
  parent: RunRecord,
  { chain, wait, cursor, clock, deadline }: Question<'chain'>,
  { input }: PreparedChain,
): Promise<{ childId?: string; launch?: Launch }> {
  if (parent.cancel) return {};
  const fail = async (error: string, runaway?: true): Promise<object> => {
    const outcome = { status: 'failed', error, runaway } as const;
    await reportChild(world.ledger, parent, wait, { flow: chain.flow, outcome });
    return {};
  };

  const version = world.flows.named(chain.flow);
  if (!version) return fail(`There is no flow named ${quote(chain.flow)}. Upload it first.`);
  const { flow } = version;
  if (flow.kind === 'steps')
    return fail(`${quote(flow.name)} is a step flow, and only script flows can be chained.`);
  const ancestors = [...(parent.ancestors ?? []), { id: parent.id, flow: parent.flow }];
  const runaway = await findRunaway(world, ancestors, flow.name);
  if (runaway !== undefined) return fail(runaway, true);

  const id = newRunId(world, flow);
  let key: string | undefined;
  try {
    const variables = startingVariables(() => id, input);
    key = await rendering(world, variables, (renderer) => renderKey(renderer, flow));
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return fail(`Its concurrency key could not be rendered: ${error.message}`);
  }
  const { run, skipped } = await admit(world, {
    id,
    version,
    key,
    ancestors,
    parentWait: wait,
    seed: { cursor, clock, deadline },
    lineage: extended(parent.lineage, flow.name),
    values: input === undefined ? [] : [[INPUT, input]],
  });
  if (!run) return fail(skipped);
  return { childId: id, launch: run.status === 'running' ? launchOf(run, flow) : undefined };
}

async function findRunaway(
  { ledger, limits }: World,
  ancestors: { id: string; flow: string }[],
  flow: string,
): Promise<string | undefined> {
  const names = ancestors.map((ancestor) => ancestor.flow);
  const cycle = [...names.slice(Math.max(0, names.lastIndexOf(flow))), flow].join(' → ');
  const advice = 'End the recursion, or raise CATCHFLOW_MAX_CHAIN_DEPTH.';
  if (ancestors.length > limits.maxChainDepth) {
    return `Flows are chained more than ${limits.maxChainDepth} deep: ${cycle}. ${advice}`;
  }
  const most = limits.maxChainDepth * RECURSIVE_RUNS_PER_LEVEL;
  const rootId = ancestors[0]?.id ?? '';
  const tooMany = names.includes(flow) && (await ledger.runs.countLiveDescendants(rootId, flow)) >= most;
  return tooMany ? `Flows have chained each other into ${most} runs at once: ${cycle}. ${advice}` : undefined;
}
