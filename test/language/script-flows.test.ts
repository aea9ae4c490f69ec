import { allStatements } from '../../src/engine/flow-tree';
import { readFlow } from '../../src/language';
import { CATCH, COMMAND, script, scriptOf } from './reading';

const pattern = { packName: 'Chat', name: 'Message' };
const command = { packName: 'Chat', name: 'Say' };
const caught = { type: 'catch', pattern };
const trace = (message: string) => [{ type: 'trace', message }];

/** The last statement, without numbers and lines. */
function compiled(...statements: string[]): unknown {
  const source = script(...statements);
  expect(readFlow(source).diagnostics).toEqual([]);
  const text = JSON.stringify(scriptOf(source).body.at(-1));
  return JSON.parse(text, (key, value: unknown) => (key === 'node' || key === 'line' ? undefined : value));
}

test.each<[string, object]>([
  [`${CATCH}\nas: m\nid: c\nthen: [trace: a]`, { ...caught, as: 'm', id: 'c', then: trace('a') }],
  ['catch: { packName: Chat, name: Message, since: now }', { ...caught, since: { type: 'now' } }],
  ['catch: { packName: Chat, name: Message, since: last }', { ...caught, since: { type: 'last' } }],
  [
    'catch: { packName: Chat, name: Message, criteria: " {{ Event }} ", match: { a.b: 1.10 } }',
    { type: 'catch', pattern: { ...pattern, where: '{{ Event }}', match: [['a.b', '1.10']] } },
  ],
  ['timeout: 1500', { type: 'timeout', duration: 1500 }],
  ['timeout: 7d', { type: 'timeout', duration: 604_800_000 }],
  ['timeout: "{{ Input.pause }}"', { type: 'timeout', duration: '{{ Input.pause }}' }],
  [`${COMMAND}\nwait: true`, { type: 'command', command }],
  [`${COMMAND}\nwait: false`, { type: 'command', command, wait: false }],
  [`${COMMAND}\nthen: []\nonFatal: []`, { type: 'command', command, onFatal: [] }],
  [
    'chain: { flow: g, input: [yes, 1e3, 0o10] }\nas: g\nonFatal: [trace: a]',
    { type: 'chain', chain: { flow: 'g', input: '["yes",1e3,8]' }, as: 'g', onFatal: trace('a') },
  ],
  [`or: [${CATCH}, timeout: 1s]`, { type: 'or', members: [caught, { type: 'timeout', duration: 1000 }] }],
  [`and: [${CATCH}, ${COMMAND}]`, { type: 'and', members: [caught, { type: 'command', command }] }],
  [
    `composite: [and: [${CATCH}], not: [${CATCH}]]`,
    {
      type: 'composite',
      members: [
        { type: 'and', members: [caught] },
        { type: 'not', catches: [caught] },
      ],
    },
  ],
  [`not: [${CATCH}]\nfor: 5m`, { type: 'not', catches: [caught], for: 300_000 }],
  ['do: [trace: a]\nexpire: 1s', { type: 'do', body: trace('a'), expire: { after: 1000 } }],
  [
    'do: []\nexpire: { after: 1s, then: [trace: a] }',
    { type: 'do', body: [], expire: { after: 1000, then: trace('a') } },
  ],
  ['state: 007', { type: 'state', label: '007' }],
  ['exit', { type: 'exit' }],
  ['exit:', { type: 'exit' }],
  [
    'exit: done\noutput: { n: "{{ 1|native }}" }',
    { type: 'exit', result: 'done', output: '{"n":"{{ 1|native }}"}' },
  ],
  ['context: { a: 1.10 }', { type: 'context', entries: [['a', '1.10']] }],
  ['if: |\n  {{ Input }}\nelse: [trace: a]', { type: 'if', condition: '{{ Input }}', else: trace('a') }],
  [
    'switch: "{{ Input }}"\ncases: { 2: [trace: a], 1: }\ndefault: [trace: b]',
    {
      type: 'switch',
      value: '{{ Input }}',
      cases: [
        ['2', trace('a')],
        ['1', []],
      ],
      default: trace('b'),
    },
  ],
  ['do: [trace: a]\nwhile: true', { type: 'while', condition: 'true', body: trace('a') }],
  [
    'for: host\nin: "{{ Input.hosts }}"\ndo: [trace: "{{ host }}"]',
    { type: 'for', variable: 'host', list: '{{ Input.hosts }}', body: trace('{{ host }}') },
  ],
])('compiles %j', (statement, expected) => {
  expect(compiled(statement)).toEqual(expected);
});

test('"since" may name a command', () => {
  expect(compiled(`${COMMAND}\nid: ask`, 'catch: { packName: Chat, name: Message, since: ask }')).toEqual({
    ...caught,
    since: { type: 'command', id: 'ask' },
  });
});

test.each<[string, string, string[]]>([
  ['ctrl+shift+A', 'a', ['ctrlKey', 'shiftKey']],
  ['Cmd + Option + Enter', 'enter', ['altKey', 'metaKey']],
  ['ctrl++', '+', ['ctrlKey']],
  ['ctrl+-', '-', ['ctrlKey']],
  ['space', ' ', []],
  ['shift', 'shift', ['shiftKey']],
])('the keystroke %s', (typed, key, held) => {
  const flags = ['ctrlKey', 'altKey', 'shiftKey', 'metaKey'].map(
    (flag) => [flag, held.includes(flag)] as const,
  );
  expect(compiled(`catch: { packName: Keys, keystroke: "${typed}" }`)).toEqual({
    type: 'catch',
    pattern: { packName: 'Keys', name: 'KeyDown', keystroke: { key, ...Object.fromEntries(flags) } },
  });
});

test.each([
  ['', []],
  ['trigger: { packName: Chat, name: Message }', [pattern]],
  ['trigger: [{ packName: Chat, name: Message, match: { a: b } }]', [{ ...pattern, match: [['a', 'b']] }]],
])('the triggers of %j', (line, triggers) => {
  expect(scriptOf(`name: f\n${line}\ndo: []`).triggers).toEqual(triggers);
});

test('statements are numbered in the order written, and know their lines', () => {
  const flow = scriptOf(
    script(
      'if: true\nelse:\n  - trace: a\nthen:\n  - trace: b',
      `or:\n  - ${CATCH}\n    then:\n      - exit\n  - timeout: 1`,
    ),
  );
  const numbered = allStatements(flow).sort((a, b) => a.node - b.node);
  expect(numbered.map(({ node, line, type }) => `${node} ${line} ${type}`)).toEqual([
    '0 3 if',
    '1 5 trace',
    '2 7 trace',
    '3 8 or',
    '4 9 catch',
    '5 11 exit',
    '6 12 timeout',
  ]);
});

test('each use of an anchor is a statement of its own', () => {
  const { body } = scriptOf(script('&hello { trace: hello }', '*hello'));
  expect(body.map(({ node }) => node)).toEqual([0, 1]);
});
