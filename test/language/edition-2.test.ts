import { readFlow } from '../../src/language';
import { COMMAND, EVENT, script, scriptOf, steps, testRules } from './reading';

const second = (...statements: string[]) => `edition: 2\n${script(...statements)}`;
const when = (condition: string) => `if: ${condition}\nthen: [exit]`;

describe('edition 2 refuses', () => {
  testRules('error', [
    ['a condition with text around it', second(when('§"{{ 1 }} == 1"')), /one "\{\{ \}\}".*whole condition/],
    ['a condition made of tags', second(when('§"{% if 1 %}true{% endif %}"')), /whole condition/],
    ['a boolean in quotes', second(when("§'true'")), /Write true, without quotes/],
    ['a number as a condition', second(when('§1')), /the text "1"/],
    ['a time in words', second('timeout: { until: §tomorrow }'), /must be a time/],
    ['a duration as a time', second('timeout: { until: §5000 }'), /must be a time/],
    [
      'a secret deep in the context',
      second('context: { a: [{ b: "{{ §secret(\'A\') }}" }] }'),
      /only in a command/,
    ],
  ]);

  test("pongo2's form of a filter, and shows the call", () => {
    const { diagnostics } = readFlow(second('trace: "{{ Event.Name|default:\'x\' }}"'));
    expect(diagnostics).toMatchObject([
      { severity: 'error', line: 4, fix: expect.stringContaining('default(') },
    ]);
  });
});

describe('edition 2 warns of', () => {
  testRules('warning', [
    [
      'a context entry that is never set',
      second('context: { count: 1 }', 'trace: "{{ §Context.cuont }}"'),
      /never sets the context entry "cuont".*"count"/,
    ],
    [
      'an input that is not declared',
      `inputs: { host: {} }\n${second('trace: "{{ §Input.hots }}"')}`,
      /does not declare the input "hots".*"host"/,
    ],
  ]);
  testRules('hint', [
    [
      'a flow that declares no inputs, once',
      second('trace: "{{ §Input.a }} {{ Input.b }}"'),
      /under "inputs"/,
    ],
  ]);

  test('no entry that a pattern or a later statement sets', () => {
    const source = second('trace: "{{ Context.a }} {{ Context.b|default(0) }}"', 'context: { b: 1 }').concat(
      'trigger: { packName: P, name: E, context: { a: [1] } }',
    );
    expect(readFlow(source).diagnostics).toEqual([]);
  });
});

test('edition 2 takes a duration in ISO 8601', () => {
  expect(scriptOf(second('timeout: PT5M')).body).toMatchObject([{ duration: 300_000 }]);
});

describe('edition 1 says what to write for', () => {
  testRules('error', [
    ['a list in the context', script('context: { list: §[1, 2] }'), /Add "edition: 2"/],
    [
      "a map in a step's context",
      steps([EVENT, 'context: { a: §{ b: 1 } }', COMMAND]),
      /script flow with "edition: 2"/,
    ],
  ]);

  test.each([
    ['n: 0', 'Context.n == 0'],
    ['total: 9.5', 'Context.total + 1'],
    ['flag: false', 'not Context.flag'],
  ])('{ %s } and then %s, in both kinds of flow', (entry, expression) => {
    const sources = [
      script(`context: { ${entry} }`, `trace: '{{ ${expression} }}'`),
      steps([EVENT, `context: { ${entry} }`, `criteria: '{{ ${expression} }}'`, COMMAND]),
    ];
    for (const source of sources)
      expect(readFlow(source)).toMatchObject({
        flow: {},
        diagnostics: [{ fix: expect.stringContaining('Context.') }],
      });
  });
});
