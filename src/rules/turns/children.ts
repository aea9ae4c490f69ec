import type { Question, Reply } from '../../engine/effects';
import type { Ledger } from '../../ledger/ledger';
import type { RunRecord } from '../../ledger/records';
import type { Launch } from '../../engine/turn';
import { NO_LONGER_AWAITED } from '../../engine/machine';
import { cancelRun } from '../runs/ending';
import { isLive, reportChild } from '../runs/inputs';
import { extended } from '../events/laps';
import type { PreparedChain } from '../rendering/render-call';
import { RenderError } from '../rendering/render-error';
import { quote } from '../rendering/renderer';
import { admit, launchOf, newRunId, prepareStart, type Prepared } from '../runs/starting';
import type { RuleEnvironment } from '../environment';

/** A flow that chains itself twice would have 2^depth runs before one is too deep, so their number is limited too. */
const RECURSIVE_RUNS_PER_LEVEL = 8;

/** Adds the run of a `chain`. One that cannot start is reported to the parent as a child that failed. */
export async function addChild(
  env: RuleEnvironment,
  parent: RunRecord,
  { chain, wait, cursor, clock, deadline, isCleanUp }: Question<'chain'>,
  { input }: PreparedChain,
): Promise<{ childId?: string; launch?: Launch }> {
  if (parent.cancel && (parent.cancel.force ?? !isCleanUp)) return {};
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
  let prepared: Prepared;
  try {
    prepared = await prepareStart(env, flow, id, input);
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return fail(error.message);
  }
  const { run, skipped } = await admit(env, {
    ...prepared,
    id,
    version,
    ancestors,
    isCleanUp,
    parentWait: wait,
    seed: { cursor, clock, deadline },
    lineage: extended(parent.lineage, flow.name),
  });
  if (!run) return fail(skipped);
  return { childId: id, launch: run.status === 'running' ? launchOf(run, flow) : undefined };
}

/** A cancelled child reports its end to nobody, unless its parent asks to hear when it has cleaned up. */
export async function awaitChild(
  { runs }: Ledger,
  { childId, wait }: Question<'awaitChild'>,
): Promise<Reply<'awaitChild'>> {
  const child = await runs.get(childId);
  if (!isLive(child) || child.cancel?.cleanUpBy === undefined) return { isCleaningUp: false };
  await runs.save({ ...child, parentWait: wait });
  return { isCleaningUp: true };
}

/** For a run whose clean-up is cut short. */
export async function forceChildren(ledger: Ledger, { id }: RunRecord): Promise<void> {
  for (const child of await ledger.runs.liveChildren(id)) {
    child.parentWait = undefined;
    await cancelRun(ledger, child, { reason: NO_LONGER_AWAITED, outside: false, force: true });
  }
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
