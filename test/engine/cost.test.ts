import { catchMeaning } from '../../src/engine/script/catch';
import { contextOf, releaseContext } from '../../src/rules/turns/action-context';
import { caught, command, script, Stage, trace } from './stage';

// Work is counted here, and timed in the benchmarks.

const two = { edition: 2 };
const PACK = { id: 'P', name: 'P', labels: [] };

/** A stage that counts the characters of the values that are read and written, and notes its largest state. */
function metered(flow: object) {
  const meter = { characters: 0, entries: 0, state: 0, turns: 0 };
  const stage = new Stage([flow], {
    onTurn({ after }) {
      meter.turns++;
      meter.state = Math.max(meter.state, JSON.stringify({ ...after, history: [] }).length);
    },
  });
  const { runs, log } = stage.ledger;
  const [getValue, putValue, read] = [runs.getValue.bind(runs), runs.putValue.bind(runs), log.read.bind(log)];
  runs.getValue = (...args) =>
    getValue(...args).then((json) => ((meter.characters += json?.length ?? 0), json));
  runs.putValue = (id, name, json) => ((meter.characters += json.length), putValue(id, name, json));
  log.read = (...args) => read(...args).then((page) => ((meter.entries += page.entries.length), page));
  return { stage, meter };
}

async function answerAll({ simulation }: Stage, most = Infinity) {
  for (
    let round = 0;
    round < most && (await simulation.settle()) && simulation.offered().length > 0;
    round++
  ) {
    for (const action of simulation.offered()) {
      await simulation.take(action);
      await simulation.answer(PACK, action.id, { name: 'Done', payload: '"result"' });
    }
  }
}

test.each([
  ['in turn', {}],
  ['side by side', { atOnce: 32 }],
])(
  'an item that is sent, collected and undone %s costs the same in a list ten times as long',
  async (_name, keys) => {
    async function cost(length: number) {
      const sent = command('A', { undo: [trace('{{ x }} {{ Event.Payload }}')] }, { input: '{{ x }}' });
      const loop = {
        for: 'x',
        in: `{{ range(10000, ${10_000 + length}) }}`,
        do: [sent],
        collect: '{{ x }}',
        as: 'all',
        ...keys,
      };
      const { stage, meter } = metered(script([loop, { fail: '{{ all|length }}' }], two));
      await answerAll(await stage.play('Go'));
      expect([stage.run.outcome?.error, stage.traces.length, stage.traces[0]]).toEqual([
        `Line 1: ${length}`,
        length,
        `${9999 + length} result`,
      ]);
      return { perItem: meter.characters / length, state: meter.state };
    }
    const [short, long] = [await cost(100), await cost(1000)];
    expect(long.perItem / short.perItem).toBeLessThan(1.1);
    // Less than a character for each further item.
    expect(long.state - short.state).toBeLessThan(900);
  },
);

test('passes that are side by side share their turns', async () => {
  const { stage, meter } = metered(
    script([{ for: 'x', in: '{{ range(64) }}', atOnce: 32, do: [command('A')] }], two),
  );
  await answerAll(await stage.play('Go'));
  expect([stage.run.status, meter.turns]).toEqual(['completed', 3]);
});

describe('a loop whose catch keeps losing to a command', () => {
  const laps = (pattern: object) =>
    script([{ while: 'true', do: [{ or: [command('A'), caught('Stop', { then: ['exit'] }, pattern)] }] }]);

  test('reads each event of the topic once', async () => {
    const { stage, meter } = metered(laps({ match: { id: 'mine' } }));
    await stage.play(`down; Go; ${'Stop {"id":"other"};'.repeat(500)} up`);
    await answerAll(stage, 20);
    expect(meter.entries).toBe(500);
    expect((await stage.play('up; down; A=Done; Stop {"id":"mine"}; up')).run.status).toBe('completed');
  });

  test('still tests again an event that failed only its where', async () => {
    const flow = script([
      {
        for: 'x',
        in: '{{ [1, 2] }}',
        do: [
          {
            or: [
              command('A'),
              caught('Stop', { then: [trace('{{ x }}')] }, { match: { id: 'mine' }, where: '{{ x == 2 }}' }),
            ],
          },
        ],
      },
    ]);
    const stage = await new Stage([flow]).play(
      'down; Go; Stop {"id":"other"}; Stop {"id":"mine"}; Stop {"id":"other"}; up; A=Done',
    );
    expect(stage.traces).toEqual(['2']);
  });
});

test('a member of an and is weighed as often, however many stand beside it', async () => {
  async function looksForEach(size: number) {
    const names = Array.from({ length: size }, (_, index) => `E${index}`);
    const stage = new Stage([script([{ and: names.map((name) => caught(name)) }])]);
    const wakes = jest.spyOn(catchMeaning, 'wakes');
    await stage.play(`Go; down; ${names.join(';')}; up`);
    const { length } = wakes.mock.calls;
    wakes.mockRestore();
    expect(stage.run.status).toBe('completed');
    return length / size;
  }
  expect((await looksForEach(500)) / (await looksForEach(50))).toBeLessThan(1.1);
});

describe('a long context', () => {
  const grow = { context: { long: '{{ Context.long }}+' } };
  const flow = script([
    { context: { short: 'a', long: "{{ ''|ljust:400000 }}" } },
    command('A'),
    command('A'),
    grow,
    command('A'),
    command('A'),
    caught('Never'),
  ]);

  test('is stored once for the commands that share it, and each still shows it whole', async () => {
    const { stage, meter } = metered(flow);
    await answerAll(await stage.play('Go'));
    expect(JSON.stringify(stage.actions).length).toBeLessThan(5000);
    expect(Math.round(meter.characters / 400_000)).toBe(2);
    const contexts = stage.actions.map((action) =>
      contextOf(action, (name) => stage.ledger.runs.getValue(action.runId, name)),
    );
    const lengths = (await Promise.all(contexts)).map((context) => context.map(([, text]) => text.length));
    expect(lengths).toEqual([
      [1, 400_000],
      [1, 400_000],
      [1, 400_001],
      [1, 400_001],
    ]);
  });

  test('is let go with the actions that had it', async () => {
    const stage = new Stage([flow]);
    await answerAll(await stage.play('Go'));
    const { ledger, run, actions } = stage;
    for (const { id } of actions.slice(0, 3)) await releaseContext(ledger, run, id);
    const kept = actions.map(
      async ({ longContext }) => (await ledger.runs.getValue(run.id, longContext![0][1])) !== undefined,
    );
    expect(await Promise.all(kept)).toEqual([false, false, true, true]);
  });
});
