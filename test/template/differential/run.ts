// `npm run test:jinja`: edition 2 against real Jinja, on generated templates. JINJA_SEED and JINJA_CASES vary it.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  compileTemplate,
  parseJson,
  stringifyJson,
  TemplateError,
  toJsonValue,
  type JsonValue,
} from '../../../src/template';
import { comparable, environment } from '../environment';
import { generate, VARIABLES } from './generator';

const SEED = Number(process.env.JINJA_SEED ?? 1);
const COUNT = Number(process.env.JINJA_CASES ?? 25_000);
const VENV = join(__dirname, '../../../node_modules/.cache/jinja-3.1.6');
const PYTHON = process.env.JINJA_PYTHON ?? join(VENV, 'bin/python');

function installJinja(): void {
  if (process.env.JINJA_PYTHON) return;
  if (!existsSync(PYTHON)) execFileSync('python3', ['-m', 'venv', VENV]);
  execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', 'Jinja2==3.1.6', 'MarkupSafe==3.0.2']);
}

function askJinja(sources: string[]): Map<string, JsonValue>[] {
  const input = [VARIABLES.replaceAll('\n', ' '), ...sources.map((source) => JSON.stringify(source))].join(
    '\n',
  );
  const output = execFileSync(PYTHON, ['-X', 'utf8', join(__dirname, 'oracle.py')], {
    input,
    maxBuffer: 2 ** 30,
  });
  return output
    .toString()
    .trim()
    .split('\n')
    .map((line) => parseJson(line) as Map<string, JsonValue>);
}

const variables = environment(VARIABLES);

function ours(source: string): JsonValue | TemplateError {
  try {
    return toJsonValue(compileTemplate(source, 2).evaluate(variables));
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw new Error(`${source} threw`, { cause: error });
  }
}

beforeAll(installJinja);

test.each(Object.entries(generate(SEED, COUNT)))(
  '%s get the answers that Jinja gives',
  (kind, sources) => {
    const answers = askJinja(sources);
    expect(answers).toHaveLength(sources.length);
    const tally = { values: 0, errors: 0, skipped: 0 };
    const differences: string[] = [];
    sources.forEach((source, index) => {
      const [answer, got] = [answers[index]!, ours(source)];
      const wanted = answer.get('value');
      if (answer.has('skipped')) tally.skipped++;
      else if (got instanceof TemplateError && wanted === undefined) tally.errors++;
      else if (
        wanted !== undefined &&
        !(got instanceof TemplateError) &&
        isDeepStrictEqual(comparable(got), comparable(wanted))
      )
        tally.values++;
      else {
        const here = got instanceof TemplateError ? `error: ${got.message}` : stringifyJson(got);
        differences.push(`${source}\n    Jinja: ${stringifyJson(answer)}\n    here:  ${here}`);
      }
    });
    const shortest = differences.toSorted((a, b) => a.length - b.length).slice(0, 20);
    process.stdout.write(
      `${[...shortest, ''].join('\n')}Seed ${SEED}, ${sources.length} ${kind}: ${tally.values} equal values, ` +
        `${tally.errors} errors in both, ${tally.skipped} skipped, ${differences.length} differences\n`,
    );
    expect(differences.length).toBe(0);
    // A generator that made mostly errors would prove little.
    expect(tally.values).toBeGreaterThan(sources.length / 2);
  },
  3_600_000,
);
