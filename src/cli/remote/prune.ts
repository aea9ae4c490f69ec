import { statSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import type { FlowSummary } from '../../api/responses';
import { CliError } from '../cli-error';
import { chainedBy } from '../files/flow-order';
import { counted, paint } from '../terminal';
import type { ApiClient } from './api-client';
import { quoted } from './output';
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

export async function confirmDeleting(api: ApiClient, names: string[]): Promise<void> {
  const what = `${counted(names.length, 'flow')} on ${api.url}: ${names.map(quoted).join(', ')}`;
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    throw new CliError(`--prune would delete ${what}. Add --yes to go ahead. Nothing was changed.`);
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const ended = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const question = terminal
    .question(`${paint(`This deletes ${what}.`)}\nType "yes" to go ahead: `)
    .catch(() => '');
  const answer = await Promise.race([question, ended]);
  terminal.close();
  if (answer.trim().toLowerCase() !== 'yes') throw new CliError('Nothing was changed.');
}
