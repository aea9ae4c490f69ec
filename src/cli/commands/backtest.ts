import { dirname, join, relative, sep } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { BacktestRequest } from '../../api/backtest';
import { CliError } from '../cli-error';
import { writeText } from '../files/files';
import { findFiles } from '../files/find-files';
import { printDiagnostics } from '../print-diagnostics';
import { hasChanges, printBacktest, runBacktest } from '../remote/backtest';
import { note } from '../views/output';
import { type PlannedFlow, planUploads } from '../remote/plan';
import { remoteCommand, type Session } from '../remote/remote-command';
import { printJson } from '../terminal';

interface BacktestOptions {
  since?: string;
  until?: string;
  answer?: Record<string, string>;
  failOnChange?: true;
  save?: string;
}

export function define(command: Command): void {
  command
    .argument('<paths...>', 'The drafts: files or folders, or - for standard input')
    .option('--since <when>', 'A duration before now, or a time; by default, all that is kept')
    .option('--until <when>', 'Likewise; by default, now')
    .option(
      '--answer <Pack.Command=Result>',
      'The result for a command that no real run has sent; may be repeated',
      addAnswer,
    )
    .option('--fail-on-change', 'Exit with 1 unless every run would act the same')
    .option('--save <run>', 'Write a run of the report as a flow test, beside the first draft');
  const session = remoteCommand(command, 'catchflow backtest flows/deploy.yaml --since 7d');
  command.action((paths: string[], options: BacktestOptions) => backtest(session(), paths, options));
}

function addAnswer(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, command, result] = /^([^=]+\.[^=]+)=(.+)$/.exec(text) ?? [];
  if (!command || !result) throw new InvalidArgumentError('Write it as in Slack.SendMessage=MessageSent.');
  return { ...earlier, [command]: result };
}

async function backtest({ api, json }: Session, paths: string[], options: BacktestOptions): Promise<void> {
  const { since, until, answer: answers, failOnChange, save } = options;
  const { flows } = findFiles(paths);
  if (flows.length === 0)
    throw new CliError(`There is no flow in ${paths.join(', ')}. Name a flow's file or folder.`);
  const { files, plan } = await planUploads(api, flows);
  if (!plan) {
    files.forEach(printDiagnostics);
    throw new CliError('A draft has errors, so nothing was played.');
  }

  const request = { flows: plan.map(({ source }) => source), since, until, answers };
  const report = await runBacktest(api, request);
  if (json) printJson(report);
  else printBacktest(report);
  if (failOnChange && hasChanges(report)) process.exitCode = 1;
  if (save === undefined) return;
  const examples = report.differences.flatMap((difference) => difference.examples);
  const runId = examples.find((example) => example.runId === save)?.rootId ?? save;
  await saveTest(api, { ...request, since: report.since, until: report.until }, plan, runId);
}

async function saveTest(
  api: Session['api'],
  request: BacktestRequest,
  plan: PlannedFlow[],
  runId: string,
): Promise<void> {
  const files = plan.filter(({ path }) => path !== '-');
  const folder = dirname(files[0]?.path ?? '.');
  const paths = Object.fromEntries(
    files.map(({ flow, path }) => [flow.name, relative(folder, path).replaceAll(sep, '/')]),
  );
  const { test } = await runBacktest(api, { ...request, save: { runId, paths } });
  if (test === undefined)
    throw new CliError(`No run ${runId} was played. Give --save the id of an example above.`);
  const path = join(folder, `${runId.replace(/[^\w-]/g, '_')}.test.yaml`);
  writeText(path, test, { overwrite: false });
  note(`Wrote ${path}. It holds real payloads, so read it before you share it.`);
}
