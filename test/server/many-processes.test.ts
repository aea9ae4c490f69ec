import { Client, Connection } from '@temporalio/client';
import { range } from '../store/records';
import { Pack } from '../support/api';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { createPostgresDatabase, describeWithPostgres } from '../support/postgres';
import { startServer, startWorker, type TestServer } from '../support/server';
import { startTemporal } from '../support/temporal';

const greeting = (word: string) => `
name: greet
steps:
  - event: { packName: Chat, name: Hello }
    command: { packName: Chat, name: Say, input: "${word} {{ datastore('name') }}" }
`;

describeWithPostgres('two gateways and two workers, started at once on an empty database', () => {
  let gateways: TestServer[];
  let workers: Awaited<ReturnType<typeof startWorker>>[];
  let chats: Pack[];
  let temporal: Client;

  beforeAll(async () => {
    const [{ address }, url] = await Promise.all([startTemporal(), createPostgresDatabase()]);
    const env = { CATCHFLOW_DATABASE_URL: url, TEMPORAL_ADDRESS: address };
    [gateways, workers] = await Promise.all([
      Promise.all(range(2).map(() => startServer({ command: 'gateway', env }))),
      Promise.all(range(2).map(() => startWorker(env))),
    ]);
    await gateways[0].api.registerPack('Chat');
    chats = gateways.map(({ api }) => new Pack(api, 'Chat'));
    const connection = await Connection.connect({ address });
    atEndOfFile(() => connection.close());
    temporal = new Client({ connection });
  });

  /** Sends and takes through different gateways, and gives the commands' inputs. */
  async function greet(count: number) {
    await Promise.all(range(count).map(() => chats[1].send('Hello')));
    const inputs = [];
    while (inputs.length < count) inputs.push((await chats[0].take()).input);
    return inputs;
  }

  test('a change through one gateway counts on the other as soon as it is answered', async () => {
    const { api } = gateways[0];
    await api.expectStatus([201], 'PUT', '/v1/datastore/name', 'Ada');
    await api.uploadFlow(greeting('Hello'));
    expect(await greet(1)).toEqual(['Hello Ada']);
    await api.expectStatus([204], 'PUT', '/v1/datastore/name', 'Grace');
    expect(await greet(1)).toEqual(['Hello Grace']);
    await api.uploadFlow(greeting('Hi'));
    expect(await greet(1)).toEqual(['Hi Grace']);

    const brief = new Pack(gateways[1].api, (await api.registerPack('Brief')).id);
    await brief.send('Hello');
    await api.expectStatus([204], 'DELETE', brief.path);
    await expect(brief.send('Hello')).rejects.toThrow('gave 404');
  });

  test('both workers start runs', async () => {
    const starters = new Set<string>();
    await eventually(async () => {
      await greet(4);
      for (const { id } of await gateways[0].api.listRuns({ limit: '4' })) {
        const [first] = (await temporal.workflow.getHandle(id).fetchHistory()).events!;
        starters.add(first.workflowExecutionStartedEventAttributes!.identity!);
      }
      expect(starters.size).toBe(2);
    });
  });

  test('while a worker is frozen, the other takes over its deliveries', async () => {
    workers[0].signalGroup('SIGSTOP');
    expect(await greet(12)).toHaveLength(12);
    workers[0].signalGroup('SIGCONT');
  });

  test('on SIGTERM a worker and a gateway drain, and the others go on', async () => {
    workers[1].child.kill('SIGTERM');
    expect(await greet(12)).toHaveLength(12);
    expect(await workers[1].exited).toBe(0);

    const idle = new Pack(gateways[1].api, (await gateways[0].api.registerPack('Idle')).id);
    const { lastSeen } = await gateways[0].api.get(idle.path);
    await eventually(() => Date.now() > Date.parse(lastSeen) + 1000);
    const held = idle.tryTake({ wait: 60 });
    await eventually(async () => (await gateways[0].api.get(idle.path)).lastSeen !== lastSeen);
    expect(await gateways[1].stop()).toBe(0);
    expect(await held).toBeUndefined();
    expect(await chats[0].tryTake()).toBeUndefined();
  });
});
