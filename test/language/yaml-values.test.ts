import fc from 'fast-check';
import { parse } from 'yaml';
import { readYamlValue, SourceError, writeYaml } from '../../src/language';
import { parseJson, stringifyJson } from '../../src/template';
import { awkwardText } from './arbitraries';

test.each([
  ['[yes, 010, 1e3, 1_0]', '[true,8,"1e3",10]', '["yes",10,1e3,"1_0"]'],
  ['{ 2: a, 1: b, n: ~ }', '{"2":"a","1":"b","n":null}', '{"2":"a","1":"b","n":null}'],
  ['[1e3, 12345678901234567890.10]', '[1e3,12345678901234567890.10]', '[1e3,12345678901234567890.10]'],
  ['', 'null', 'null'],
])('%j is %s in YAML 1.1 and %s in 1.2', (text, old, modern) => {
  expect(stringifyJson(readYamlValue(text, '1.1'))).toBe(old);
  expect(stringifyJson(readYamlValue(text, '1.2'))).toBe(modern);
});

test('of two equal keys the last wins in 1.1, and 1.2 refuses them', () => {
  expect(stringifyJson(readYamlValue('a: 1\na: 2', '1.1'))).toBe('{"a":2}');
  expect(() => readYamlValue('a: 1\na: 2', '1.2')).toThrow(/^Line 2, column 1: The key "a" is repeated/);
});

test.each(['a: [', 'a: 1\n---\nb: 2', 'a: .nan'])('%j is refused', (text) => {
  expect(() => readYamlValue(text, '1.1')).toThrow(SourceError);
});

test('writes YAML that people can read', () => {
  const value = parseJson(
    '{"name":"a b","steps":[{"n":1.10,"text":"one\\ntwo\\n","on":"no"},[],{}],"7":null}',
  );
  expect(writeYaml(value)).toBe(
    'name: a b\nsteps:\n  - "n": 1.10\n    text: |\n      one\n      two\n    "on": "no"\n  - []\n  - {}\n"7": null\n',
  );
});

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    awkwardText,
    fc.constantFrom(null, true, false),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer(),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.oneof(awkwardText, fc.constant('k'.repeat(1100))), tie('value'), { maxKeys: 3 }),
  ),
}));

test.each(['1.1', '1.2'] as const)('what is written reads back the same in YAML %s', (version) => {
  const readsBack = fc.property(value, (data) => {
    const json = JSON.stringify(data);
    const written = writeYaml(parseJson(json));
    expect(stringifyJson(readYamlValue(written, version))).toBe(json);
    expect(JSON.stringify(parse(written, { version }))).toBe(json);
  });
  fc.assert(readsBack, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 500) });
});
