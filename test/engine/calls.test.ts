import { caught, command, on, playCases, says, Stage, trace } from './stage';

const failed = { onFatal: [trace('fatal {{ Event.Payload|json }}')] };
const child = (body: unknown[], top = {}) => ({ name: 'child', results: ['ok'], do: body, ...top });
const chain = (siblings = {}, input?: unknown) => ({ chain: { flow: 'child', input }, ...siblings });

describe('command', () => {
  playCases([
    {
      name: 'renders its input, and keeps its result',
      do: [
        command(
          'C',
          { as: 'c' },
          { input: { text: '{{ Event.Payload }}', value: '{{ Event.Payload|native }}', n: 1.5, none: null } },
        ),
        trace('{{ c.Name }} {{ Event.Payload }}'),
      ],
      cues: '!Go {"2":1,"1":"a\\"b"}; C=Done 5',
      traces: ['Done 5'],
      check: ({ actions }) =>
        expect(actions[0]!.input).toBe(
          '{"text":"{\\"2\\":1,\\"1\\":\\"a\\\\\\"b\\"}","value":{"2":1,"1":"a\\"b"},"n":1.5,"none":null}',
        ),
    },
    {
      name: 'FATAL fails the run',
      do: [command('C')],
      cues: 'C=FATAL "disk full"',
      status: 'failed',
      error: /P\.C failed: disk full/,
    },
    {
      name: 'FATAL runs onFatal instead of then',
      do: [command('C', { ...failed, ...says('then') }), trace('after')],
      cues: 'C=FATAL 1',
      traces: ['fatal 1', 'after'],
    },
    {
      name: 'a timeout runs onFatal, and the command is no longer offered',
      do: [command('C', failed, { timeout: '1m' })],
      cues: '+1m',
      traces: ['fatal {"error":"P.C gave no result within 1m"}'],
      commands: ['C:FATAL'],
    },
    {
      name: 'a result after the timeout is audited',
      do: [command('C', {}, { timeout: '1m' })],
      cues: 'take C; +1m; C=Done',
      status: 'failed',
      error: /no result within 1m/,
      commands: ['C:SUCCESS'],
    },
    {
      name: 'retry offers it again after FATAL or a timeout, and attempts counts the first',
      do: [command('C', {}, { timeout: '1m', retry: { attempts: 3, delay: '10s' } })],
      cues: 'C=FATAL; +10s; +1m; +10s; C=FATAL; +1h',
      status: 'failed',
      error: /P\.C failed/,
      commands: ['C:FATAL', 'C:FATAL', 'C:FATAL'],
    },
    {
      name: 'retry waits out its delay',
      do: [command('C', {}, { retry: { attempts: 2, delay: '10s' } })],
      cues: 'C=FATAL; +9s',
      status: 'running',
      commands: ['C:FATAL'],
    },
    {
      name: 'a late result of one attempt does not answer the next',
      do: [command('C', says('{{ Event.Payload }}'), { timeout: '1m', retry: { attempts: 2 } })],
      cues: 'take C; +1m; C=Done 1; C=Done 2',
      traces: ['2'],
    },
    {
      name: 'wait: false goes straight on, and outlives deadlines and the run',
      do: [{ do: [command('C', { wait: false }), caught('A')], expire: '1m' }],
      cues: '+1h',
      check: ({ simulation }) => expect(simulation.offered()).toHaveLength(1),
    },
    {
      name: 'is not offered after the deadline around it, even while workers are down',
      do: [{ do: [{ and: [command('C'), chain()] }], expire: '1m' }],
      others: [child([command('D')])],
      cues: 'down; +1m',
      status: 'running',
      commands: ['C:NEW', 'D:NEW'],
      check: ({ simulation }) => expect(simulation.offered()).toEqual([]),
    },
    {
      name: "nor after an or's timeout",
      do: [{ or: [command('C'), { timeout: '1m' }] }],
      cues: 'down; +1m',
      status: 'running',
      check: ({ simulation }) => expect(simulation.offered()).toEqual([]),
    },
    {
      name: 'keeps a secret out of its input',
      do: [command('C', {}, { input: { token: "Bearer {{ secret('KEY') }}", echo: '{{ Event.Payload }}' } })],
      cues: '!Go "[secret KEY]"',
      status: 'running',
      check: ({ actions }) =>
        expect(actions[0]).toMatchObject({
          input: '{"token":"Bearer [secret KEY]","echo":"[secret KEY]"}',
          secrets: [{ name: 'KEY', start: 17, end: 29 }],
        }),
    },
  ]);
});

describe('chain', () => {
  playCases([
    {
      name: 'passes Input, and gets Result and Output',
      do: [chain({ as: 'c' }, { n: 2 }), trace('{{ c.Result }} {{ c.Output.twice }} {{ Event.Name }}')],
      others: [child([{ exit: 'ok', output: { twice: '{{ Input.n * 2 }}' } }])],
      traces: ['ok 4 Go'],
    },
    {
      name: 'a failed child fails its parent',
      do: [chain()],
      others: [child([command('C')])],
      cues: 'C=FATAL "why"',
      status: 'failed',
      error: /chain child failed: .*why/,
    },
    {
      name: 'a cancelled child runs onFatal',
      do: [chain({ as: 'c', onFatal: [trace('{{ c.Result }}: {{ c.Error }}')] })],
      others: [child([caught('A')])],
      cues: 'cancel 1',
      traces: ['FATAL: Cancelled through the API.'],
    },
    {
      name: 'a flow that is not there counts as failed',
      do: [chain()],
      status: 'failed',
      error: /no flow named "child"/,
    },
    {
      name: 'so does a step flow',
      do: [chain()],
      others: [{ name: 'child', steps: [] }],
      status: 'failed',
      error: /is a step flow/,
    },
    {
      name: 'after an outage a child acts on what came before the deadline around it, and on nothing later',
      do: [{ do: [chain()], expire: { after: '1h', ...says('expired') } }],
      others: [
        child([
          { while: 'true', do: [caught('A', says('{{ Event.Payload }}')), command('C', { wait: false })] },
        ]),
      ],
      cues: 'down; A 1; +1h; A 2; up',
      traces: ['expired', '1'],
      statuses: ['completed', 'cancelled'],
      commands: ['C:NEW'],
    },
    {
      name: "the deadline around a child wins a tie with the child's own",
      do: [{ or: [chain(), { timeout: '1h', ...says('parent') }] }],
      others: [child([{ timeout: '1h', ...says('child') }])],
      cues: '+1h',
      traces: ['parent'],
      statuses: ['completed', 'cancelled'],
    },
    {
      name: "a dropped child's wait: false commands stay",
      do: [{ or: [chain(), caught('A')] }],
      others: [child([command('C', { wait: false }), command('D')])],
      cues: 'A',
      commands: ['C:NEW', 'D:WITHDRAWN'],
    },
  ]);
});

describe('concurrency', () => {
  const keyed = (mode: string) => ({ concurrency: { key: '{{ Event.Payload }}', mode } });
  const one = [caught('A', says('{{ Event.Payload }}'))];
  playCases([
    {
      name: 'skip drops a second run of a key',
      do: one,
      top: keyed('skip'),
      cues: '!Go 1; Go 1; Go 2',
      statuses: ['running', 'running'],
    },
    {
      name: 'a key is free again when its run ends',
      do: one,
      top: keyed('skip'),
      cues: 'A; Go',
      statuses: ['completed', 'running'],
    },
    {
      name: 'restart replaces the first',
      do: one,
      top: keyed('restart'),
      cues: 'down; Go; Go; A 1; up',
      traces: ['1'],
      statuses: ['cancelled', 'cancelled', 'completed'],
    },
    {
      name: 'queue takes turns in order, each with a cursor from its turn',
      do: one,
      top: keyed('queue'),
      cues: 'Go; Go; Go; down; A 1; A 2; up; A 3',
      traces: ['1', '3'],
      statuses: ['completed', 'completed', 'running', 'queued'],
    },
    {
      name: "a queued run's clock starts with its turn",
      do: [{ timeout: '1m' }],
      top: keyed('queue'),
      cues: 'Go; +119s',
      statuses: ['completed', 'running'],
    },
    {
      name: 'a queued run can be cancelled',
      do: one,
      top: keyed('queue'),
      cues: 'Go; Go; cancel 1; cancel 0',
      statuses: ['cancelled', 'cancelled', 'running'],
    },
    {
      name: 'a skipped child counts as failed',
      do: [{ and: [chain(), chain()] }],
      others: [child([caught('A')], { concurrency: { key: 'k', mode: 'skip' } })],
      statuses: ['failed', 'cancelled'],
      error: /whose mode is skip/,
    },
    {
      name: 'a queued child gets its turn',
      do: [{ and: [chain({}, 1), chain({}, 2)] }],
      others: [child([caught('A', says('{{ Input }}'))], { concurrency: { key: 'k', mode: 'queue' } })],
      cues: 'A; A',
      traces: ['1', '2'],
    },
    {
      name: 'a queued child whose turn comes after the deadline around it does nothing',
      do: [{ do: [chain()], expire: '1h' }],
      others: [child([trace('began'), caught('A')], { concurrency: { key: 'k', mode: 'queue' } })],
      cues: '!start child; Go; down; +2h; cancel 0; up',
      traces: ['began'],
      statuses: ['cancelled', 'completed', 'cancelled'],
    },
    {
      name: 'a child whose ancestor holds its key counts as failed',
      do: [{ chain: { flow: 'main' } }],
      top: { concurrency: { key: 'k', mode: 'queue' } },
      statuses: ['failed'],
      error: /Its ancestor main-1 holds/,
    },
  ]);

  test('a skipped start is refused', async () => {
    const stage = await new Stage([
      { name: 'main', do: one, concurrency: { key: '{{ Input.app }}', mode: 'skip' } },
    ]).play('start main {"app":"a"}');
    await expect(stage.play('start main {"app":"a"}')).rejects.toMatchObject({ code: 'skipped' });
    expect((await stage.play('start main {"app":"b"}')).runs).toHaveLength(2);
  });
});

describe('step flows', () => {
  const steps = (...list: object[]) => ({ name: 'steps', steps: list });
  const first = (details = {}) => ({ id: 'first', event: on('Go'), command: on('C', details) });

  test("a chain's result is an event of the child flow's name, inside that run only", async () => {
    const after = {
      event: { packName: 'child', name: 'ok' },
      command: on('D', { input: '{{ Event.Payload.n }}' }),
    };
    const stage = await new Stage([
      steps(
        { id: 'first', event: on('Go'), ...chain({}, { n: '{{ Event.Payload }}' }) },
        { ...after, dependsOn: ['first'] },
      ),
      child([{ exit: 'ok', output: { n: '{{ Input.n }}' } }]),
      { name: 'bystander', steps: [after] },
    ]).play('Go 7; D=Done');
    expect(stage.actions.map(({ input }) => input)).toEqual(['"7"']);
    expect(stage.runs.map(({ status }) => status)).toEqual(['completed', 'completed']);
  });

  test('a time-out is a FATAL result, after the retries', async () => {
    const flow = steps(first({ timeout: '1m', retry: { attempts: 2 } }), {
      dependsOn: ['first'],
      event: on('FATAL'),
      command: on('Alert'),
    });
    const stage = await new Stage([flow]).play('Go; +2m; Alert=Done');
    expect(stage.commands).toEqual(['C:FATAL', 'C:FATAL', 'Alert:SUCCESS']);
    expect(stage.run.status).toBe('completed');
  });

  test('a FATAL result that fires no step fails the run', async () => {
    const { run } = await new Stage([steps(first())]).play('Go; C=FATAL "why"');
    expect(run.outcome).toEqual({ status: 'failed', error: 'Step first: P.C failed: why' });
  });

  test('they may have concurrency', async () => {
    const stage = await new Stage([{ ...steps(first()), concurrency: { key: 'k', mode: 'queue' } }]).play(
      'Go; Go',
    );
    expect(stage.commands).toEqual(['C:NEW']);
    expect((await stage.play('C=Done')).commands).toEqual(['C:SUCCESS', 'C:NEW']);
  });

  test('a trigger is rendered when its event is accepted', async () => {
    const stage = new Stage([steps(first({ input: "{{ datastore('item') }}" }))]);
    await stage.play('down; Go');
    stage.simulation.datastore.set('item', 'then');
    await stage.play('Go');
    stage.simulation.datastore.set('item', 'later');
    expect((await stage.play('up')).actions.map(({ input }) => input)).toEqual(['"then"']);
    expect(stage.ledger.notes.map(({ type }) => type)).toEqual(['error', 'started']);
  });
});
