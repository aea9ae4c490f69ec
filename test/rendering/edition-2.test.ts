import { play } from '../flow-tests/reading';

const flow = (statements: string[], top = '') =>
  `name: main\nedition: 2\n${top}\ndo:\n${statements.map((each) => `  - ${each}\n`).join('')}`;
const TRIGGER = 'trigger: { packName: P, name: Go }';
const go = (payload: string) => `{ send: P.Go, payload: ${payload} }`;

async function passes(...story: Parameters<typeof play>) {
  expect((await play(...story)).failure).toBeUndefined();
}

test('the context keeps types, at any depth', () =>
  passes(
    flow(
      [
        `context: { price: '{{ Event.Payload.price }}', off: false, none: null, deep: { list: ['{{ 1 + 1 }}', 'n{{ 1 }}'] } }`,
        `context: { double: '{{ Context.price * 2 }}', on: '{{ not Context.off }}', text: '{{ Context.price|string }}' }`,
        `{ exit: done, output: { list: '{{ Context.deep.list + [Context.none] }}' } }`,
      ],
      TRIGGER,
    ),
    [
      go('{ price: 19.5 }'),
      "expectRun: { context: { double: 39, on: true, text: '19.5' }, output: { list: [2, n1, null] } }",
    ],
  ));

test('a test tells a number in the context from its text', async () => {
  const { failure } = await play(flow(['context: { n: 7 }']), [
    'start',
    "expectRun: { context: { n: '7' } }",
  ]);
  expect(failure?.differences).toEqual([{ path: 'context.n', expected: '"7"', actual: '7' }]);
});

test.each([
  ['true', 'yes'],
  ['false', 'no'],
  ['\'{{ "false" }}\'', 'yes'],
  ["'{{ [] }}'", 'no'],
  ["'{{ Event.Payload.absent }}'", 'no'],
  ["'{{ Event.Payload.reading|float > 30 }}'", 'yes'],
])('the condition %s gives %s', (condition, result) =>
  passes(flow([`{ if: ${condition}, then: [exit: 'yes'], else: [exit: 'no'] }`], TRIGGER), [
    go("{ reading: '30.9' }"),
    `expectRun: { result: '${result}' }`,
  ]),
);

test.each([
  [
    "{ if: '{{ Event.Payload.reading > 30 }}', then: [exit] }",
    ['"30.9"', '|float', 'Event.Payload.reading > 30'],
  ],
  [
    "command: { packName: P, name: Do, input: '/zones/{{ Event.Payload.zoen }}' }",
    ['Event.Payload.zoen', 'zone'],
  ],
  ["context: { a: ['{{ Event.Payload.zoen }}'] }", ['Event.Payload.zoen', 'missing']],
  ["{ for: x, in: '{{ Event.Payload }}', do: [] }", ['needs a list', '.items()']],
  ["timeout: '{{ Event.Payload.zone }}'", ['the text "eu"', 'not a duration']],
  ["timeout: { until: '{{ Event.Payload.zone }}' }", ['the text "eu"', 'not a time']],
  ['timeout: { until: \'{{ now() + "36600d" }}\' }', ['100 years']],
  [`trace: '${'Some words. '.repeat(20)}{{ Event.Payload.zoen }}'`, ['"…{{ Event.Payload.zoen }}"']],
])('the error of %s says where, what and how to mend it', (statement, parts) =>
  passes(flow([statement], TRIGGER), [
    go("{ reading: '30.9', zone: eu }"),
    ...['Line 5', ...parts].map((part) => `expectRun: { error: ${JSON.stringify(part)} }`),
  ]),
);

test('times and durations keep their type in the context and in a loop', () =>
  passes(
    flow([
      `context: { began: "{{ now()|zone('Asia/Tokyo') }}", pause: "{{ '90m'|duration }}" }`,
      "timeout: '{{ Context.pause }}'",
      "timeout: '{{ Context.began - now() }}'",
      "{ for: t, in: '{{ [Context.began] }}', do: [trace: '{{ t.hour }} {{ now() - t }}'] }",
    ]),
    [
      'start',
      'wait: 2h',
      "expectRun: { traces: [9 1h30m], context: { began: '2030-01-01T09:00:00+09:00', pause: 1h30m } }",
    ],
  ));

test('a wait matches booleans and numbers, and its pattern keeps typed entries', () =>
  passes(
    flow([
      'context: { id: 7, paid: false }',
      `catch:
      packName: P
      name: Go
      match: { id: '{{ Context.id }}', paid: '{{ Context.paid }}', open: true }
      context: { items: '{{ Event.Payload.items }}' }
      where: '{{ Context.items|length == 2 }}'`,
    ]),
    [
      'start',
      go('{ id: 7, paid: true, open: true, items: [1, 2] }'),
      go('{ id: 7, paid: false, open: true, items: [10] }'),
      go('{ id: 7, paid: false, open: true, items: [3, 4] }'),
      'expectRun: { status: completed, context: { items: [3, 4] } }',
    ],
  ));

describe('declared inputs', () => {
  const INPUTS = 'inputs: { count: { type: integer }, unit: { default: kg } }';
  const doubling = (top = '') =>
    flow(["trace: '{{ Input.count * 2 }} {{ Input.unit }}'"], `${INPUTS}\n${top}`);

  test('are read alike from a person and from a trigger', () =>
    passes(doubling("trigger: { packName: P, name: Go, input: { count: '{{ Event.Payload.n }}' } }"), [
      "{ start: main, input: { count: '2' } }",
      'expectRun: { traces: [4 kg] }',
      go("{ n: '3' }"),
      'expectRun: { traces: [6 kg] }',
      go('{ n: many }'),
      '{ start: main, input: { cuont: 1 }, refused: Did you mean "count"? }',
      'expectRuns: 2',
    ]));

  test('fail a chain that does not fit them', () =>
    passes(
      doubling(),
      ['start: parent', 'expectRun: { flow: parent, error: The input "count" must be a whole number }'],
      "flows: [{ name: parent, do: [chain: { flow: main, input: { count: '{{ Run.Id }}' } }] }]",
    ));
});

test.each([
  ["{ for: i, in: '{{ range(3000) }}', do: [context: { a: ['{{ Context.a }}'] }] }", 'levels deep'],
  [`context: { b: [${Array(400).fill(`"{{ 'x'|center(100000) }}"`).join(', ')}] }`, 'characters'],
])('a value that outgrows the limits fails its run (%#)', (statement, error) =>
  passes(flow(['context: { a: 1 }', statement]), ['start', `expectRun: { status: failed, error: ${error} }`]),
);
