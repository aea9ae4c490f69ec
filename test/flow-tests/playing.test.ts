import { play } from './reading';

const script = (...statements: string[]) =>
  `name: main\ndo:\n${statements.map((each) => `  - ${each}\n`).join('')}`;
const sending = (input: string, more = '') => `command: { packName: P, name: Do, input: ${input}${more} }`;
const CATCH = 'catch: { packName: P, name: Go }';

describe('an expected input', () => {
  test.each([
    ['{ a: 1, b: 2 }', '{ a: 1 }'],
    ['{ a: 1 }', '{ b: null }'],
    ['[{ a: 1, b: 2 }]', '[{ b: 2 }]'],
    ['1500', '1.5e3'],
    ['0.05', '5e-2'],
    ["'{% verbatim %}{{ 7*7 }}{% endverbatim %}'", "'{{ 7*7 }}'"],
  ])('%s fits %s', async (actual, expected) => {
    const { failure } = await play(script(sending(actual)), [
      'start',
      `{ expectCommand: P.Do, input: ${expected} }`,
    ]);
    expect(failure).toBeUndefined();
  });

  test.each([
    ['{ a: { b: 1 } }', '{ a: { b: 2 } }', 'input.a.b', '2', '1'],
    ['{ a: 1 }', '{ b: 1 }', 'input.b', '1', 'nothing'],
    ['{ a: 1 }', '{ a: null }', 'input.a', 'null', '1'],
    ['7', "'7'", 'input', '"7"', '7'],
    ['-7', '7', 'input', '7', '-7'],
    ['70', '7', 'input', '7', '70'],
    ['[1, 2]', '[1]', 'input', '[1]', '[1,2]'],
    ['[1, 2]', '[1, 3]', 'input[1]', '3', '2'],
    ['9007199254740993', '9007199254740992', 'input', '9007199254740992', '9007199254740993'],
  ])('%s does not fit %s', async (sent, wanted, path, expected, actual) => {
    const { failure } = await play(script(sending(sent)), [
      'start',
      `{ expectCommand: P.Do, input: ${wanted} }`,
    ]);
    expect(failure).toMatchObject({ line: 5, differences: [{ path, expected, actual }] });
  });
});

describe('a test fails', () => {
  const ended = script('context: { a: b }', 'trace: hello', '{ exit: done, output: { n: 1 } }');
  test.each([
    ['status: running', 'status'],
    ['result: other', 'result'],
    ['result: null', 'result'],
    ['output: { n: 2 }', 'output.n'],
    ['error: broken', 'error'],
    ['context: { a: c }', 'context.a'],
    ['traces: []', 'traces'],
    ['waitingFor: [timeout 1s]', 'waitingFor'],
  ])('on a run without %s', async (expectation, path) => {
    const { failure } = await play(ended, ['start', `expectRun: { ${expectation} }`]);
    expect(failure).toMatchObject({ message: 'Run main-1 is not as expected.', differences: [{ path }] });
  });

  test.each([
    ['no run', script('exit'), ['expectRun: { status: completed }'], 4, /has no run\./],
    [
      'too few runs',
      script('exit'),
      ['start', 'cancel: { number: 2 }', 'expectRuns: 1'],
      5,
      /no run 2, only 1/,
    ],
    ['a wrong count', script('exit'), ['start', 'expectRuns: 0'], 5, /another number of runs/],
    ['a command', script(sending('1')), ['start', 'expectNoCommand'], 5, /there is P.Do/],
    ["another pack's command", script(sending('1')), ['start', 'expectCommand: Q.Do'], 5, /no command Q.Do/],
    [
      'other labels',
      script(sending('1', ', packLabels: { env: a }')),
      ['start', 'expectCommand: { packName: P, name: Do, packLabels: { env: b } }'],
      5,
      /not as expected/,
    ],
    [
      'a command that is left',
      script(sending('1')),
      ['start', 'expectRuns: 1'],
      2,
      /without expecting the command P.Do/,
    ],
    [
      'a failure that is not expected',
      script('timeout: "{{ Input }}"'),
      ['start', 'expectRuns: 1'],
      2,
      /main-1 failed/,
    ],
    [
      'starting a step flow',
      'name: main\nsteps: [{ event: { packName: P, name: A }, command: { packName: P, name: B } }]',
      ['start', 'expectRuns: 1'],
      4,
      /is a step flow/,
    ],
  ])('on %s', async (_name, flow, steps, line, message) => {
    expect((await play(flow, steps)).failure).toMatchObject({
      line,
      message: expect.stringMatching(message),
    });
  });
});

describe('a failure says', () => {
  const situation = async (flow: string, ...steps: string[]) =>
    (await play(flow, [...steps, 'expectCommand: Never.Sent'])).failure!.situation;

  test('what the run waits for, and until when', async () => {
    expect(await situation(script(`{ do: [${CATCH}], expire: 1h }`), 'start', 'wait: 10m')).toEqual([
      'The clock has moved 10m.',
      'Run main-1 is waiting for:',
      '  catch P.Go (line 3, 50m left)',
      '  expire 1h (line 3, 50m left)',
    ]);
  });

  test('why the last event started nothing', async () => {
    const flow = `${script('exit')}trigger: { packName: P, name: Go, where: '{{ Event.Payload.n > 5 }}' }`;
    expect(await situation(flow, '{ send: P.Go, payload: { n: 2 } }')).toContainEqual(
      expect.stringContaining('Event.Payload.n = 2'),
    );
  });

  test('that a command was withdrawn', async () => {
    const flow = script(`{ do: [${sending('1')}], expire: 1h }`);
    expect(await situation(flow, 'start', 'wait: 1h')).toContain('Withdrawn before it was expected: P.Do 1');
  });

  test('that a chained flow is missing', async () => {
    expect(await situation(script('chain: { flow: child }'), 'start')).toContainEqual(
      expect.stringMatching(/child is not loaded/),
    );
  });
});

describe('a test passes', () => {
  test.each([
    [
      'with a failure that it expects',
      script('timeout: "{{ Input }}"'),
      ['start', 'expectRun: { error: not a duration }'],
      '',
    ],
    [
      'with commands in any order',
      script(`and: [${sending('1')}, ${sending('2')}]`),
      [
        'start',
        '{ expectCommand: P.Do, input: 2, id: two }',
        'expectCommand: P.Do',
        '{ answer: Done, to: two }',
        'expectRun: { waitingFor: [result of P.Do] }',
        'answer: Done',
        'expectRun: { status: completed }',
      ],
      '',
    ],
    [
      'with a start that is skipped',
      `${script(CATCH)}concurrency: { mode: skip }`,
      ['start', 'start', 'expectRuns: 1'],
      '',
    ],
    [
      'with dots in an event name',
      script('catch: { packName: P, name: com.example.made }'),
      ['start', 'send: P.com.example.made', 'expectRun: { status: completed }'],
      '',
    ],
    [
      'with a labelled pack',
      script(CATCH, 'trace: "{{ Event.Pack.Id }}"'),
      [
        'start',
        'send: { packName: P, name: Go, packLabels: { z: 1, a: 2 } }',
        'expectRun: { traces: [P.a.2.z.1] }',
      ],
      '',
    ],
    [
      'on its own clock',
      script(CATCH, 'trace: "{{ Event.ReceivedAt.Unix }}"'),
      ['start', 'wait: 1m', 'send: P.Go', 'expectRun: { traces: [160] }'],
      'now: 1970-01-01T01:01:40+01:00',
    ],
    [
      "with its own item over the file's",
      script(`trace: "{{ datastore('a') }}{{ datastore('b').0 }}"`),
      ['start', 'expectRun: { traces: [own2] }'],
      '    datastore: { a: own }\ndatastore: { a: shared, b: [2] }',
    ],
    [
      'with a secret that needs escaping, and one that is not given',
      script(sending(`["<{{ secret('A') }}{{ secret('A') }}>", "{{ secret('B') }}"]`)),
      ['start', `{ expectCommand: P.Do, input: ['<"\\"\\>', '[secret B]'] }`],
      `secrets: { A: '"\\' }`,
    ],
  ])('%s', async (_name, flow, steps, top) => {
    expect((await play(flow, steps, top)).failure).toBeUndefined();
  });
});

test('random values depend on the seed alone, and are fixed for good', async () => {
  const flow = script('trace: "{{ randomAlpha(12) }}"');
  const drawn = async (seed: number) =>
    (await play(flow, ['start', 'expectRun: { traces: [x] }'], `seed: ${seed}`)).failure!.differences[0]!
      .actual;
  expect([await drawn(0), await drawn(1), await drawn(0)]).toEqual([
    '"DsrSfyftKLqW"',
    '"DaYuRviRWWXf"',
    '"DsrSfyftKLqW"',
  ]);
});

describe('what no test reached', () => {
  test('is the outermost statements, also inside members', async () => {
    const flow = script(
      `or:\n    - { ${CATCH}, then: [trace: a] }\n    - and:\n      - timeout: 1h\n        then:\n          - trace: b`,
      'if: false\n    then:\n      - do: [trace: c]',
    );
    const { unreached } = await play(flow, ['start', 'send: P.Go', 'expectRuns: 1']);
    expect(unreached).toEqual([
      { line: 8, description: 'trace' },
      { line: 11, description: 'do' },
    ]);
  });

  test('includes a step that was tested but did not fire', async () => {
    const flow = `name: main
steps:
  - { id: a, event: { packName: P, name: Go }, command: { packName: P, name: Do } }
  - { id: b, dependsOn: [a], event: { packName: P, name: Done }, criteria: '{{ 1 > 2 }}', command: { packName: P, name: Next } }`;
    const { unreached } = await play(flow, ['send: P.Go', '{ expectCommand: P.Do, answer: Done }']);
    expect(unreached).toEqual([{ description: 'step b (P.Next)' }]);
  });
});

test('a thousand runs wait side by side, each with its own event and deadline', async () => {
  const flow = `${script(`{ do: [catch: { packName: P, name: Go, match: { n: '{{ Input }}' } }, exit: woken], expire: 1d }`)}concurrency: { key: '{{ Input }}' }`;
  const numbers = Array.from({ length: 1000 }, (_, n) => n);
  const { failure } = await play(flow, [
    ...numbers.flatMap((n) => [`{ start: main, input: ${n} }`, 'wait: 1s']),
    ...numbers.filter((n) => n % 2 === 0).map((n) => `{ send: P.Go, payload: { n: ${n} } }`),
    'expectRun: { number: 999, result: woken }',
    'expectRun: { status: running }',
    'wait: 1d',
    'expectRun: { status: completed, result: null }',
    'expectRuns: 1000',
  ]);
  expect(failure).toBeUndefined();
});
