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

const retrying = (more: string) => `retry: { attempts: 2${more} }`;
const limited = (more: string) => `name: f\nconcurrency: { mode: skip${more} }`;

test.each([
  [
    'retry',
    (more: string) => script(`command: { packName: a, name: b, ${retrying(more)} }`),
    (more: string) => withCommand(retrying(more)),
  ],
  [
    'concurrency',
    (more: string) => `${limited(more)}\ndo: [exit]`,
    (more: string) => `${limited(more)}\nsteps: []`,
  ],
])(
  'the schema and the reader refuse an unknown key of %s in a script flow only',
  (_name, scriptFlow, stepFlow) => {
    const verdicts = (source: string) => ({
      schema: fits(parse(source)),
      reader: readFlow(source).flow !== undefined,
    });
    expect(verdicts(scriptFlow(''))).toEqual({ schema: true, reader: true });
    expect(verdicts(scriptFlow(', odd: 1'))).toEqual({ schema: false, reader: false });
    expect(verdicts(stepFlow(', odd: 1'))).toEqual({ schema: true, reader: true });
  },
);

test('no map of a script flow allows unknown keys', () => {
  const { definitions } = flowJsonSchema() as {
    definitions: Record<string, { properties?: object; additionalProperties?: boolean }>;
  };
  const reached = new Set(['scriptFlow']);
  for (const name of reached) {
    for (const [, next] of JSON.stringify(definitions[name]).matchAll(/#\/definitions\/(\w+)/g))
      reached.add(next!);
  }
  expect(reached).toContain('scriptChain');
  const open = [...reached].filter(
    (name) => definitions[name]!.properties && definitions[name]!.additionalProperties !== false,
  );
  expect(open).toEqual([]);
});

test('every key has a description', () => {
  const { definitions } = flowJsonSchema() as { definitions: Record<string, { properties?: object }> };
  const keys = Object.values(definitions).flatMap(({ properties = {} }) => Object.entries(properties));
  expect(keys.map(([name]) => name)).toEqual(expect.arrayContaining(['dependsOn', 'keystroke', 'expire']));
  expect(keys.filter(([, key]) => !(key as { description?: string }).description)).toEqual([]);
});
