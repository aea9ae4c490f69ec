import type { Entries } from '../../engine/flow';
import { hasLabels } from '../../engine/labels';
import type { Waiting } from '../../engine/run';
import type { RunRecord, WaitRecord } from '../../ledger/records';
import type { Store, StoredPack } from '../../store';
import { nearMiss } from '../../template';

/** Catchflow sends their events itself, so they are never registered. */
const OWN_PACKS = ['Flows', 'Catchflow'];

/** Says why a wait cannot end as things stand, if it cannot. */
export type ProblemOf = (run: RunRecord, waiting: Waiting) => string | undefined;

/** Two queries serve a whole page of runs. `catches` are those at which the runs stand. */
export async function waitProblems(
  store: Store,
  runs: RunRecord[],
  catches: WaitRecord[],
): Promise<ProblemOf> {
  const actionIds = runs.flatMap(({ waitingFor }) => waitingFor.flatMap(({ actionId }) => actionId ?? []));
  const untaken = await store.overview.untaken(actionIds);
  const packs = untaken.size + catches.length > 0 ? await store.packs.list() : [];

  return (run, { type, actionId = '', line }) => {
    const action = untaken.get(actionId);
    if (type === 'command' && action) return missingPack(packs, action.packName, action.packLabels);
    const wait = type === 'event' && catches.find((wait) => wait.runId === run.id && wait.line === line);
    return wait && !OWN_PACKS.includes(wait.pattern.packName)
      ? missingPack(packs, wait.pattern.packName, [])
      : undefined;
  };
}

function missingPack(packs: StoredPack[], name: string, labels: Entries): string | undefined {
  const named = packs.filter((pack) => pack.name === name);
  if (named.some((pack) => hasLabels(pack.labels, labels))) return undefined;
  const missing = `No such pack is registered: ${JSON.stringify(name)}`;
  if (named.length > 0)
    return `${missing} with the labels ${labels.map((label) => label.join('=')).join(', ')}.`;
  const meant = nearMiss(
    name,
    packs.map((pack) => pack.name),
  );
  return meant === undefined ? `${missing}.` : `${missing}. Did you mean ${JSON.stringify(meant)}?`;
}
