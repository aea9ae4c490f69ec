import { statSync } from 'node:fs';
import type { FlowSummary } from '../../api/responses';
import { CliError } from '../cli-error';
import { chainedBy } from '../files/flow-order';
import { counted } from '../terminal';
import type { ApiClient } from './api-client';
import { confirm } from './confirm';
import { quoted } from '../views/output';
import type { PlannedFlow } from './plan';

/** A flow that is merely overlooked would be deleted, so the files must be beyond doubt. */
export function checkPrunable(paths: string[], skipped: string[]): void {
  const file = paths.find((path) => path === '-' || !statSync(path).isDirectory());
  if (file !== undefined) {
    throw new CliError(`--prune deletes every other flow, so it takes only folders, and ${file} is a file.`);
  }
  if (skipped.length > 0) {
    throw new CliError(
      `--prune cannot tell whether ${skipped.join(', ')} is a damaged flow. Mend it, or move it out.`,
    );
  }
}

/** The names of the server's flows that are in no file. */
export async function findStrays(api: ApiClient, plan: PlannedFlow[]): Promise<string[]> {
  const kept = new Set(plan.map(({ flow }) => flow.name));
  const strays = (await api.list<FlowSummary>('flows'))
    .map(({ name }) => name)
    .filter((name) => !kept.has(name));
  if (strays.length > 0 && plan.every(({ change }) => change === 'create')) {
    throw new CliError(
      `--prune would delete every flow on ${api.url}, since none of them is in these files. ` +
        'Check the folder and the server. If both are right, apply once without --prune.',
    );
  }
  for (const { path, flow } of plan) {
    const needed = chainedBy(flow).find((name) => strays.includes(name));
    if (needed !== undefined) {
      throw new CliError(
        `--prune would delete ${quoted(needed)}, which ${path} chains. Add its file, or remove the chain.`,
      );
    }
  }
  return strays;
}

export function confirmDeleting(api: ApiClient, names: string[]): Promise<void> {
  return confirm(
    '--prune',
    `delete ${counted(names.length, 'flow')} on ${api.url}: ${names.map(quoted).join(', ')}`,
  );
}
