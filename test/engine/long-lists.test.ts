import { playCases, script, Stage, trace } from './stage';

const two = { edition: 2 };
const fails = (error: RegExp) => ({ status: 'failed', error });
const each = (list: string, body: unknown[], siblings = {}) => ({
  for: 'x',
  in: `{{ ${list} }}`,
  do: body,
  ...siblings,
});
const when = (condition: string, ...then: unknown[]) => ({ if: `{{ ${condition} }}`, then });

describe('a long list', () => {
  const limits = { maxStepsWithoutWait: 50 };
  playCases([
    {
      name: 'is no runaway',
      top: two,
      do: [each('range(400)', [when('x == 399', trace('last'))])],
      limits,
      traces: ['last'],
    },
    {
      name: 'nor are lists in lists',
      top: two,
      do: [each('range(30)', [each('range(30)', [{ context: { a: 1 } }])])],
      limits,
    },
    {
      name: 'nor are passes that never wait',
      top: two,
      do: [each('range(200)', [{ context: { a: 1 } }], { atOnce: 4 })],
      limits,
    },
    {
      name: 'does not hide a loop around it',
      do: [{ while: 'true', do: [each('[1, 2, 3]', [])] }],
      limits,
      ...fails(/going round .*while/),
    },
    {
      name: 'or one inside it',
      do: [each('[1]', [{ while: 'true', do: [] }])],
      limits,
      ...fails(/going round .*while/),
    },
  ]);

  const sweep = script([
    { for: 'x', in: "{{ ''|ljust:6600|make_list }}", do: [when("x == 'bad'", trace('found'))] },
  ]);

  test('ends under the default limits, and lets another run go first', async () => {
    const ended: string[] = [];
    const stage = new Stage([sweep, script([], { name: 'other' })], {
      onTurn: ({ run, after }) => after.outcome && ended.push(run.flow),
    });
    await stage.play('Go');
    expect([ended, stage.run.status]).toEqual([['other', 'main'], 'completed']);
  });

  test('does not outlast a cancel', async () => {
    const stage = await new Stage([sweep]).play('down; Go');
    await stage.simulation.settle(1);
    await stage.play('cancel');
    await stage.simulation.settle();
    expect(stage.run.status).toBe('cancelled');
  });
});
