import { temporalLink } from '../../src/gateway/runs/temporal-link';
import type { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';

describeOnBothDatabases('the routes behind the console', (database) => {
  let server: TestServer;
  let api: Api;

  beforeAll(async () => {
    server = await startServer({
      database,
      env: { CATCHFLOW_TEMPORAL_UI_URL: 'https://temporal.example/ui/' },
    });
    api = server.api;
  });
  afterAll(() => server.stop());

  const start = async (flow: string, input?: unknown): Promise<string> =>
    (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id;

  test('only a browser is sent from / to the console', async () => {
    const answerTo = async (accept: string) => {
      const { status, headers } = await fetch(api.url, { headers: { accept }, redirect: 'manual' });
      return [status, headers.get('location')];
    };
    expect(await answerTo('text/html,application/xhtml+xml,*/*;q=0.8')).toEqual([302, '/console']);
    expect(await answerTo('*/*')).toEqual([200, null]);
    expect(await answerTo('text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2')).toEqual([200, null]);
  });

  test('each view gets the page under a strict policy with a new nonce, and only assets are served', async () => {
    const nonces = new Set();
    for (const view of ['/console', '/console/', '/console/flows/a%2Fb.js']) {
      const { headers, text } = await api.expectStatus([200], 'GET', view);
      const policy = headers.get('content-security-policy')!;
      expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
      expect(policy).not.toContain('unsafe');
      const nonce = /'nonce-(.+?)'/.exec(policy)![1];
      expect(text).toContain(`nonce="${nonce}"`);
      nonces.add(nonce);
    }
    expect(nonces.size).toBe(3);

    const script = /src="(.+?)"/.exec((await api.request('GET', '/console')).text)![1]!;
    const packed = await api.request('GET', script);
    const plain = await api.request('GET', script, undefined, { 'accept-encoding': 'gzip;q=0' });
    expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
    expect(packed.text).toBe(plain.text);
    for (const name of ['gone.js', '..%2F..%2Fworkflow-bundle.js']) {
      await api.expectStatus([404], 'GET', `/console/assets/${name}`);
    }
  });

  test('a run keeps the source that it began with, and waits at a node of its graph', async () => {
    const source = '# Waits.\nname: kept\ndo: [{ timeout: 1ms }, { timeout: 1h }]\n';
    await api.uploadFlow(source);
    const live = await api.get('/v1/flows/kept/source');
    expect(live).toMatchObject({ name: 'kept', kind: 'script', source });
    expect((await api.request('POST', '/v1/flow-graph', source)).json).toEqual(live.graph);
    await api.expectStatus([400], 'POST', '/v1/flow-graph', 'name: broken\ndo: [nothing]');

    const id = await start('kept');
    await api.expectStatus([204], 'DELETE', '/v1/flows/kept');
    await api.expectStatus([404], 'GET', '/v1/flows/kept/source');
    await api.expectStatus([404], 'GET', '/v1/runs/gone/source');
    expect(await api.get(`/v1/runs/${id}/source`)).toEqual(live);
    const { node } = live.graph.nodes.find(({ label }: { label: string }) => label === 'timeout 1h');
    await eventually(async () => expect((await api.getRun(id)).waitingFor).toMatchObject([{ node }]));
    const href = `https://temporal.example/ui/namespaces/default/workflows/${id}`;
    expect((await api.getRun(id)).links).toContainEqual({ href, rel: 'temporal' });
  });

  test('counts cover live runs, and those that ended since a time', async () => {
    const name = 'counted'.repeat(30);
    await api.uploadFlow({ name, concurrency: { mode: 'queue' }, do: [{ timeout: '{{ Input }}' }] });
    await api.runWithStatus(await start(name, '1ms'), 'completed');
    await api.runWithStatus(await start(name, 'no duration'), 'failed');
    for (let count = 0; count < 3; count++) await start(name, '1h');
    const live = { name, running: 1, queued: 2, completed: 0, failed: 0, cancelled: 0 };
    expect((await api.get('/v1/run-counts')).flows).toContainEqual({ ...live, completed: 1, failed: 1 });
    expect((await api.get('/v1/run-counts?since=2999-01-01T00:00:00Z')).flows).toContainEqual(live);
    await api.expectStatus([400], 'GET', '/v1/run-counts?since=yesterday');
  });

  test('queues tell which packs may take, and an action is shown in every state without being taken', async () => {
    const north = await api.registerPack('Crane', { labels: { site: 'north' } });
    const command = {
      packName: 'Crane',
      name: 'Lift',
      packLabels: { site: '{{ Input }}' },
      input: { tons: 3 },
    };
    await api.uploadFlow({ name: 'lift', do: [{ command }] });
    const runs = [await start('lift', 'north'), await start('lift', 'south'), await start('lift', 'south')];
    const lift = { packName: 'Crane', command: 'Lift', oldestAt: expect.any(String) };
    const south = { ...lift, packLabels: { site: 'south' }, length: 2, packs: [] };
    await eventually(async () =>
      expect((await api.get('/v1/queues')).queues).toEqual([
        { ...lift, packLabels: { site: 'north' }, length: 1, packs: [north.id] },
        south,
      ]),
    );
    const { actions } = await api.get('/v1/queues/Crane?limit=1');
    expect(actions).toMatchObject([{ runId: runs[0], flow: 'lift', state: 'NEW' }]);

    await north.answer(await north.take(), 'Lifted');
    const action = await api.get(`/v1/actions/${actions[0].id}`);
    expect(action).toMatchObject({ input: { tons: 3 }, state: 'SUCCESS' });
    expect(await api.get(`/v1/events/${action.resultId}`)).toMatchObject({ event: 'Lifted' });
    expect((await api.get('/v1/queues')).queues).toEqual([south]);
    await api.expectStatus([404], 'GET', '/v1/actions/gone');
  });

  test('a template is tried on a past event, which stays data', async () => {
    const id = await (await api.registerPack('Chat')).send('Said', { text: '{{ 1 + 1 }}' });
    await api.request('PUT', '/v1/datastore/greeting', 'hello');
    const render = (template: string, event = id) =>
      api.request('POST', `/v1/events/${event}/render`, { template });
    expect((await render("{{ datastore('greeting') }} {{ Event.Payload.text }}")).json).toEqual({
      text: 'hello {{ 1 + 1 }}',
    });
    expect((await render('{{ Event|nope }}')).json).toEqual({ error: expect.stringContaining('nope') });
    expect((await render("{{ secret('key') }}")).json).toEqual({ error: expect.stringContaining('secret') });
    expect((await render('')).status).toBe(400);
    expect((await render('x', '999999')).status).toBe(404);
  });
});

test('a run links to Temporal from its first turn until Temporal forgets it', () => {
  const settings = { temporalUiUrl: 'http://ui', temporalNamespace: 'a b', temporalRetention: 100 };
  const run = { id: 'run', turns: 1 };
  expect(temporalLink(run, settings, 5000)?.href).toBe('http://ui/namespaces/a%20b/workflows/run');
  expect(temporalLink({ ...run, endedAt: 1000 }, settings, 1099)).toBeDefined();
  expect(temporalLink({ ...run, endedAt: 1000 }, settings, 1100)).toBeUndefined();
  expect(temporalLink({ ...run, turns: 0 }, settings, 0)).toBeUndefined();
  expect(temporalLink(run, { ...settings, temporalUiUrl: undefined }, 0)).toBeUndefined();
});
