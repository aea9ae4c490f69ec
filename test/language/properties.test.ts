import fc from 'fast-check';
import { parse, stringify } from 'yaml';
import { allStatements } from '../../src/engine/flow-tree';
import { readFlow, writeYaml, type Catalog } from '../../src/language';
import { stringifyJson } from '../../src/template';
import { awkwardText, misshapen, mistyped, recordedSource, scriptData } from './arbitraries';
import { scenarioFlows } from './recorded-flows';

const RUNS = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) };

const catalog: Catalog = {
  flow: (name) => (name === 'a' ? { kind: 'script', name, triggers: [], body: [] } : undefined),
  packs: (name) => (name === 'b' ? [] : [{ commands: [], events: [] }]),
};

const withoutLines = (flow: unknown) => JSON.stringify(flow).replace(/"line":\d+,/g, '');

/** Whether the input was accepted. */
function expectFlowOrLocatedErrors(input: string | Uint8Array) {
  const { flow, document, source, diagnostics } = readFlow(input, { catalog });
  const lines = source.split(/\r\n?|\n/);
  for (const { line, column, message, fix } of diagnostics) {
    expect(Math.min(line, column)).toBeGreaterThanOrEqual(1);
    if (source) expect(column).toBeLessThanOrEqual(lines[line - 1]!.length + 1);
    expect(fix).toBeDefined();
    expect(`${message} ${fix}`).toMatch(/^\P{Cc}{10,1500}$/u);
  }
  expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(flow === undefined);
  if (!flow) return false;
  expect(JSON.parse(JSON.stringify(flow))).toEqual(flow);
  for (const shown of [stringifyJson(document!), writeYaml(document!)]) {
    expect(withoutLines(readFlow(shown).flow ?? shown)).toBe(withoutLines(flow));
  }
  if (flow.kind === 'script') {
    const numbers = allStatements(flow).map(({ node }) => node);
    expect(numbers.toSorted((a, b) => a - b)).toEqual([...numbers.keys()]);
  }
  return true;
}

describe('there is a flow, whose document reads back as the same flow, or there are located errors', () => {
  test.each<[string, fc.Arbitrary<string | Uint8Array>]>([
    ['any bytes', fc.uint8Array()],
    ['any text', fc.array(awkwardText).map((parts) => parts.join(''))],
  ])('for %s', (_name, input) => {
    fc.assert(
      fc.property(input, (drawn) => void expectFlowOrLocatedErrors(drawn)),
      RUNS,
    );
  });

  test.each([
    ['mistyped step flows', mistyped(recordedSource)],
    [
      'misshapen step flows',
      misshapen(fc.constantFrom(...scenarioFlows.map(({ source }) => parse(source) as unknown))),
    ],
    ['script flows', scriptData.map((data) => stringify(data))],
    ['mistyped script flows', mistyped(scriptData.map((data) => stringify(data)))],
    ['mistyped JSON', mistyped(scriptData.map((data) => JSON.stringify(data)))],
    ['misshapen script flows', misshapen(scriptData)],
  ])('for %s', (_name, input) => {
    const outcomes = new Set<boolean>();
    fc.assert(
      fc.property(input, (drawn) => void outcomes.add(expectFlowOrLocatedErrors(drawn))),
      RUNS,
    );
    expect(outcomes).toEqual(new Set([true, false]));
  });
});
