import { eventually } from '../support/eventually';
import { describeOnBothDatabases, startPostgres } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { Conversation, exchanges } from './conversation';
import { play, scenarios } from './scenario';

const healthInOutage = exchanges.at(-1)!;

describeOnBothDatabases('what was recorded on Flyte', (database) => {
  let postgres: Awaited<ReturnType<typeof startPostgres>> | undefined;
  let server: TestServer;
  let conversation: Conversation;

  beforeAll(async () => {
    if (database === 'postgres') postgres = await startPostgres();
    const env = { CATCHFLOW_TAKE_WAIT: '0ms', CATCHFLOW_DATABASE_URL: await postgres?.createDatabase() };
    server = await startServer({ env: { ...env, CATCHFLOW_PACKS: 'none' } });
    conversation = new Conversation(server);
  });
  afterAll(() => server.stop());

  // The conversation goes first and in order: it begins on an empty server.
  test.each(exchanges.slice(0, -1))('exchange $#: $note', (exchange) => conversation.replay(exchange));

  test.each(scenarios)('scenario $id: $why', (scenario) => play(server, scenario));

  if (database === 'postgres') {
    test('without its database the server is unhealthy and accepts nothing, until that is back', async () => {
      const { api } = server;
      const pack = await api.registerPack('Outage');
      await postgres!.stop();

      await conversation.replay(healthInOutage);
      const event = await api.request('POST', `${pack.path}/events`, { event: 'Lost' });
      expect(event).toMatchObject({ status: 503, json: { code: 'database-unavailable' } });
      expect(event.headers.get('retry-after')).toMatch(/^\d+$/);
      for (const path of ['/ready', '/v1/packs', '/v1/flows', '/v1/datastore', '/v1/runs']) {
        await api.expectStatus([503], 'GET', path);
      }
      await api.expectStatus([503], 'POST', `${pack.path}/actions/take`);

      await postgres!.start();
      await eventually(() => api.expectStatus([200], 'GET', '/health'));
      await eventually(() => pack.send('Kept'));
    });
  }
});
