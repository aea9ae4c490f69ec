import { untilPack, writePacksFile } from '../packs/configured-harness';
import { runPack } from '../packs/harness';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { payloadsOf, upTo } from './setup';

interface Broker {
  /** The entry of a pack that reads one topic, which is new. */
  entryFor(topic: string): Promise<object> | object;
  /** Resolves once the broker has the values, in their order. */
  publish(topic: string, values: number[]): Promise<unknown>;
  /** Whether a message that is delivered again is known for a repeat. */
  hasIds: boolean;
}

const COUNT = 3000;

/** What every broker's pack promises of a stream. The pack has a process of its own, so that either side can die. */
export function describeStream(broker: Broker) {
  describe('a stream', () => {
    let server: TestServer;

    beforeAll(async () => {
      server = await startServer({ env: { CATCHFLOW_MAX_BACKLOG: '5' } });
    });
    afterAll(() => server.kill());

    async function startPack(name: string) {
      const file = writePacksFile({ packs: { [name]: await broker.entryFor(name) } });
      const run = () => runPack([name], { ...file.env, CATCHFLOW_URL: server.url });
      const pack = await run();
      await untilPack(server.api, name, 'live');
      const values = async () => (await payloadsOf(server.api, name, 'Message')).map(({ value }) => value);
      return { pack, run, values };
    }

    test.each(['pack', 'gateway'])('loses nothing when the %s is killed', async (victim) => {
      const name = `Killed-${victim}`;
      const started = await startPack(name);
      let { pack } = started;
      const all = upTo(COUNT);
      await broker.publish(name, all.slice(0, 10));
      await eventually(async () => expect(await started.values()).toHaveLength(10));

      // The pack reads on, but the gateway answers nothing. So the kill is sure to find messages on their way.
      server.process.child.kill('SIGSTOP');
      await broker.publish(name, all.slice(10, -10));
      if (victim === 'pack') {
        await pack.killGroup();
        server.process.child.kill('SIGCONT');
        pack = await started.run();
      } else {
        await server.kill();
        await server.start();
      }
      await broker.publish(name, all.slice(-10));

      const values = await eventually(async () => {
        const values = await started.values();
        expect(values.at(-1)).toBe(COUNT - 1);
        return values;
      });
      expect(broker.hasIds ? values : [...new Set(values)]).toEqual(all);
      await pack.killGroup();
    });

    test('waits while the backlog is full', async () => {
      const { pack, values } = await startPack('Busy');
      const trigger = { packName: 'Busy', name: 'Message', where: '{{ Event.Payload.value % 20 == 0 }}' };
      await server.api.uploadFlow({ name: 'busy', trigger, do: [{ exit: 'done' }] });
      process.kill(server.temporalPid, 'SIGSTOP');
      try {
        await broker.publish('Busy', upTo(400));
        await eventually(() => expect(pack.seen.output).toMatch(/gave 503/));
        expect((await values()).length).toBeLessThan(400);
      } finally {
        process.kill(server.temporalPid, 'SIGCONT');
      }
      await eventually(async () => expect(await values()).toEqual(upTo(400)));
      await pack.killGroup();
    });
  });
}
