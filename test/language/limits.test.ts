import { readFlow } from '../../src/language';
import { said, script, withCommand } from './reading';

const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const times = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index));
const problems = (...args: Parameters<typeof readFlow>) => readFlow(...args).diagnostics.map(said);

test.each([
  ['brackets', withCommand(`input: ${nested(100_000)}`), /nested more than 100 deep/],
  ['dashes', `name: f\nsteps:\n${'- '.repeat(100_000)}a`, /nested more than 100 deep/],
  ['JSON', `{"name":${nested(100_000)}}`, /nested more than 100 deep/],
  ['unclosed JSON', '{"a":'.repeat(100_000), /nested more than 100 deep/],
  [
    'aliases that nest',
    withCommand('input:', '  - &a0 []', ...times(200, (at) => `  - &a${at + 1} [*a${at}]`)),
    /nested more than 100 deep/,
  ],
  [
    'aliases that double',
    withCommand('input:', '  - &a0 x', ...times(60, (at) => `  - &a${at + 1} [*a${at}, *a${at}]`)),
    /Aliases add more than 1,000,000 characters/,
  ],
  [
    'merges that double',
    withCommand('input:', '  - &a0 {}', ...times(60, (at) => `  - &a${at + 1} { <<: [*a${at}, *a${at}] }`)),
    /Aliases add more/,
  ],
  ['tokens', withCommand(`input: [${'1,'.repeat(200_000)}]`), /more than 200,000 tokens/],
  ['bytes once compiled', withCommand(`input: ${'é'.repeat(700_000)}`), /the limit is 1,400,000/],
  [
    'escapes in JSON',
    JSON.stringify({ name: 'f', description: '\n'.repeat(5_000_000) }),
    /the limit is 1,400,000/,
  ],
])('too many %s are refused', (_name, source, message) => {
  expect(problems(source)).toEqual([expect.stringMatching(message)]);
});

test('a flow just under the size limit is accepted', () => {
  expect(problems(withCommand(`input: ${'é'.repeat(699_000)}`))).toEqual([]);
});

test.each([
  ['YAML', (depth: number) => `name: f\nlinks: ${nested(depth - 1)}`],
  ['JSON', (depth: number) => `{"name":"f","links":${nested(depth - 1)}}`],
])('the depth of %s is counted exactly', (_name, source) => {
  const options = { limits: { maxDepth: 5 } };
  expect(problems(source(5), options)).toEqual([]);
  expect(problems(source(6), options)).toEqual([expect.stringMatching(/more than 5 deep/)]);
});

test('the limit on aliases can be set', () => {
  const source = withCommand('input: [&a hello, *a]');
  expect(problems(source, { limits: { maxAliasExpansion: 15 } })).toEqual([]);
  expect(problems(source, { limits: { maxAliasExpansion: 14 } })).toEqual([
    expect.stringMatching(/more than 14/),
  ]);
});

test('a flood of errors is cut short, and says so', () => {
  const found = problems(script(...times(5000, (at) => `jump: s${at}`)));
  expect(found).toHaveLength(51);
  expect(found.at(-1)).toMatch(/more errors than the 50 listed/);
});

test('a flood of warnings hides no error', () => {
  const source = withCommand(`input: [${'yes, '.repeat(100)}]`, 'timeout: soon');
  expect(problems(source).at(-1)).toMatch(/not a duration/);
});

test("a message holds little of a user's text, and nothing that a terminal would obey", () => {
  const [message] = problems(script(`timeout: "\\e[2J\\u202e\\n${'x'.repeat(10_000)}"`));
  expect(message).toMatch(/^do\[0\]\.timeout: "\\u001b\[2J\\u202e\\nx{54}…" is not a duration/);
});
