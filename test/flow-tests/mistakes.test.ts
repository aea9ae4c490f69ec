import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'yaml';
import { SCHEMAS } from '../../src/flow-tests/schemas';
import { read, story } from './reading';

const fitsSchema = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(SCHEMAS['flow-test']());
const FLOWS = join(__dirname, '../../flows');
const examples = readdirSync(FLOWS)
  .filter((name) => name.endsWith('.test.yaml'))
  .map((name) => [name, readFileSync(join(FLOWS, name), 'utf8')] as const);
const step = (...steps: string[]) => story([...steps, 'expectRuns: 0']);
const top = (keys: string) => story(['expectRuns: 0'], keys);

/** `§` marks where the error must point. */
const IN_THE_SHAPE: [string, RegExp][] = [
  [step('§sned: A.B'), /not a step.*Did you mean "send"/],
  [step('§sleep: 1h'), /Did you mean "wait"/],
  [step('§expect: A.B'), /Write one of "expectCommand"/],
  [step('§wait'), /Give it a value/],
  [step('§{ payload: 1 }'), /remove its "- "/],
  [step('{ send: A.B, §wait: 1s }'), /cannot stand beside "send"/],
  [step('{ send: A.B, §paylaod: 1 }'), /Did you mean "payload"/],
  [step('{ send: A.B, §input: 1 }'), /An event has a "payload"/],
  [step('send: §Hello'), /a pack and a name.*"Pack.Hello"/],
  [step('§send: { name: B }'), /"packName" is missing/],
  [step('expectNoCommand: §A.B'), /takes no value/],
  [step('expectRun: { status: §complete }'), /Did you mean "completed"/],
  [step('expectRun: { number: §0 }'), /whole number/],
  [step('expectRun: { traces: §hello }'), /must be a list/],
  [step('§expectRun:'), /is empty/],
  [step('expectRuns: §some'), /whole number/],
  [top('seed: §-1'), /whole number/],
  [top('§datastroe: {}'), /Did you mean "datastore"/],
  ['tests: §[]', /no tests/],
  ['§- name: one', /Begin with "tests:"/],
  ['§', /Begin with "tests:"/],
  ['tests:\n  - §name: one', /"steps" is missing/],
];

const IN_THE_MEANING: [string, RegExp][] = [
  [step('wait: §2 weeks'), /must be a duration/],
  [step('{ send: A.B, createdAt: §yesterday }'), /must be a time/],
  [top('now: §2030-01-01'), /with its zone/],
  [step('§answer: Done'), /No command is waiting/],
  [step('{ expectCommand: A.B, answer: Done }', '§answer: Done'), /No command is waiting/],
  [step('{ expectCommand: A.B, id: first }', '{ answer: Done, to: §frist }'), /Did you mean "first"/],
  [step('{ expectCommand: A.B, id: a, answer: Done }', '{ answer: Done, to: §a }'), /answer already/],
  [step('{ expectCommand: A.B, id: a }', '{ expectCommand: A.B, id: §a }'), /already used/],
  [step('{ expectCommand: A.B, §payload: 1 }'), /no "answer" beside it/],
  [step('start: §mian'), /loads no flow.*Did you mean "main"/],
  [step('expectRun: §{}'), /is empty/],
  ['tests:\n  - name: one\n    §steps: [start]', /expects nothing/],
  [top('  - name: §one\n    steps: [expectNoCommand]'), /line 2 has this name/],
  [story(['start: other', 'expectRuns: 0'], 'flows: [§other.yaml]'), /There is no other.yaml/],
  [top('flows: [{ name: stub, do: [jump: §away] }]'), /no state "away"/],
  [top('§tests: [{ name: two, steps: [expectNoCommand] }]'), /is repeated/],
];

test.each([...IN_THE_SHAPE, ...IN_THE_MEANING])('%j gets one located error', (marked, wording) => {
  const before = marked.slice(0, marked.indexOf('§')).split('\n');
  const { tests, diagnostics } = read(marked.replace('§', ''));
  expect(tests).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { severity: 'error', line: before.length, column: before.at(-1)!.length + 1 },
  ]);
  expect(`${diagnostics[0]!.message} ${diagnostics[0]!.fix}`).toMatch(wording);
});

test('all mistakes are reported at once', () => {
  const { diagnostics } = read(step('sned: A.B', 'wait: soon', 'send: B'));
  expect(diagnostics.map(({ line }) => line)).toEqual([4, 5, 6]);
});

test.each(IN_THE_SHAPE)('the schema refuses %j too', (marked) => {
  expect(fitsSchema(parse(marked.replace('§', '')))).toBe(false);
});

test.each(examples)('the schema accepts %s', (_name, source) => {
  fitsSchema(parse(source));
  expect(fitsSchema.errors).toBeNull();
});

test('a spoilt file gives tests or errors, and never a crash', () => {
  const scraps = fc.constantFrom(
    '',
    '[',
    '{',
    '- ',
    ': ',
    '\n',
    '~',
    '[]',
    '{}',
    '*x',
    '__proto__',
    'flow: {}\n',
  );
  const spoilt = fc.tuple(fc.constantFrom(...examples), fc.nat(), fc.nat(40), scraps);
  const property = fc.property(spoilt, ([[, source], place, length, scrap]) => {
    const at = place % source.length;
    const { tests, diagnostics } = read(source.slice(0, at) + scrap + source.slice(at + length));
    expect(tests === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  });
  fc.assert(property, { numRuns: 300, seed: 7 });
});
