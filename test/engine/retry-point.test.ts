import { caught, command, on, playCases, says, script, Stage, trace } from './stage';

const two = { edition: 2 };
const mended = { statuses: ['failed', 'completed'] };

describe('a retry', () => {
  playCases([
    {
      name: 'goes on at the command that failed, with the variables of that moment',
      top: two,
      do: [
        { context: { n: 1 } },
        command('A', { as: 'a' }),
        command('B'),
        trace('{{ Context.n }} {{ a.Payload }} {{ Input }}'),
      ],
      cues: '!start main "in"; A=Done 2; B=FATAL; retry; B=Done',
      commands: ['A:SUCCESS', 'B:FATAL', 'B:SUCCESS'],
      traces: ['1 2 in'],
      ...mended,
    },
    {
      name: 'renders again the statement whose template failed',
      do: [trace('before'), { if: "{{ datastore('ok') }}", then: [trace('after')] }],
      others: [{ name: 'mend', do: [{ store: { key: 'ok', value: true } }] }],
      cues: 'start mend; retry',
      traces: ['before', 'after'],
      statuses: ['failed', 'completed', 'completed'],
    },
    {
      name: 'goes on in the middle of a loop, with what it had collected',
      top: two,
      do: [
        {
          for: 'x',
          in: '{{ range(150) }}',
          do: [{ if: '{{ x == 120 }}', then: [command('A')] }],
          collect: '{{ x }}',
          as: 'all',
        },
        trace('{{ all|length }} {{ all|sum }}'),
      ],
      cues: 'A=FATAL; retry; A=FATAL; retry 1; A=Done',
      traces: ['150 11175'],
      statuses: ['failed', 'failed', 'completed'],
    },
    {
      name: 'has fresh deadlines',
      do: [{ do: [command('A'), caught('Never')], expire: { after: '1h', ...says('late') } }],
      cues: '+30m; A=FATAL; +2h; retry; A=Done; +59m',
      statuses: ['failed', 'running'],
      check: ({ runs, simulation }) => expect(runs[1].waitingFor[0].until).toBe(simulation.now + 60_000),
    },
    {
      name: 'sends again only the members that have not succeeded, even after the failure',
      do: [{ and: ['A', 'B', 'C', 'D'].map((name) => command(name, says(name))) }],
      cues: 'A=Done; take C; B=FATAL; C=Done; retry; B=Done; D=Done',
      commands: ['A:SUCCESS', 'B:FATAL', 'C:SUCCESS', 'D:WITHDRAWN', 'B:SUCCESS', 'D:SUCCESS'],
      traces: ['A', 'C', 'B', 'D'],
      ...mended,
    },
    {
      name: 'goes on in all the passes that were under way',
      top: two,
      do: [
        {
          for: 'x',
          in: '{{ [1, 2, 3, 4] }}',
          atOnce: 2,
          do: [command('A', {}, { input: '{{ x }}' })],
          collect: '{{ x }}',
          as: 'all',
        },
        trace('{{ all }}'),
      ],
      cues: 'A=Done; A=FATAL; retry; A=Done; A=Done; A=Done',
      traces: ['[1,2,3,4]'],
      check: ({ actions }) => expect(actions.map(({ input }) => input).join('')).toBe('123234'),
      ...mended,
    },
    {
      name: 'starts from before the clean-up, which runs again at its own end',
      do: [command('A')],
      top: { onFatal: [trace('onFatal')], finally: [trace('finally')] },
      cues: 'A=FATAL; retry; A=Done',
      traces: ['onFatal', 'finally', 'finally'],
      ...mended,
    },
    {
      name: 'goes on inside a finally that failed',
      do: [command('A', { undo: [trace('undo')] }), { exit: 'done' }],
      top: { finally: [command('Tidy')] },
      cues: 'A=Done; Tidy=FATAL; retry; Tidy=Done',
      traces: [],
      check: ({ runs }) => expect(runs[1].outcome?.result).toBe('done'),
      ...mended,
    },
    {
      name: 'asks anew a question whose notify failed',
      do: [{ ask: { title: 'Go?', notify: [command('Mail', {}, { input: '{{ Ask.url }}' })] } }],
      cues: 'Mail=FATAL; retry',
      statuses: ['failed', 'running'],
      check: ({ actions, questions }) => expect(actions[1].input).toContain(`question ${questions[1].id}]`),
    },
  ]);

  test('of a step flow fires the failed step again, and what depends on it', async () => {
    const steps = [
      { id: 'a', event: on('Go'), context: { n: '{{ Event.Payload }}' }, command: on('A') },
      {
        id: 'b',
        dependsOn: ['a'],
        event: on('Done'),
        command: on('B', { input: '{{ Context.n }} {{ Event.Payload }}' }),
      },
      { dependsOn: ['b'], event: on('Built'), command: on('C') },
    ];
    const stage = await new Stage([{ name: 'steps', steps }]).play(
      'Go 1; A=Done 2; B=FATAL; retry; B=Built; C=End',
    );
    expect(stage.commands).toEqual(['A:SUCCESS', 'B:FATAL', 'B:SUCCESS', 'C:SUCCESS']);
    expect([stage.actions[2].input, stage.runs[1].status]).toEqual(['"1 2"', 'completed']);
  });

  test('is refused once undos have run', async () => {
    const stage = await new Stage([script([command('A', { undo: [trace('undo')] }), { fail: 'no' }])]).play(
      'Go; A=Done',
    );
    await expect(stage.play('retry')).rejects.toThrow(/its undos have run/);
  });

  test('is refused if an event that it needs is gone', async () => {
    const stage = await new Stage([script([{ fail: 'no' }])]).play('Go');
    stage.ledger.entries.clear();
    await expect(stage.play('retry')).rejects.toThrow(/no longer kept/);
  });
});
