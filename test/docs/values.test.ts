import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFlow } from '../../src/language';
import { play } from '../flow-tests/reading';

const read = (path: string) => readFileSync(join(__dirname, '../..', path), 'utf8');
const page = read('docs/values.md');
const flows = Array.from(page.matchAll(/^```yaml\n(.*?)^```/gms), ([, text]) => text!);
const rows = Array.from(page.matchAll(/^\| `(.*)` +\| `([^`]*)` +\|$/gm), ([, written, json]) => [
  written!.replace('\\|', '|'),
  json!,
]);
const recipes = Array.from(
  read('docs/recipes.md').matchAll(/\]\(\.\.\/(flows\/.+?)\).*?^```yaml\n(.*?)^```/gms),
  ([, path, excerpt]) => [path!, excerpt!],
);

test.each(flows)('flow %# of the page on values has no diagnostics', (source) => {
  expect(readFlow(source).diagnostics).toEqual([]);
});

test('its first flow finds the certificates that expire', async () => {
  const inspected = (notAfter: string) =>
    `{ expectCommand: Tls.Inspect, answer: Inspected, payload: { notAfter: '${notAfter}' } }`;
  const { failure } = await play(flows[0]!, [
    '{ start: null, input: { hosts: [a, b] } }',
    inspected('2030-01-16T00:00:00Z'),
    inspected('2030-01-14T00:00:00Z'),
    'expectRun: { output: { hosts: [b], count: 1 } }',
  ]);
  expect(failure).toBeUndefined();
});

test.each(rows)('%s gives %s', async (written, json) => {
  const flow = `name: main\nedition: 2\ndo: [{ exit: done, output: ${written} }]`;
  expect((await play(flow, ['start', `expectRun: { output: ${json} }`])).failure).toBeUndefined();
});

test.each(recipes)('the recipe from %s is a part of that file', (path, excerpt) => {
  const unindented = (text: string) => text.replace(/^ +/gm, '');
  expect(unindented(read(path))).toContain(unindented(excerpt));
});
