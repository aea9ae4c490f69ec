import { initialState } from '../../src/engine/state';
import { performTurn, type RuleEnvironment } from '../../src/rules';
import { caught, command, on, playCases, script, Stage, trace } from './stage';

const limits = { maxStepsWithoutWait: 100, maxChainDepth: 4 };
const chain = (flow: string, siblings = {}) => ({ chain: { flow }, ...siblings });

describe('runaways', () => {
  playCases([
    {
      name: 'a loop that never waits fails, naming the cycle',
      do: [{ state: 'a' }, { jump: 'b' }, { state: 'b' }, { jump: 'a' }],
      limits,
      status: 'failed',
      error: /100 steps without waiting, going round jump [ab] \(line 1\) → jump [ab]/,
    },
    {
      name: 'a pause of no length is no wait',
      do: [{ while: 'true', do: [{ timeout: 0 }] }],
      limits,
      status: 'failed',
      error: /without waiting/,
    },
    {
      name: 'nor is sending',
      do: [{ while: 'true', do: [command('C', { wait: false })] }],
      limits,
      status: 'failed',
      error: /without waiting/,
    },
    {
      name: 'a loop that waits goes on',
      do: [{ while: 'true', do: [{ timeout: '1s' }] }],
      limits,
      cues: '+5m',
      status: 'running',
    },
    {
      name: 'a chain through other flows fails at its depth, whatever onFatal says',
      do: [chain('other', { onFatal: [trace('handled')] })],
      others: [{ name: 'other', do: [chain('main')] }],
      limits,
      traces: [],
      statuses: Array(5).fill('failed'),
      error: /more than 4 deep: other → main → other/,
    },
    {
      name: 'a flow that chains itself twice stops long before its depth',
      do: [{ and: [chain('main'), chain('main')] }],
      limits: { maxChainDepth: 8 },
      status: 'failed',
      error: /64 runs at once: main → main/,
      check: ({ ledger }) => expect(ledger.liveRuns()).toEqual([]),
    },
  ]);
});

test("a command's time-out of no length is no wait, though time passes between turns", async () => {
  const hopeless = command('C', { onFatal: [trace('again')] }, { timeout: '{{ 0 }}' });
  const stage: Stage = new Stage([script([{ while: 'true', do: [hopeless] }])], {
    limits,
    onTurn: () => stage.ledger.log.raiseClock(stage.simulation.now + 1),
  });
  await stage.play('down; Go');
  expect(await stage.simulation.settle(200)).toBe(true);
  expect(stage.run.outcome?.error).toMatch(/100 steps without waiting/);
});

describe('a loop around a chain', () => {
  const limits = { maxStepsWithoutWait: 500 };
  const quick = { name: 'quick', do: [trace('done')] };
  const forever = (...body: unknown[]) => ({ while: 'true', do: body });
  const each = (items: number, ...body: unknown[]) => ({
    for: 'item',
    in: `{{ '${'x'.repeat(items)}'|make_list }}`,
    do: body,
  });
  const fails = { limits, status: 'failed', error: /without waiting/ };

  playCases([
    {
      ...fails,
      name: 'fails if the child never waits, naming the cycle',
      do: [forever(chain('quick'))],
      others: [quick],
      error: /chained more than 5 runs without waiting, going round while \(line 1\) → chain quick/,
      check: ({ runs }) => expect(runs).toHaveLength(7),
    },
    {
      ...fails,
      name: 'fails if it is made of a jump',
      do: [{ state: 'again' }, chain('quick'), { jump: 'again' }],
      others: [quick],
      error: /jump again \(line 1\) → chain quick/,
    },
    {
      ...fails,
      name: 'fails if the child cannot start',
      do: [forever(chain('absent', { onFatal: [trace('no')] }))],
    },
    {
      ...fails,
      name: 'fails if the child waits only for one that never does',
      do: [forever(chain('middle'))],
      others: [
        quick,
        { name: 'middle', do: [chain('quick'), { timeout: 0 }, command('C', { wait: false })] },
      ],
    },
    {
      ...fails,
      name: 'fails if the chain is in a for inside it',
      do: [
        forever(
          each(
            2,
            { if: "{{ Context.sent != 'yes' }}", then: [chain('quick')] },
            { context: { sent: 'yes' } },
          ),
          { context: { sent: 'no' } },
        ),
      ],
      others: [quick],
    },
    {
      name: 'goes on if the child waits, at any depth',
      do: [forever(chain('middle'), chain('quick'))],
      others: [quick, { name: 'middle', do: [chain('slow')] }, { name: 'slow', do: [{ timeout: '1s' }] }],
      limits,
      cues: '+20s',
      status: 'running',
    },
    {
      name: 'goes on if the child is cancelled while it waits',
      do: [forever(chain('slow', { onFatal: [trace('again')] }))],
      others: [{ name: 'slow', do: [caught('Never')] }],
      limits,
      cues: [1, 2, 3, 4, 5, 6, 7, 8].map((run) => `cancel ${run}`).join(';'),
      status: 'running',
    },
    {
      name: 'goes on if it waits itself',
      do: [forever(caught('A'), chain('quick'))],
      others: [quick],
      limits,
      cues: 'A;'.repeat(10),
      status: 'running',
    },
    {
      name: 'goes through a list of any length',
      do: [each(40, chain('quick'), { jump: 'next' }, { state: 'next' }), { jump: 'end' }, { state: 'end' }],
      others: [quick],
      limits,
      check: ({ runs }) => expect(runs).toHaveLength(41),
    },
  ]);
});

describe('data that outgrows the process', () => {
  const wrapped = Array.from({ length: 30 }).reduce((inner) => [inner], '{{ Input|native }}');
  playCases([
    {
      name: 'a value that is nested deeper each time round fails the run',
      do: [
        {
          while: 'true',
          do: [{ chain: { flow: 'wrap', input: '{{ last.Output|native }}' }, as: 'last' }],
        },
      ],
      others: [{ name: 'wrap', do: [{ exit: 'done', output: wrapped }] }],
      status: 'failed',
      error: /nested more than 1024 levels deep/,
    },
    {
      name: 'so do entries that are too long together',
      do: [
        {
          context: Object.fromEntries(
            Array.from({ length: 40 }, (_, key) => [`k${key}`, '{{ Event.Payload }}']),
          ),
        },
      ],
      cues: `!Go "${'x'.repeat(14_000_000)}"`,
      status: 'failed',
      error: /characters together/,
    },
  ]);

  test('so does a template that overflows the stack', async () => {
    const overflow = (): number => overflow() + 1;
    const stage = new Stage([script([trace("{{ datastore('deep') }}")])], {
      loadItem: () => void overflow() as never,
    });
    expect((await stage.play('Go')).run.outcome?.error).toMatch(
      /^Line 1 \(trace\): .* too large or too deeply nested/,
    );
  });
});

test("a run's state does not grow while a quiet period keeps starting again beside another catch", async () => {
  const said = (word: string) => caught('A', {}, { where: `{{ Event.Payload == '${word}' }}` });
  let size = 0;
  const stage = new Stage([script([{ or: [{ not: [said('alive')], for: '5m' }, said('stop')] }])], {
    onTurn: ({ after }) => (size = JSON.stringify(after).length),
  });
  await stage.play(`Go; ${'A "alive";'.repeat(200)}`);
  const settled = size;
  await stage.play('A "alive";'.repeat(200));
  expect(size).toBe(settled);
  expect((await stage.play('A "stop"')).run.status).toBe('completed');
});

describe('laps', () => {
  const poller = {
    name: 'poll',
    steps: [on('Go'), on('Again')].map((event) => ({ event, command: on('C') })),
  };
  const self = { name: 'self', trigger: on('Again'), do: [command('C', { wait: false })] };
  const own = {
    name: 'own',
    trigger: on('Go'),
    do: [{ while: 'true', do: [command('C', { wait: false }), caught('Again')] }],
  };
  const paced = { limits: { fastLaps: 2, lapIntervalMs: 5000 } };
  const offered = (stage: Stage) => stage.simulation.offered().length;

  test.each([
    ['a flow that starts itself', self, 'Again'],
    ['a run that catches the result of its own command', own, 'Go'],
  ])('%s is paced after the fast laps', async (_name, flow, trigger) => {
    const stage = await new Stage([flow], paced).play(`${trigger}; C=Again; C=Again`);
    expect([offered(stage), stage.simulation.warnings]).toEqual([1, []]);
    for (let lap = 0; lap < 2; lap++) {
      expect(offered(await stage.play('C=Again; +4999ms'))).toBe(0);
      expect(offered(await stage.play('+1ms'))).toBe(1);
    }
    expect(stage.simulation.warnings).toEqual([expect.stringContaining(`${flow.name} → ${flow.name}`)]);
  });

  test('durations count from the end of a pause', async () => {
    const poll = { do: [command('C', { wait: false }), caught('Again')], expire: '3s' };
    const stage = new Stage([{ ...own, do: [{ while: 'true', do: [poll] }] }], paced);
    await stage.play('Go; C=Again; C=Again; C=Again; +7999ms');
    expect(stage.history('expired')).toEqual([]);
    expect((await stage.play('+1ms')).history('expired')).toHaveLength(1);
  });

  test('a lap that is cancelled before it begins passes its key on', async () => {
    const stage = new Stage([{ ...self, concurrency: { key: 'k', mode: 'queue' } }], {
      limits: { fastLaps: 0 },
    });
    await stage.play('Again; C=Again; Again; cancel 1');
    expect(stage.runs.map(({ status }) => status)).toEqual(['completed', 'cancelled', 'completed']);
  });

  test('a lap that is cancelled in Temporal on its first turn opens no wait', async () => {
    const waiter = { ...self, do: [...self.do, caught('Never')] };
    const { simulation, ledger, runs } = await new Stage([waiter], { limits: { fastLaps: 0 } }).play(
      'Again; C=Again',
    );
    const lap = (await ledger.runs.get(runs[1]!.id))!;
    const request = {
      runId: lap.id,
      turn: 1,
      state: initialState(lap.seed),
      inbox: [],
      cancelRequested: true,
    };
    const reply = await performTurn(simulation.sources as RuleEnvironment, lap, request);
    expect(reply.aborted).toEqual({ status: 'cancelled', error: 'Cancelled in Temporal.' });
    expect([...ledger.waitRecords.values()].map(({ runId }) => runId)).toEqual([runs[0]!.id]);
  });

  test('the warning names every flow of the cycle', async () => {
    const flow = (name: string, trigger: string) => ({
      name,
      trigger: on(trigger),
      do: [command('C', { wait: false })],
    });
    const stage = new Stage([flow('ping', 'A'), flow('pong', 'B')], { limits: { fastLaps: 0 } });
    await stage.play('A; C=B; C=A');
    expect(stage.simulation.warnings).toEqual([expect.stringContaining('ping → pong → ping')]);
  });

  test('each outside event has laps of its own', async () => {
    const flow = {
      ...own,
      do: [{ while: 'true', do: [caught('A'), command('C', { wait: false }), caught('Again')] }],
    };
    const stage = await new Stage([flow], paced).play(`Go; ${'A; C=Again;'.repeat(5)} A`);
    expect([offered(stage), stage.simulation.warnings]).toEqual([1, []]);
  });

  test('the cap ends them', async () => {
    const stage = await new Stage([poller], { limits: { maxLaps: 1 } }).play('Go; C=Again');
    expect(stage.runs).toHaveLength(2);
    expect((await stage.play('C=Again; C=Again')).runs).toHaveLength(2);
    expect(stage.ledger.notes.at(-1)).toMatchObject({
      type: 'skipped',
      message: expect.stringContaining('CATCHFLOW_MAX_LAPS'),
    });
  });
});
