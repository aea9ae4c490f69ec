import { caught, command, playCases, says, trace } from './stage';

const two = { edition: 2 };
const fails = (error: RegExp) => ({ status: 'failed', error });
const each = (list: string, body: unknown[], siblings = {}) => ({
  for: 'x',
  in: `{{ ${list} }}`,
  do: body,
  ...siblings,
});
const when = (condition: string, ...then: unknown[]) => ({ if: `{{ ${condition} }}`, then });
const own = (name: string, siblings = {}) => caught(name, siblings, { match: { x: '{{ x }}' } });

describe('break, continue and collect', () => {
  playCases([
    {
      name: 'act on the nearest loop',
      do: [
        each('[1, 2, 3, 4]', [
          { while: 'true', do: [{ or: [{ timeout: 0, then: ['break'] }, caught('Never')] }] },
          when('x == 2', 'continue'),
          when('x == 4', { break: null }),
          trace('{{ x }}'),
        ]),
        trace('after {{ x }}'),
      ],
      traces: ['1', '3', 'after '],
    },
    {
      name: 'continue tests a while again',
      top: two,
      do: [
        { context: { n: 0 } },
        {
          while: '{{ Context.n < 3 }}',
          do: [
            { context: { n: '{{ Context.n + 1 }}' } },
            when('Context.n == 2', 'continue'),
            trace('{{ Context.n }}'),
          ],
        },
      ],
      traces: ['1', '3'],
    },
    {
      name: 'a pass that is cut short collects nothing, whatever an earlier round left',
      top: two,
      do: [
        {
          for: 'skipped',
          in: '{{ [0, 2] }}',
          do: [
            each('[1, 2, 3, 4, 5]', [when('x == skipped', 'continue'), when('x == 4', 'break')], {
              collect: { n: '{{ x }}' },
              as: 'all',
            }),
            trace('{{ all }}'),
          ],
        },
      ],
      traces: ['[{"n":1},{"n":2},{"n":3}]', '[{"n":1},{"n":3}]'],
    },
    {
      name: 'an empty list collects an empty list',
      top: two,
      do: [each('[]', [], { collect: 1, as: 'all' }), trace('{{ all }}')],
      traces: ['[]'],
    },
    {
      name: 'values keep their types through both lists, over several pages',
      top: two,
      do: [
        each('range(250)', [], {
          collect: "{{ [now() + x * '1s'|duration, none, {'$time': 'x'}] }}",
          as: 'all',
        }),
        each('all', [
          when('x[0].minute == 4 and x[0].second == 9', trace('{{ x[1:] }} of {{ all|length }}')),
        ]),
      ],
      traces: ['[null,{"$time":"x"}] of 250'],
    },
    {
      name: 'edition 1 collects text, or values with native',
      do: [
        each('[1]', [], { collect: ['{{ x }}', '{{ x|native }}'], as: 'all' }),
        command('A', {}, { input: '{{ all|native }}' }),
      ],
      status: 'running',
      check: ({ actions }) => expect(actions[0].input).toBe('[["1",1]]'),
    },
    {
      name: 'an error in collect is a failure',
      top: two,
      do: [each('[1]', [], { collect: '{{ x.y }}', as: 'all' })],
      ...fails(/^Line 1 \(for x\)/),
    },
  ]);
});

describe('atOnce', () => {
  playCases([
    {
      name: 'fills a free place at once, and collects in the order of the items',
      top: two,
      do: [
        each('[1, 2, 3]', [trace('begin {{ x }}'), own('A')], {
          atOnce: 2,
          collect: '{{ Event.Payload.v }}',
          as: 'all',
        }),
        trace('{{ all }}'),
      ],
      cues: 'A {"x":2,"v":"b"}; A {"x":3,"v":"c"}; A {"x":1,"v":"a"}',
      traces: ['begin 1', 'begin 2', 'begin 3', '["a","b","c"]'],
    },
    {
      name: 'says which pass waits for what',
      do: [{ do: [each('[1, 2, 3]', [command('A')], { atOnce: '{{ 1 + 1 }}' })], expire: '1h' }],
      status: 'running',
      check: (stage) => {
        expect(stage.run.waitingFor.map(({ pass, description }) => [pass, description])).toEqual([
          ['x 1', 'result of P.A'],
          ['x 2', 'result of P.A'],
          [undefined, 'expire 1h'],
        ]);
        expect(stage.actions.map(({ deadline }) => deadline! - stage.simulation.now)).toEqual([
          3_600_000, 3_600_000,
        ]);
      },
    },
    {
      name: 'must give a number',
      do: [each('[1]', [], { atOnce: '{{ 0 }}' })],
      ...fails(/"atOnce" gave "0"/),
    },
    {
      name: 'gives each pass a copy of the variables and the cursor',
      do: [
        { context: { a: 'old', b: 'kept' } },
        each(
          '[1, 2]',
          [
            trace('{{ Context.a }}'),
            { context: { a: '{{ x }}' } },
            caught('A', { as: 'a' }),
            trace('{{ Context.a }} {{ Context.b }}'),
          ],
          { atOnce: 1 },
        ),
        trace('{{ Context.a }} {{ Event.Name }}{{ a }}'),
        caught('A', says('again')),
      ],
      cues: 'A',
      traces: ['old', '1 kept', 'old', '2 kept', 'old Go', 'again'],
    },
    {
      name: 'keeps the inner loops of its passes apart',
      top: two,
      do: [
        each(
          '[1, 2]',
          [
            {
              for: 'y',
              in: '{{ [x, x * 10] }}',
              do: [{ timeout: '1s' }],
              atOnce: 2,
              collect: '{{ y }}',
              as: 'ys',
            },
          ],
          { atOnce: 2, collect: '{{ ys }}', as: 'all' },
        ),
        trace('{{ all }}'),
      ],
      cues: '+1s',
      traces: ['[[1,10],[2,20]]'],
    },
    {
      name: 'lets continue end a pass',
      top: two,
      do: [
        each('[1, 2, 3]', [{ do: [when('x == 2', 'continue')], finally: [trace('{{ x }}')] }], {
          atOnce: 3,
          collect: '{{ x }}',
          as: 'all',
        }),
        trace('{{ all }}'),
      ],
      traces: ['1', '2', '3', '[1,3]'],
    },
    {
      name: 'cancels the others at the first failure, and begins no more while it cleans up',
      do: [
        each('[1, 2, 3]', [{ do: [command('A')], finally: [trace('tidy {{ x }}'), { timeout: '1s' }] }], {
          atOnce: 2,
        }),
      ],
      cues: 'A=FATAL "first"; +1s',
      traces: ['tidy 1', 'tidy 2'],
      commands: ['A:FATAL', 'A:WITHDRAWN'],
      ...fails(/^Line 1: P.A failed: first$/),
    },
    {
      name: 'tolerates a failure inside a pass, and undoes that pass alone',
      do: [
        each(
          '[1, 2]',
          [
            {
              do: [command('A', { undo: [trace('undo {{ x }}')] }), own('B'), when('x == 1', { fail: 'no' })],
              onFatal: [],
            },
          ],
          { atOnce: 2 },
        ),
        trace('after'),
        { fail: 'late' },
      ],
      cues: 'A=Done; A=Done; B {"x":1}; B {"x":2}',
      traces: ['undo 1', 'after', 'undo 2'],
      ...fails(/late/),
    },
    {
      name: 'undoes all passes, latest first',
      do: [
        each(
          '[1, 2]',
          ['A', 'B']
            .map((name) => command(name, { undo: [trace(`${name}{{ x }}`)] }))
            .concat(caught('Never') as never),
          { atOnce: 2 },
        ),
      ],
      cues: 'A=Done; A=Done; B=Done; B=Done; cancel',
      traces: ['B2', 'B1', 'A2', 'A1'],
      status: 'cancelled',
    },
    {
      name: 'runs the finally of each pass at a deadline, and no undo',
      do: [
        {
          do: [
            each(
              '[1, 2]',
              [
                {
                  do: [command('A', { undo: [trace('undo')] }), caught('Never')],
                  finally: [command('Tidy', says('tidy'))],
                },
              ],
              { atOnce: 2 },
            ),
          ],
          expire: { after: '1m', ...says('late') },
        },
      ],
      cues: 'A=Done; +1m; Tidy=Done; Tidy=Done',
      traces: ['tidy', 'tidy', 'late'],
    },
    {
      name: "waits for the clean-up of the other passes' children before onFatal",
      do: [
        {
          do: [each('[1, 2]', [{ chain: { flow: 'child', input: '{{ x }}' } }], { atOnce: 2 })],
          onFatal: [command('Tell')],
        },
      ],
      others: [
        {
          name: 'child',
          do: [when("Input == '2'", { fail: 'no' }), { do: [caught('Never')], finally: [command('Tidy')] }],
        },
      ],
      cues: 'Tidy=Done; Tell=Done',
      commands: ['Tidy:SUCCESS', 'Tell:SUCCESS'],
      statuses: ['completed', 'cancelled', 'failed'],
    },
    {
      name: 'is no runaway because many passes wake at one moment',
      top: two,
      do: [
        each('range(30)', [{ timeout: '1s' }, { context: { a: 1 } }, { context: { a: 2 } }], { atOnce: 30 }),
      ],
      limits: { maxStepsWithoutWait: 20 },
      cues: '+1s',
    },
    {
      name: 'stops a runaway in one pass',
      do: [
        {
          do: [each('[1, 2]', [when('x == 1', caught('Never')), { while: 'true', do: [] }], { atOnce: 2 })],
          onFatal: [],
        },
      ],
      limits: { maxStepsWithoutWait: 20 },
      ...fails(/going round while/),
    },
    {
      name: 'counts the contexts of all passes against the limit',
      do: [each('[1, 2, 3]', [{ context: { a: 'x'.repeat(40) } }, caught('Never')], { atOnce: 3 })],
      limits: { maxContextBytes: 120 },
      ...fails(/limit of 120 bytes/),
    },
  ]);
});

describe('parallel', () => {
  const branch = (name: string) => [command(name), { context: { got: '{{ Event.Payload }}' } }];
  playCases([
    {
      name: 'in a loop that catches one old event for ever is a runaway',
      do: [{ while: 'true', do: [{ parallel: { a: [caught('A')] } }] }],
      limits: { maxStepsWithoutWait: 20 },
      cues: 'A',
      ...fails(/without waiting/),
    },
    {
      name: 'in a loop that does wait is none',
      do: [{ while: 'true', do: [{ parallel: { a: [caught('A', {}, { since: 'now' })] } }] }],
      limits: { maxStepsWithoutWait: 20 },
      cues: 'A;'.repeat(20),
      status: 'running',
    },
    {
      name: 'gives the final context of each branch',
      top: two,
      do: [
        { context: { n: 0 } },
        { parallel: { a: branch('A'), b: branch('B'), c: [] }, as: 'all' },
        trace('{{ all }} {{ Context }}'),
      ],
      cues: 'B=Done 2; A=Done [1]',
      traces: ['{"a":{"n":0,"got":[1]},"b":{"n":0,"got":2},"c":{"n":0}} {"n":0}'],
    },
    {
      name: 'fails with its first branch to fail',
      do: [{ parallel: { a: branch('A'), b: branch('B') } }],
      cues: 'B=FATAL',
      commands: ['A:WITHDRAWN', 'B:FATAL'],
      ...fails(/P.B failed/),
      check: ({ ledger, run }) =>
        expect(ledger.histories.get(run.id)).toContainEqual(
          expect.objectContaining({ type: 'result', pass: 'b' }),
        ),
    },
  ]);
});
