import { resolve } from 'node:path';
import type { Command } from 'commander';
import { CliError } from '../cli-error';
import { findFiles } from '../files/find-files';
import { readFlowFiles } from '../files/flow-files';
import { localLimits } from '../files/flow-limits';
import { type CheckedFile, countDiagnostics, printDiagnostics } from '../print-diagnostics';
import { counted, paint, print, printJson } from '../terminal';
import { TestFiles } from '../flow-tests/test-files';

export function define(command: Command): void {
  command
    .argument('[paths...]', 'Files or folders, or - for standard input; by default, the current folder')
    .option('--strict', 'Fail on a warning too, but not on a hint')
    .option('--json', 'Print the result as JSON')
    .addHelpText('after', '\nExample:\n  catchflow validate flows --strict')
    .action(validate);
}

async function validate(paths: string[], { strict, json }: { strict?: true; json?: true }): Promise<void> {
  const { flows, tests, packs, skipped } = findFiles(paths);
  if (flows.length + tests.length + packs.length === 0) {
    const where = paths.join(', ') || 'this folder or below';
    throw new CliError(
      `There is no flow in ${where}. Name a file, or write a first flow with "catchflow init".`,
    );
  }
  const reader = new TestFiles();
  const checked = [...readFlowFiles(flows, localLimits()), ...tests.map((path) => reader.read(path))];
  const listed = new Set(flows.map((path) => resolve(path)));
  const files: CheckedFile[] = [
    ...checked,
    ...reader.brokenFlows.filter(({ path }) => !listed.has(resolve(path))),
    ...(await checkPacksFiles(packs)),
  ];
  const { errors, warnings, hints } = countDiagnostics(files);
  const valid = errors === 0 && !(strict && warnings > 0);
  if (!valid) process.exitCode = 1;

  if (json) {
    printJson({ valid, files: files.map(({ path, diagnostics }) => ({ file: path, diagnostics })), skipped });
    return;
  }
  files.forEach(printDiagnostics);
  if (skipped.length > 0) {
    const names = `${skipped.slice(0, 5).join(', ')}${skipped.length > 5 ? ', …' : ''}`;
    print(paint(`Skipped ${counted(skipped.length, 'file')} with no flow in sight: ${names}`, 'dim'));
  }
  const others = [
    ...(tests.length > 0 ? [counted(tests.length, 'test file')] : []),
    ...(packs.length > 0 ? [counted(packs.length, 'packs file')] : []),
  ];
  const what = [counted(flows.length, 'flow'), ...others].join(', ').replace(/, (?!.*, )/, ' and ');
  const found =
    errors + warnings === 0 ? 'no problems' : `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
  const hinted = hints > 0 ? `, ${counted(hints, 'hint')}` : '';
  print(paint(`Checked ${what}: ${found}${hinted}.`, valid ? 'green' : 'red'));
}

/** Their checks are loaded only if there is such a file, so that checking flows starts quickly. */
async function checkPacksFiles(paths: string[]): Promise<CheckedFile[]> {
  if (paths.length === 0) return [];
  const { checkPacksFile } = await import('../../packs/file/read-packs-file.js');
  return paths.map((path) => checkPacksFile(path));
}
