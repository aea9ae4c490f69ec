import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Flow } from '../../engine/flow';
import { readSettings } from '../../settings';
import { Coverage } from '../../flow-tests/coverage';
import type { FlowTest } from '../../flow-tests/flow-test';
import { type Case, junitXml, type Suite } from '../../flow-tests/junit';
import { type Failure, playTest } from '../../flow-tests/play';
import type { SandboxOptions } from '../../flow-tests/sandbox';
import { CliError } from '../cli-error';
import { writeText } from '../files/files';
import { findFiles, testFileOf } from '../files/find-files';
import { formatDiagnostics, printDiagnostics } from '../print-diagnostics';
import { counted, paint, print } from '../terminal';
import { type TestFile, TestFiles } from './test-files';

export interface TestOptions {
  name?: string;
  junit?: string;
}

const LONGEST_VALUE = 400;

export async function runTests(paths: string[], { name = '', junit }: TestOptions): Promise<void> {
  const found = findFiles(paths);
  const all = [...found.tests, ...found.flows.flatMap((flow) => testFileOf(flow) ?? [])];
  const reader = new TestFiles();
  const files = [...new Map(all.map((path) => [resolve(path), path])).values()].map((path) =>
    reader.read(path),
  );
  if (files.length === 0) {
    const where = paths.join(', ') || 'this folder or below';
    throw new CliError(
      `There is no test in ${where}. Write NAME.test.yaml beside NAME.yaml; "catchflow init" shows how.`,
    );
  }
  reader.brokenFlows.forEach(printDiagnostics);

  const coverage = new Coverage();
  const options = { coverage, limits: readSettings(process.env) };
  const suites: Suite[] = [];
  for (const file of files) {
    const chosen = file.tests?.filter((test) => test.name.toLowerCase().includes(name.toLowerCase()));
    if (chosen?.length !== 0) suites.push({ path: file.path, cases: await playFile(file, chosen, options) });
  }
  if (suites.length === 0)
    throw new CliError(`No test has ${JSON.stringify(name)} in its name. Check --name.`);

  // A choice of tests says nothing about what all of them reach.
  if (name === '') printUnreached(files, found.flows, coverage);
  if (junit !== undefined) writeText(junit, junitXml(suites), { overwrite: true });
  printTotals(suites.flatMap(({ cases }) => cases));
}

async function playFile(
  file: TestFile,
  tests: FlowTest[] | undefined,
  options: SandboxOptions,
): Promise<Case[]> {
  const diagnostics = formatDiagnostics(file);
  print(paint(file.path, 'bold'), ...diagnostics);
  if (!tests) {
    const details = stripVTControlCharacters(diagnostics.join('\n'));
    return [
      {
        name: file.path,
        line: 1,
        seconds: 0,
        problem: { type: 'error', message: 'The file has errors.', details },
      },
    ];
  }
  const cases: Case[] = [];
  for (const test of tests) {
    const began = performance.now();
    const failure = await playTest(test, options);
    const seconds = (performance.now() - began) / 1000;
    const lines = failure ? formatFailure(file.path, failure) : [];
    print(`  ${failure ? paint('✗', 'red') : paint('✓', 'green')} ${paint(test.name)}`);
    if (failure) print(...lines.map((line) => `      ${line}`), '');
    const details = stripVTControlCharacters(lines.join('\n'));
    cases.push({
      name: test.name,
      line: test.line,
      seconds,
      problem: failure && { type: 'failure', message: failure.message, details },
    });
  }
  return cases;
}

export function formatFailure(path: string, { line, message, differences, situation }: Failure): string[] {
  return [
    `${paint(`${path}:${line}:`, 'bold')} ${paint(message)}`,
    ...differences.flatMap(({ path: place, expected, actual }) => {
      const from = windowStart(expected, actual);
      return [
        `  ${paint(place)}`,
        `    expected: ${paint(windowOf(expected, from), 'green')}`,
        `    actual:   ${paint(windowOf(actual, from), 'red')}`,
      ];
    }),
    ...situation.flatMap((note) => note.split('\n')).map((note) => paint(note, 'dim')),
  ];
}

/** Long values are shown from a little before where they part. */
function windowStart(a: string, b: string): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return same < LONGEST_VALUE / 2 ? 0 : same - 40;
}

function windowOf(text: string, from: number): string {
  const end = from + LONGEST_VALUE;
  return `${from > 0 ? '…' : ''}${text.slice(from, end)}${end < text.length ? '…' : ''}`;
}

function printUnreached(files: TestFile[], flowFiles: string[], coverage: Coverage): void {
  const tested = new Map<Flow, string>(
    files.flatMap(({ path, tests = [] }) => tests.map(({ flow }) => [flow.flow, flow.path ?? path] as const)),
  );
  const testedPaths = new Set([...tested.values()].map((path) => resolve(path)));
  const lines = [
    ...[...tested].flatMap(([flow, path]) =>
      coverage
        .unreached(flow)
        .map(({ line, description }) => `${path}${line ? `:${line}` : ''}: ${description}`),
    ),
    ...flowFiles
      .filter((path) => !testedPaths.has(resolve(path)) && !testFileOf(path))
      .map((path) => `${path}: it has no test file`),
  ];
  if (lines.length > 0)
    print('', paint('No test reached:', 'yellow'), ...lines.map((line) => `  ${paint(line)}`));
}

function printTotals(cases: Case[]): void {
  const count = (type?: string): number => cases.filter(({ problem }) => problem?.type === type).length;
  const sound = count() === cases.length;
  const broken = count('error') > 0 ? `, ${counted(count('error'), 'file')} with errors` : '';
  print('', paint(`${count()} passed, ${count('failure')} failed${broken}`, sound ? 'green' : 'red'));
  if (!sound) process.exitCode = 1;
}
