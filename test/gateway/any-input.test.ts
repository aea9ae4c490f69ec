import fc from 'fast-check';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { operationsOf, requestsTo } from './generated-requests';

const REQUESTS_PER_ROUTE = 40;

describeOnBothDatabases('odd input', (database) => {
  let server: TestServer;

  beforeAll(async () => {
    server = await startServer({ database, ready: false, env: { CATCHFLOW_PACKS: 'Webhook' } });
  });
  afterAll(() => server.stop());

  test('no route answers it with a server error', async () => {
    const { api } = server;
    const statuses = new Set<number>();

    for (const { path, method, operation } of await operationsOf(api)) {
      await api.registerPack('known');
      await api.uploadFlow({ name: 'known', do: [{ trace: 'ran' }] });
      await api.request('PUT', '/v1/datastore/known', 'value');

      const isAnswered = fc.asyncProperty(requestsTo(path, operation), async ({ url, headers, body }) => {
        const sent = method === 'get' ? undefined : body;
        const response = await fetch(api.url + url, { method, headers, body: sent });
        await response.arrayBuffer();
        statuses.add(response.status);
        if (response.status >= 500) throw new Error(`${method} ${url} failed:\n${server.output}`);
        if (response.status >= 400) {
          expect(response.headers.get('content-type')).toBe('application/problem+json');
        }
      });
      await fc.assert(isAnswered, { seed: 1, numRuns: REQUESTS_PER_ROUTE, endOnFailure: true });
    }

    // What got in must also come out.
    for (const list of ['packs', 'flows', 'datastore', 'runs', 'audit/flows']) {
      await api.expectStatus([200], 'GET', `/v1/${list}`, undefined, { accept: 'application/yaml' });
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 202, 204, 400, 404]));
  });
});
