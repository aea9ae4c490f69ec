import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFlow } from '../../src/language';
import { COMMAND, EVENT, steps, stepsOf, withCommand } from './reading';

const read = (path: string) => readFileSync(join(__dirname, '../..', path), 'utf8');
const page = read('docs/step-flows.md');
const blocks = (language: string) =>
  Array.from(page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')), ([, text]) => text!);

test.each(['hello', 'disk-alert', 'release'])('the example %s has no errors or warnings', (name) => {
  expect(readFlow(read(`flows/${name}.yaml`))).toMatchObject({ flow: { name }, diagnostics: [] });
});

test.each(blocks('yaml'))('flow %# of the page has no errors or warnings', (source) => {
  expect(readFlow(source).diagnostics).toEqual([]);
});

test('the page shows a real diagnostic', () => {
  const source = steps([`{ id: build, ${EVENT}, ${COMMAND} }`], ['dependsOn: [biuld]', EVENT, COMMAND]);
  expect(readFlow(source).diagnostics).toEqual(blocks('json').map((text) => JSON.parse(text) as unknown));
});

const typedValues = [...page.matchAll(/^\| (`.*`) +\| `(.*)` +\| (yes|no) +\|$/gm)].flatMap(
  ([, typed, json, warns]) => typed!.split(', ').map((word) => [word.slice(1, -1), json, warns === 'yes']),
);

test.each(typedValues)('%s reaches the pack as %s', (typed, json, warns) => {
  const source = withCommand(`input: ${typed}`);
  expect(stepsOf(source)[0]?.command?.input).toBe(json);
  expect(readFlow(source).diagnostics).toHaveLength(warns ? 1 : 0);
});
