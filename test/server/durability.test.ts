import type { Pack } from '../support/api';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { startTemporal } from '../support/temporal';

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

/** Each step passes on the trail of the results before it, so a lost or doubled one shows in the next input. */
function relayRace(packName: string, steps: number) {
  return {
    name: packName,
    steps: upTo(steps).map((step) => ({
      id: `leg-${step}`,
      dependsOn: step === 0 ? [] : [`leg-${step - 1}`],
      event: { packName, name: step === 0 ? 'Go' : 'Done' },
      context: { trail: '{{ Context.trail }}/{{ Event.Payload.mark }}' },
      command: { packName, name: `Leg${step}`, input: '{{ Context.trail }}' },
    })),
  };
}

describeOnBothDatabases('a SIGKILL of Catchflow and Temporal', (database) => {
  let server: TestServer;

  beforeAll(async () => {
    server = await startServer({ database });
  });
  afterAll(() => server.kill());

  async function crash() {
    await server.kill();
    await server.start();
  }

  test('between a result and the next command loses nothing and repeats nothing', async () => {
    const pack = await server.api.registerPack('Race');
    await server.api.uploadFlow(relayRace('Race', 4));
    await pack.send('Go', { mark: 'go' });
    const first = await pack.take();

    // A frozen Temporal cannot hear of the result, so only the database has it.
    process.kill(server.temporalPid, 'SIGSTOP');
    await pack.answer(first, 'Done', { mark: 'a' });
    await crash();
    const second = await pack.take();
    expect(second).toMatchObject({ command: 'Leg1', input: '/go/a' });

    // This time the kill lands wherever the delivery has got to. A pack that saw it happen answers again.
    await pack.answer(second, 'Done', { mark: 'b' });
    await crash();
    await pack.answer(second, 'Done', { mark: 'repeated' });
    const third = await pack.take();
    expect(third).toMatchObject({ command: 'Leg2', input: '/go/a/b' });

    // The command is out, though Temporal may not have recorded the task that sent it.
    await crash();
    await pack.answer(third, 'Done', { mark: 'c' });
    const fourth = await pack.take();
    expect(fourth).toMatchObject({ command: 'Leg3', input: '/go/a/b/c' });

    await pack.answer(fourth, 'Done');
    const runs = await server.api.listRuns({ flow: 'Race' });
    expect(runs).toHaveLength(1);
    await server.api.runWithStatus(runs[0]!.id, 'completed');
    expect(await pack.tryTake()).toBeUndefined();
  });
});

describe('while Temporal is down', () => {
  const COUNT = 12;

  /** `after-N` fires only if the result of `ask-N` is tried when that of the ask before it is already in. */
  const orderedResults = {
    name: 'ordered',
    steps: [
      ...upTo(COUNT).map((n) => ({
        id: `ask-${n}`,
        event: { packName: 'Asked', name: 'Go' },
        command: { packName: 'Asked', name: 'Ask', input: n },
      })),
      ...upTo(COUNT - 1).map((n) => ({
        id: `after-${n + 1}`,
        dependsOn: [`ask-${n}`],
        event: { packName: 'Asked', name: `Answer${n + 1}` },
        command: { packName: 'Told', name: 'Tell', input: n + 1 },
      })),
    ],
  };

  const echo = {
    name: 'echo',
    steps: [
      {
        event: { packName: 'Echo', name: 'Said' },
        command: { packName: 'Echo', name: 'Say', input: '{{ Event.Payload.n }}' },
      },
    ],
  };

  test('events and results get 202, and act once each and in order when it is back', async () => {
    const temporal = await startTemporal();
    const { api } = await startServer({ env: { TEMPORAL_ADDRESS: temporal.address } });
    const asked = await api.registerPack('Asked');
    const told = await api.registerPack('Told');
    const echoes = await api.registerPack('Echo');
    await api.uploadFlow(orderedResults);
    await api.uploadFlow(echo);
    await asked.send('Go');
    const asks = await takeMany(asked, COUNT);

    await temporal.stop();
    for (const n of upTo(COUNT)) {
      await asked.answer(
        asks.find(({ input }) => input === n)!,
        `Answer${n}`,
      );
      await echoes.send('Said', { n });
    }
    expect([await told.tryTake(), await echoes.tryTake()]).toEqual([undefined, undefined]);
    await temporal.start();

    const tells = await takeMany(told, COUNT - 1);
    expect(tells.map(({ input }) => input)).toEqual(upTo(COUNT).slice(1));
    // Separate runs advance side by side, and a take waits only briefly for one that lags.
    await eventually(async () => (await api.get('/v1/audit/flows?actionName=Say')).flows.length === COUNT);
    const said = await takeMany(echoes, COUNT);
    expect(said.map(({ input }) => Number(input))).toEqual(upTo(COUNT));

    for (const action of tells) await told.answer(action, 'Done');
    for (const action of said) await echoes.answer(action, 'Done');
    await eventually(async () => {
      const statuses = (await api.listRuns()).map(({ status }) => status);
      expect(statuses).toEqual(Array(COUNT + 1).fill('completed'));
    });
    expect([await told.tryTake(), await echoes.tryTake()]).toEqual([undefined, undefined]);
  });
});

async function takeMany(pack: Pack, count: number) {
  const actions = [];
  while (actions.length < count) actions.push(await pack.take());
  return actions;
}
