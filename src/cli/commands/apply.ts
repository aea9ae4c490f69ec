import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { BacktestReport } from '../../api/backtest';
import { CliError } from '../cli-error';
import { findFiles } from '../files/find-files';
import { countDiagnostics, printDiagnostics } from '../print-diagnostics';
import { type ApiClient, route } from '../remote/api-client';
import { hasChanges, printBacktest, runBacktest } from '../remote/backtest';
import { canAsk, confirm } from '../remote/confirm';
import { differenceOf, paintDifference } from '../views/difference';
import { noteFollowedFile } from '../remote/flow-versions';
import { note, printLines } from '../views/output';
import { flowUpload, type PlannedFlow, planUploads } from '../remote/plan';
import { checkPrunable, confirmDeleting, findStrays } from '../remote/prune';
import { remoteCommand, type Session } from '../remote/remote-command';
import { counted, paint, print, printJson } from '../terminal';

interface ApplyOptions {
  dryRun?: true;
  backtest?: true | string;
  strict?: true;
  prune?: true;
  yes?: true;
}

interface Change {
  flow: string;
  change: PlannedFlow['change'] | 'delete';
  file?: string;
  diff?: string[];
}

const WORDS = {
  create: { done: 'created', planned: 'would create', style: 'green' },
  update: { done: 'updated', planned: 'would update', style: 'yellow' },
  delete: { done: 'deleted', planned: 'would delete', style: 'red' },
} as const;

export function define(command: Command): void {
  command
    .argument('<paths...>', 'Files or folders, or - for standard input')
    .option('--dry-run', 'Show the difference, and change nothing')
    .option(
      '--backtest [since]',
      'First show what the change would have done with the kept events, such as those of 7d',
    )
    .option('--strict', 'Change nothing if there is a warning')
    .option('--prune', "Also delete the server's flows that are not in these folders; asks first")
    .option('--yes', 'Go ahead without asking, after --backtest or with --prune');
  const session = remoteCommand(command, 'catchflow apply flows', 'catchflow apply flows --prune --dry-run');
  command.action((paths: string[], options: ApplyOptions) => apply(session(), paths, options));
}

async function apply({ api, json }: Session, paths: string[], options: ApplyOptions): Promise<void> {
  const { dryRun = false, strict, prune, yes } = options;
  if (typeof options.backtest === 'string' && existsSync(options.backtest)) {
    throw new CliError(`--backtest takes a duration or a time, so put ${options.backtest} before it.`);
  }
  const { flows, skipped } = findFiles(paths);
  if (flows.length === 0)
    throw new CliError(`There is no flow in ${paths.join(', ')}. Name a flow's file or folder.`);
  if (prune) checkPrunable(paths, skipped);
  if (skipped.length > 0) note(`Skipped, with no flow in sight: ${skipped.join(', ')}`);

  const { files, plan } = await planUploads(api, flows);
  const { errors, warnings } = countDiagnostics(files);
  const valid = plan !== undefined && !(strict && warnings > 0);
  if (!json) files.forEach(printDiagnostics);

  const changes: Change[] = [];
  let backtest: BacktestReport | undefined;
  if (valid) {
    if (options.backtest) backtest = await tryOnPastEvents({ api, json }, plan, options);
    const strays = prune ? await findStrays(api, plan) : [];
    if (strays.length > 0 && !dryRun && !yes) await confirmDeleting(api, strays);
    for await (const change of carryOut(api, plan, strays, dryRun)) {
      changes.push(change);
      if (!json) printChange(change, dryRun);
    }
  } else process.exitCode = 1;

  if (json) {
    printJson({
      valid,
      dryRun,
      changes,
      backtest,
      files: files.map(({ path, diagnostics }) => ({ file: path, diagnostics })),
    });
  } else if (valid) print(paint(summaryOf(changes, dryRun, api.url)));
  else
    print(paint(`${counted(errors, 'error')}, ${counted(warnings, 'warning')}. Nothing was changed.`, 'red'));
}

/** At a terminal it then asks, if any run would have differed. */
async function tryOnPastEvents(
  { api, json }: Session,
  plan: PlannedFlow[],
  { backtest, dryRun, yes }: ApplyOptions,
): Promise<BacktestReport | undefined> {
  const flows = plan.filter(({ change }) => change !== 'none').map(({ source }) => source);
  if (flows.length === 0) return undefined;
  const report = await runBacktest(api, { flows, since: backtest === true ? undefined : backtest });
  if (json) return report;
  printBacktest(report);
  print('');
  if (hasChanges(report) && canAsk() && !dryRun && !yes)
    await confirm('This', `upload ${counted(flows.length, 'flow')} to ${api.url}`);
  return report;
}

/** Deletes come last, so that a failure half way leaves too many flows rather than too few. */
async function* carryOut(
  api: ApiClient,
  plan: PlannedFlow[],
  strays: string[],
  dryRun: boolean,
): AsyncGenerator<Change> {
  for (const { flow, change, path, source, before = '', followedFile } of plan) {
    if (change !== 'none' && !dryRun) await api.send('POST', '/v1/flows', flowUpload(source));
    const diff = change !== 'none' && dryRun ? differenceOf(before, source) : undefined;
    yield { flow: flow.name, change, file: path, diff };
    if (change !== 'none') noteFollowedFile(flow.name, followedFile);
  }
  for (const name of strays) {
    if (!dryRun) await api.send('DELETE', route`/v1/flows/${name}`);
    yield { flow: name, change: 'delete' };
  }
}

function printChange({ flow, change, file, diff = [] }: Change, dryRun: boolean): void {
  if (change === 'none') return;
  const { done, planned, style } = WORDS[change];
  const from = file === undefined ? '' : paint(` (${file})`, 'dim');
  printLines([
    `${paint(dryRun ? planned : done, style)} ${paint(flow, 'bold')}${from}`,
    ...paintDifference(diff),
  ]);
}

function summaryOf(changes: Change[], dryRun: boolean, url: string): string {
  const count = (wanted: Change['change']): number =>
    changes.filter(({ change }) => change === wanted).length;
  const parts = (['create', 'update', 'delete'] as const)
    .filter((change) => count(change) > 0)
    .map((change) => `${count(change)} ${dryRun ? `to ${change}` : WORDS[change].done}`);
  const counts = [...parts, `${count('none')} unchanged`].join(', ');
  return dryRun ? `Dry run on ${url}: ${counts}.` : `Applied to ${url}: ${counts}.`;
}
