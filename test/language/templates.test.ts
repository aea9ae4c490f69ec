import { readFlow } from '../../src/language';
import { CATCH, COMMAND, EVENT, script, steps, testRules, withCommand } from './reading';

describe('an error points into a template that is', () => {
  const unknown = /^steps\[0\]\.command\.input: .*nosuch/;
  testRules('error', [
    ['unquoted', withCommand('input: a {{ 1|§nosuch }}'), unknown],
    ['in single quotes', withCommand("input: 'it''s {{ ''a''|§nosuch }}'"), unknown],
    ['after escapes', withCommand('input: "\\"\\n\\u00e9\\U0001F600\\x20 {{ 1|§nosuch }}"'), unknown],
    ['after emoji', withCommand('input: "😀😀 {{ 1|§nosuch }}"'), unknown],
    ['folded over lines', withCommand('input: "one', '', '  two {{ 1|§nosuch }}"'), unknown],
    ['in a block', withCommand('input: | # a note', '  one', '    two {{ 1|§nosuch }}'), unknown],
    ['deep in the input', withCommand('input: { a b: [1, "{{ 1|§nosuch }}"] }'), /input\["a b"\]\[1\]: /],
    ['in JSON', '{"name": "f",\n "do": [{"trace": "\\t{{ 1|§nosuch }}"}]}', /^do\[0\]\.trace: /],
  ]);
});

const PLACES: [string, (template: string) => string][] = [
  ['criteria', (text) => steps([EVENT, COMMAND, `criteria: ${text}`])],
  ['context', (text) => steps([EVENT, COMMAND, `context: { a: ${text} }`])],
  [
    "an event's label",
    (text) => steps([`event: { packName: a, name: b, packLabels: { a: ${text} } }`, COMMAND]),
  ],
  ["a command's label", (text) => withCommand(`packLabels: { a: ${text} }`)],
  ['a duration', (text) => withCommand(`timeout: ${text}`)],
  ['a concurrency key', (text) => `name: f\nconcurrency: { key: ${text} }`],
  ["a chain's input", (text) => script(`chain: { flow: g, input: [${text}] }`)],
  ['output', (text) => script(`exit:\noutput: ${text}`)],
  ['where', (text) => script(`catch: { packName: a, name: b, where: ${text} }`)],
  ['match', (text) => script(`catch: { packName: a, name: b, match: { a: ${text} } }`)],
  ['if', (text) => script(`if: ${text}\nthen: []`)],
  ['switch', (text) => script(`switch: ${text}\ncases: {}`)],
  ['in', (text) => script(`for: x\nin: ${text}\ndo: []`)],
  ['trace', (text) => script(`trace: ${text}`)],
];

describe.each(PLACES)('%s is refused with', (_place, flowWith) => {
  testRules('error', [
    ['an unknown filter', flowWith('"{{ 1|§nosuch }}"'), /nosuch/],
    ['a secret', flowWith(`"{{ §secret('TOKEN') }}"`), /only in a command's input/],
  ]);
});

describe("a template's error has a fix", () => {
  testRules('error', [
    ['of its own', withCommand('input: "a §{{ Event"'), /is never closed\. Add '\}\}'\.$/],
    ['when the compiler has none', withCommand(`input: "{{ 1 §'a; b' }}"`), /"a; b"\. Correct it.*verbatim/],
  ]);
});

describe('a template gets a warning for', () => {
  testRules('warning', [
    [
      'a name that does not exist',
      withCommand('input: "{{ §event.Name }}"'),
      /There is no name 'event'.*\. Did you mean 'Event'\?$/,
    ],
    ['True as a name', withCommand('input: "{{ §True }}"'), /not a boolean\. Write true\.$/],
    ['an unknown function', withCommand(`input: "{{ §datastor('a') }}"`), /Did you mean 'datastore'/],
    [
      "an event's field in lower case",
      withCommand('input: "Event.name: {{ Event.§payload.a }}"'),
      /"Payload"/,
    ],
    ["an event's field by itself", withCommand('input: "{{ §Payload.a }}"'), /Write Event\.Payload/],
    ['Input in a step flow', withCommand('input: "{{ §Input }}"'), /'Input'/],
    ['a misspelt variable', script(`${CATCH}\nas: reply`, 'trace: "{{ §repyl }}"'), /'repyl'.*'reply'/],
    ['Run in a concurrency key', 'name: f\nconcurrency: { key: "{{ §Run.Id }}" }', /'Run'/],
    [
      '|native where text is wanted',
      script('trace: "{{ Input|§native }}"'),
      /only inside "input" and "output"/,
    ],
  ]);
});

test('names, keys and descriptions are not templates', () => {
  const source = `description: "{{ oops"\n${withCommand('input: { "{% oops": 1 }')}`;
  expect(readFlow(source).diagnostics).toEqual([]);
});
