import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'yaml';
import { flowJsonSchema, readFlow } from '../../src/language';
import { misshapen, scriptData } from './arbitraries';
import { CATCH, COMMAND, EVENT, script, steps, withCommand } from './reading';
import { scenarioFlows } from './recorded-flows';

const fits = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(flowJsonSchema());
const recorded = scenarioFlows.map(
  ({ source }) => parse(source, { merge: true, uniqueKeys: false }) as unknown,
);

test('the recorded flows fit the schema', () => {
  expect(recorded.filter((flow) => !fits(flow))).toEqual([]);
});

test.each([
  ['script flows', scriptData.map((data) => JSON.stringify(data))],
  ['misshapen script flows', misshapen(scriptData)],
  ['misshapen step flows', misshapen(fc.constantFrom(...recorded))],
])('the schema refuses no %s that the reader accepts', (_name, sources) => {
  const agrees = fc.property(sources, (source) => {
    fc.pre(readFlow(source).flow !== undefined);
    return fits(JSON.parse(source));
  });
  fc.assert(agrees, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) });
});

test.each([
  ['no name', 'steps: []'],
  ['both bodies', 'name: f\nsteps: []\ndo: []'],
  ['a trigger without a body', 'name: f\ntrigger: { packName: a, name: b }'],
  ['a step without an event', steps([COMMAND])],
  ['a step without a command', steps([EVENT])],
  ['a command and a chain', steps([EVENT, COMMAND, 'chain: { flow: g }'])],
  ['no attempts', withCommand('retry: { attempts: 0 }')],
  ['an unknown mode', 'name: f\nconcurrency: { mode: never }'],
  ['an unknown statement', script('cach: {}')],
  ['an unknown key of a statement', script(`${CATCH}\nonFatal: []`)],
  ['a pattern without a name', script('catch: { packName: a }')],
  ['a member that does not wait', script('or: [trace: a]')],
  ['an empty group', script('and: []')],
])('the schema and the reader both refuse %s', (_name, source) => {
  expect(fits(parse(source))).toBe(false);
  expect(readFlow(source).flow).toBeUndefined();
});

test('every key has a description', () => {
  const { definitions } = flowJsonSchema() as { definitions: Record<string, { properties?: object }> };
  const keys = Object.values(definitions).flatMap(({ properties = {} }) => Object.entries(properties));
  expect(keys.map(([name]) => name)).toEqual(expect.arrayContaining(['dependsOn', 'keystroke', 'expire']));
  expect(keys.filter(([, key]) => !(key as { description?: string }).description)).toEqual([]);
});
