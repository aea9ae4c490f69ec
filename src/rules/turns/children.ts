import type { Question } from '../../engine/effects';
import type { RunRecord } from '../../ledger/records';
import type { Launch } from '../../engine/turn';
import { reportChild } from '../runs/inputs';
import { extended } from '../events/laps';
import type { PreparedChain } from '../rendering/render-call';
import { RenderError } from '../rendering/render-error';
import { quote } from '../rendering/renderer';
import { rendering } from '../rendering/rendering';
import { admit, launchOf, newRunId, renderKey } from '../runs/starting';
import { INPUT, startingVariables } from '../rendering/variables';
import type { RuleEnvironment } from '../environment';

/** A flow that chains itself twice would have 2^depth runs before one is too deep, so their number is limited too. */
const RECURSIVE_RUNS_PER_LEVEL = 8;

/** Adds the run of a `chain`. One that cannot start is reported to the parent as a child that failed. */
export async function addChild(
  env: RuleEnvironment,
  parent: RunRecord,
  { chain, wait, cursor, clock, deadline }: Question<'chain'>,
  { input }: PreparedChain,
): Promise<{ childId?: string; launch?: Launch }> {
  if (parent.cancel) return {};
  const fail = async (error: string, runaway?: true): Promise<object> => {
    const outcome = { status: 'failed', error, runaway } as const;
    await reportChild(env.ledger, parent, wait, { flow: chain.flow, outcome });
    return {};
  };

  const version = env.flows.named(chain.flow);
  if (!version) return fail(`There is no flow named ${quote(chain.flow)}. Upload it first.`);
  const { flow } = version;
  if (flow.kind === 'steps')
    return fail(`${quote(flow.name)} is a step flow, and only script flows can be chained.`);
  const ancestors = [...(parent.ancestors ?? []), { id: parent.id, flow: parent.flow }];
  const runaway = await findRunaway(env, ancestors, flow.name);
  if (runaway !== undefined) return fail(runaway, true);

  const id = newRunId(env, flow);
  let key: string | undefined;
  try {
    const variables = startingVariables(() => id, input);
    key = await rendering(env, variables, (renderer) => renderKey(renderer, flow));
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return fail(`Its concurrency key could not be rendered: ${error.message}`);
  }
  const { run, skipped } = await admit(env, {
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
  { ledger, limits }: RuleEnvironment,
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
