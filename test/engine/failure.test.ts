import { caught, command, playCases, says, script, Stage, trace } from './stage';

const two = { edition: 2 };
const fails = (error: RegExp) => ({ status: 'failed', error });
const undoable = (name: string, ...undo: unknown[]) => command(name, { undo });
const chain = (flow: string, siblings = {}) => ({ chain: { flow }, ...siblings });

describe('onFatal', () => {
  playCases([
    {
      name: 'sees the message, line and id, and the run goes on after the block',
      do: [
        {
          do: [{ id: 'check', fail: 'No {{ Event.Name }}' }, trace('skipped')],
          onFatal: [trace('{{ Error.message }}/{{ Error.line }}/{{ Error.id }}')],
        },
        trace('{{ Error }}.'),
      ],
      traces: ['No Go/1/check', '.'],
    },
    {
      name: 'that is empty only goes on',
      do: [{ do: [{ fail: 'no' }], onFatal: [] }, trace('on')],
      traces: ['on'],
    },
    {
      name: 'has its own Error back after one inside it',
      do: [
        {
          do: [{ fail: 'outer' }],
          onFatal: [
            { do: [{ fail: 'inner' }], onFatal: [trace('{{ Error.message }}')] },
            trace('{{ Error.message }}'),
          ],
        },
      ],
      traces: ['inner', 'outer'],
    },
    {
      name: 'runs once the waits are cancelled, and past the deadline of its own block',
      do: [
        {
          do: [{ and: [command('A'), command('B')] }],
          expire: '1m',
          onFatal: [command('Tell', says('told'))],
        },
      ],
      cues: 'A=FATAL; +2m; Tell=Done',
      commands: ['A:FATAL', 'B:WITHDRAWN', 'Tell:SUCCESS'],
      traces: ['told'],
    },
    {
      name: 'does not catch its own failure',
      do: [{ do: [{ fail: 'first' }], onFatal: [{ fail: 'second' }], finally: [trace('finally')] }],
      traces: ['finally'],
      ...fails(/^Line 1: second$/),
    },
    {
      name: 'catches a failure at the deadline, with the undos of the block',
      do: [
        {
          do: [undoable('A', trace('undo')), caught('Never')],
          expire: { after: '1m', then: [{ fail: 'slow' }] },
          onFatal: [trace('{{ Error.message }}')],
        },
      ],
      cues: 'A=Done; +1m',
      traces: ['undo', 'slow'],
    },
    {
      name: 'may jump back to try the block again',
      do: [
        { state: 'again' },
        { do: [command('A')], onFatal: [{ jump: 'again' }], finally: [trace('finally')] },
      ],
      cues: 'A=FATAL; A=Done',
      traces: ['finally', 'finally'],
    },
    {
      name: "of a command is not the block's business",
      do: [
        { do: [command('A', { onFatal: [trace('own')], undo: [trace('undo')] })], onFatal: [trace('block')] },
        { fail: 'x' },
      ],
      cues: 'A=FATAL',
      traces: ['own'],
      ...fails(/x/),
    },
    {
      name: 'of the flow completes the run by exit',
      do: [{ fail: 'no' }],
      top: { onFatal: [{ exit: 'mended' }], finally: [trace('finally')] },
      traces: ['finally'],
      check: ({ run }) => expect(run.outcome).toEqual({ status: 'completed', result: 'mended' }),
    },
    {
      name: 'of the flow keeps the first failure if it fails too',
      do: [{ fail: 'first' }],
      top: { onFatal: [{ fail: 'second' }] },
      ...fails(/^Line 1: first\nAlso failed: Line 1: second$/),
    },
    {
      name: 'does not catch a context that is too large',
      do: [
        {
          do: [{ context: { a: 'x'.repeat(200) } }],
          onFatal: [trace('caught')],
          finally: [trace('finally')],
        },
      ],
      limits: { maxContextBytes: 100 },
      traces: ['finally'],
      ...fails(/limit of 100 bytes/),
    },
  ]);
});

describe('undo', () => {
  playCases([
    {
      name: 'sees the variables of its moment, and leaves the run its own',
      top: two,
      do: [
        {
          do: [
            {
              for: 'host',
              in: "{{ ['a', 'b'] }}",
              do: [
                { context: { at: '{{ host|upper }}' } },
                command('Up', {
                  as: 'up',
                  undo: [
                    trace('{{ host }} {{ Context.at }} {{ Event.Payload }} {{ up.Payload }}'),
                    { context: { at: 'lost' } },
                  ],
                }),
              ],
            },
            { for: 'host', in: "{{ ['z'] }}", do: [{ fail: 'no' }] },
          ],
          onFatal: [trace('{{ Context.at }} {{ Event.Payload }}')],
        },
      ],
      cues: 'Up=Done 1; Up=Done 2',
      traces: ['b B 2 2', 'a A 1 1', 'B 2'],
    },
    {
      name: 'sees a large result, a time and the whole context',
      top: two,
      do: [
        { context: { a: 1, b: [2] } },
        undoable('A', trace('{{ Event.Payload|length }} {{ Event.ReceivedAt.year }} {{ Context|tojson }}')),
        { context: { c: 3 } },
        { fail: 'no' },
      ],
      cues: `A=Done "${'x'.repeat(5000)}"`,
      traces: ['5000 2030 {"a":1,"b":[2]}'],
      ...fails(/no/),
    },
    {
      name: 'of a chain sees its child',
      do: [chain('child', { as: 'made', undo: [trace('{{ made.Result }}')] }), { fail: 'no' }],
      others: [{ name: 'child', do: [{ exit: 'made' }] }],
      traces: ['made'],
      ...fails(/no/),
    },
    {
      name: 'runs one at a time, and after one that fails',
      do: [undoable('A', command('UnA')), undoable('B', command('UnB'), trace('skipped')), { fail: 'first' }],
      top: { finally: [{ fail: 'last' }] },
      cues: 'A=Done; B=Done; UnB=FATAL "stuck"; UnA=Done',
      traces: [],
      ...fails(/^Line 1: first\nAlso failed: Line 1: P.UnB failed: stuck\nAlso failed: Line 1: last$/),
    },
    {
      name: 'that fails many times is only counted',
      do: [
        { for: 'x', in: '{{ [1,2,3,4,5,6,7] }}', do: [chain('child', { undo: [{ fail: '{{ x }}' }] })] },
        { fail: 'no' },
      ],
      others: [{ name: 'child', do: [] }],
      ...fails(/: 3\nThe run's history has 2 more\.$/),
    },
    {
      name: 'does not hide a runaway that keeps arming and running it',
      do: [
        {
          while: 'true',
          do: [{ do: [chain('child', { undo: [trace('undo')] }), { fail: 'no' }], onFatal: [] }],
        },
      ],
      others: [{ name: 'child', do: [] }],
      limits: { maxStepsWithoutWait: 300 },
      ...fails(/chained more than 3 runs without waiting/),
    },
    {
      name: 'runs only once, though a second failure follows',
      do: [
        { do: [undoable('A', trace('A')), { fail: 'one' }], onFatal: [] },
        undoable('B', trace('B')),
        { fail: 'two' },
      ],
      cues: 'A=Done; B=Done',
      traces: ['A', 'B'],
      ...fails(/two/),
    },
    {
      name: "is armed by a result that came during another member's then",
      do: [
        { and: [undoable('A', trace('undo {{ Event.Payload }}')), command('B', { then: [command('C')] })] },
      ],
      cues: 'B=Done; A=Done 1; C=FATAL',
      traces: ['undo 1'],
      ...fails(/P.C failed/),
    },
  ]);
});

describe('finally', () => {
  playCases([
    {
      name: 'that fails after the end of its block is a failure',
      do: [
        {
          do: [{ do: [], finally: [{ fail: 'no' }] }, trace('skipped')],
          onFatal: [trace('{{ Error.message }}')],
        },
      ],
      traces: ['no'],
    },
    {
      name: 'that fails after exit fails the run',
      do: ['exit'],
      top: { finally: [{ fail: 'no' }] },
      ...fails(/^Line 1: no$/),
    },
    {
      name: 'outlasts a deadline around it, which then comes first',
      do: [
        {
          do: [{ do: [], finally: [command('Tidy', says('tidy'))] }, 'exit'],
          expire: { after: '1m', ...says('late') },
        },
      ],
      cues: '+2m; Tidy=Done',
      traces: ['tidy', 'late'],
    },
    {
      name: 'runs after the then of its own deadline',
      do: [{ do: [caught('Never')], expire: { after: '1m', ...says('late') }, finally: [trace('finally')] }],
      cues: '+1m',
      traces: ['late', 'finally'],
    },
    {
      name: 'may have loops, jumps and deadlines of its own',
      do: ['exit'],
      top: {
        finally: [
          { while: 'true', do: ['break'] },
          { jump: 'on' },
          { state: 'on' },
          { do: [caught('Never')], expire: '1m' },
          trace('done'),
        ],
      },
      cues: '+1m',
      traces: ['done'],
    },
    {
      name: 'is not cut in half by a runaway around it',
      do: [{ while: 'true', do: [{ do: [], finally: [trace('a'), trace('b'), trace('c')] }] }],
      limits: { maxStepsWithoutWait: 9 },
      traces: ['a', 'b', 'c', 'a', 'b', 'c'],
      ...fails(/without waiting/),
    },
    {
      name: 'that runs away is stopped, and the next still runs',
      do: [{ do: [{ fail: 'first' }], finally: [{ while: 'true', do: [] }] }],
      top: { finally: [trace('next')] },
      limits: { maxStepsWithoutWait: 20 },
      traces: ['next'],
      ...fails(/^Line 1: first\nAlso failed: .*without waiting/),
    },
  ]);
});

describe('failIf and retry', () => {
  const failIf = '{{ Event.Payload.status >= 500 }}';
  playCases([
    {
      name: 'a result that fails the test is FATAL',
      do: [command('A', {}, { failIf })],
      cues: 'A=Reply {"status":503}',
      ...fails(/P.A gave Reply, for which "failIf" holds/),
    },
    {
      name: 'it is tried again, and then seen by onFatal',
      do: [
        command(
          'A',
          { onFatal: [trace('{{ Event.Payload.status }}')], ...says('then') },
          { failIf, retry: { attempts: 2 } },
        ),
      ],
      cues: 'A=Reply {"status":503}; A=Reply {"status":500}',
      traces: ['500'],
    },
    {
      name: 'one that passes it is a success',
      do: [command('A', says('then'), { failIf })],
      cues: 'A=Reply {"status":200}',
      traces: ['then'],
    },
    {
      name: 'an error in it is a failure of the statement',
      top: two,
      do: [command('A', { onFatal: [trace('skipped')] }, { failIf })],
      cues: 'A=Reply {}',
      ...fails(/^Line 1 \(result of P.A\): .*status/),
    },
    {
      name: 'if stops at a result that it does not hold for, but never at a time-out',
      do: [command('A', {}, { timeout: '1s', retry: { attempts: 9, if: "{{ Event.Payload == 'busy' }}" } })],
      cues: 'A=FATAL "busy"; +1s; A=FATAL "gone"',
      commands: ['A:FATAL', 'A:FATAL', 'A:FATAL'],
      ...fails(/gone/),
    },
  ]);

  async function delays(retry: object, payloads: string[], top = {}) {
    const stage = await new Stage([
      script([command('A', {}, { retry: { attempts: 9, ...retry } })], top),
    ]).play('Go');
    const seconds: number[] = [];
    for (const payload of payloads) {
      await stage.play(`A=FATAL ${payload}`);
      const delay = stage.run.waitingFor[0].until! - stage.simulation.now;
      seconds.push(delay / 1000);
      await stage.play(`+${delay}`);
    }
    return seconds;
  }

  test('each delay is the last times backoff, up to maxDelay', async () => {
    expect(await delays({ delay: '2s', backoff: 2.5, maxDelay: '{{ 20 }}s' }, ['1', '1', '1', '1'])).toEqual([
      2, 5, 12.5, 20,
    ]);
  });

  test('retryAfter lengthens one delay, even past maxDelay', async () => {
    const payloads = ['"1m"', '100', '"soon"', '9000'].map((after) => `{"retryAfter":${after}}`);
    expect(await delays({ delay: '1s', backoff: 2, maxDelay: '5s' }, payloads)).toEqual([60, 2, 4, 9]);
  });

  test('retryAfter counts in edition 2, and not in a command that release 0.1.0 could read', async () => {
    expect(await delays({ delay: '1s' }, ['{"retryAfter":"1m"}'], two)).toEqual([60]);
    expect(await delays({ delay: '1s' }, ['{"retryAfter":"1m"}'])).toEqual([1]);
  });
});
