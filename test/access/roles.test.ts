import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ask } from '../gateway/asking';
import { operationsOf } from '../gateway/generated-requests';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases, execute } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { Client } from './client';

const TOKEN = 'dummy-token-0123456789';

/** Which routes each role may use, said apart from the server's own lists. */
const mayView = (line: string) =>
  (line.startsWith('GET ') && line !== 'GET /v1/tokens') ||
  /^POST .*\/(flow-graph|render|backtests)$/.test(line);
const MAY: Record<string, (line: string) => boolean> = {
  viewer: mayView,
  operator: (line) =>
    mayView(line) ||
    line.includes('/v1/hooks/') ||
    /^POST .*\/(runs|cancel|retry|rerun|bulk|stop|pause|resume|answer|events|batch|mcp)$/.test(line),
  admin: () => true,
  pack: (line) =>
    /^GET \/(|v1|health|ready|v1\/me)$/.test(line) ||
    line === 'POST /v1/packs' ||
    /^(GET|POST) \/v1\/packs\/Own/.test(line),
};

describeOnBothDatabases('named tokens', (database) => {
  let server: TestServer;
  let root: Client;

  beforeAll(async () => {
    server = await startServer({ database, env: { CATCHFLOW_API_TOKEN: TOKEN, CATCHFLOW_TAKE_WAIT: '0s' } });
    root = new Client(server.url, TOKEN);
  });
  afterAll(() => server.stop());

  test.each(Object.keys(MAY))(
    'a token of the role %s is refused by exactly the routes that are not its own',
    async (role) => {
      const client = await root.withNewToken(`walks as ${role}`, role, role === 'pack' ? 'Own' : undefined);
      const wrong: string[] = [];
      const operations = await operationsOf(root);
      for (const { method, path } of operations) {
        const [verb, url] = [method.toUpperCase(), path.replace('{packId}', 'Own').replace(/\{\w+\}/g, 'x')];
        const { status } = await client.request(verb, url);
        if (status === 401 || (status !== 403) !== MAY[role]!(`${verb} ${url}`))
          wrong.push(`${verb} ${url}: ${status}`);
      }
      expect(operations.length).toBeGreaterThan(50);
      expect(wrong).toEqual([]);
    },
  );

  test('a viewer may check a flow, and by no spelling save it', async () => {
    const viewer = await root.withNewToken('checker', 'viewer');
    const flow = { name: 'checked', do: [{ trace: 'hi' }] };
    for (const query of ['dryRun=true', 'dryRun', 'dryRun=true&dryRun=false']) {
      await viewer.expectStatus([200], 'POST', `/v1/flows?${query}`, flow);
    }
    for (const query of ['', 'dryRun=false', 'dryrun=true', 'dryRun=false&dryRun=true']) {
      const { json } = await viewer.expectStatus([403], 'POST', `/v1/flows?${query}`, flow);
      expect(json.detail).toBe('The token "checker" has the role viewer, and this needs the role admin.');
    }
    await root.expectStatus([404], 'GET', '/v1/flows/checked');
    expect(await viewer.get('/v1/me')).toEqual({
      accessControl: true,
      name: 'checker',
      role: 'viewer',
      may: ['read'],
    });
  });

  test("a pack's token works only under its own name", async () => {
    const chat = await root.withNewToken('chat', 'pack', 'Chat');
    await (await chat.registerPack('Chat', { labels: { zone: 'eu' } })).send('Message');
    await root.registerPack('Chat.zone.us');
    await chat.expectStatus([403], 'POST', '/v1/packs', { name: 'Mailer' });
    await chat.expectStatus([403], 'POST', '/v1/packs', { name: 'Chat', labels: { zone: 'us' } });
    for (const id of ['Chat.zone.us', 'Chatter', 'Console']) {
      await chat.expectStatus([403], 'POST', `/v1/packs/${id}/events`, { event: 'Message' });
      await chat.expectStatus([403], 'POST', `/v1/packs/${id}/actions/take`);
    }
  });

  test('a revoked token is refused, and the take that it holds open ends', async () => {
    const client = await root.withNewToken('brief', 'pack', 'Brief');
    const pack = await client.registerPack('Brief');
    const held = client.request('POST', `${pack.path}/actions/take?wait=60`);
    await pack.tryTake();
    const began = performance.now();
    await root.expectStatus([204], 'DELETE', '/v1/tokens/brief');
    expect([204, 401]).toContain((await held).status);
    expect(performance.now() - began).toBeLessThan(50_000);
    expect((await client.expectStatus([401], 'GET', '/v1/me')).json.code).toBe('invalid-token');
    await root.expectStatus([404], 'DELETE', '/v1/tokens/brief');
  });

  if (database === 'postgres') {
    test('so it is when another gateway has revoked it', async () => {
      const client = await root.withNewToken('elsewhere', 'pack', 'Far');
      const pack = await client.registerPack('Far');
      let hasEnded = false;
      const held = client
        .request('POST', `${pack.path}/actions/take?wait=60`)
        .finally(() => (hasEnded = true));
      await pack.tryTake();
      await execute(server.env.CATCHFLOW_DATABASE_URL!, "delete from tokens where name_key = 'elsewhere'");
      await client.expectStatus([401], 'GET', '/v1/me');
      await eventually(() => hasEnded, { timeoutMs: 30_000 });
      expect([204, 401]).toContain((await held).status);
    });
  }

  test.each([
    [{ role: 'viewer' }, 400, '"name" is missing'],
    [{ name: 'a', role: 'owner' }, 400, 'must be one of viewer, operator, admin, pack'],
    [{ name: 'a', role: 'pack' }, 400, '"packName" is missing'],
    [{ name: 'a', role: 'admin', packName: 'Chat' }, 400, 'limits only the role pack'],
    [{ name: 'a\nb', role: 'viewer' }, 400, 'one line'],
    [{ name: 'api-token', role: 'viewer' }, 400, 'CATCHFLOW_API_TOKEN'],
    [{ name: 'chat', role: 'viewer' }, 409, 'There is a token named "chat"'],
  ])('%j is refused', async (body, status, advice) => {
    expect((await root.expectStatus([status], 'POST', '/v1/tokens', body)).json.detail).toContain(advice);
  });

  test('versions, pauses and the activity name who did it', async () => {
    const [author, onCall] = [
      await root.withNewToken('ci', 'admin'),
      await root.withNewToken('on-call', 'operator'),
    ];
    await author.uploadFlow({ name: 'named', do: [{ trace: 'hi' }] });
    await onCall.expectStatus([204], 'POST', '/v1/flows/named/pause');
    expect((await onCall.get('/v1/flows/named/versions')).versions).toMatchObject([{ author: 'ci' }]);
    expect((await onCall.get('/v1/flows/named/source')).paused.by).toBe('on-call');
    expect((await onCall.get('/v1/activity?limit=3')).activity).toMatchObject([
      { by: 'on-call', action: 'flow.pause', target: 'named' },
      { by: 'ci', action: 'flow.upload', target: 'named' },
      { by: 'api-token', action: 'token.create', target: 'on-call' },
    ]);
    expect(server.output).toMatch(/Paused the flow .*named.*on-call|on-call.*Paused the flow/);
  });

  test("no route tells a viewer a token or a question's link", async () => {
    const [viewer, other] = [
      await root.withNewToken('curious', 'viewer'),
      await root.withNewToken('other', 'admin'),
    ];
    const { runId, link, question } = await ask(root);
    const { actions } = await root.get(`/v1/audit/flows/${runId}`);
    const actionId = Object.values<{ id: string }>(actions)[0]!.id;
    const eventId = (await root.get(`/v1/actions/${actionId}`)).resultId;
    const { version } = await root.get('/v1/flows/asking/source');
    const values: Record<string, string> = {
      ...{ runId, correlationId: runId, actionId, eventId, version, questionId: question.id },
      ...{ flowName: 'asking', packId: 'Mailer', packName: 'Mailer' },
    };
    let seen = (
      await viewer.request('POST', `/v1/events/${eventId}/render`, { template: '{{ Event.Payload.text }}' })
    ).text;
    for (const { method, path } of await operationsOf(root)) {
      if (method === 'get')
        seen += (
          await viewer.request(
            'GET',
            path.replace(/\{(\w+)\}/g, (_, name) => values[name] ?? 'x'),
          )
        ).text;
    }
    expect(seen).toContain('Deploy shop?');
    for (const secret of [link.split('/').at(-1)!, other.token, TOKEN])
      expect(seen + server.output).not.toContain(secret);
    if (database !== 'sqlite') return;
    for (const file of ['catchflow.db', 'catchflow.db-wal']) {
      expect(readFileSync(join(server.dataDir, file)).includes(other.token)).toBe(false);
    }
  });
});
