import { createHmac } from 'node:crypto';
import { parse } from 'yaml';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { bearer, send } from './send';

const TOKEN = 'dummy-token-0123456789';
const HOOK_SECRET = 'dummy-hook-secret';
const headers = bearer(TOKEN);
let server: TestServer;

beforeAll(async () => {
  server = await startServer({
    env: {
      CATCHFLOW_API_TOKEN: TOKEN,
      CATCHFLOW_PACKS: 'Console,Webhook',
      CATCHFLOW_WEBHOOK_SECRET_SIGNED: HOOK_SECRET,
      CATCHFLOW_LOG_LEVEL: 'debug',
    },
  });
});

test('of all routes in the OpenAPI document, only the health checks and the links to them are open', async () => {
  const { paths } = parse((await send(server.url, 'GET /v1/swagger', { headers })).text);
  const open: string[] = [];
  for (const [path, operations] of Object.entries<object>(paths)) {
    for (const method of Object.keys(operations)) {
      const line = `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, 'x')}`;
      if ((await send(server.url, line)).code !== 'missing-token') open.push(line);
      expect([line, (await send(server.url, line, { headers })).status]).not.toEqual([line, 401]);
    }
  }
  expect(open.sort()).toEqual(['GET /', 'GET /health', 'GET /ready', 'GET /v1']);
});

test("so are the console's pages and files", async () => {
  const page = await send(server.url, 'GET /console');
  const [asset] = /\/console\/assets\/[\w.-]+/.exec(page.text)!;
  for (const path of [asset, '/console/', '/console/runs/x']) {
    expect([path, (await send(server.url, `GET ${path}`)).status]).toEqual([path, 200]);
  }
});

test.each([
  'POST /console',
  'GET /consoles',
  'GET /swagger',
  'HEAD /v1/flows',
  'GET /no/such/route',
  'POST /health',
  'OPTIONS /v1/flows',
  'GET /v1/%66lows',
  'GET //v1/flows',
  'GET /v1/flows/',
  'GET /health/../v1/flows',
  'GET /v1/flows?/health',
  'GET /ready/x',
  'GET http://localhost/v1/flows',
])('%s needs the token', async (line) => {
  expect(await send(server.url, line)).toMatchObject({
    status: 401,
    headers: { 'www-authenticate': 'Bearer realm="token"' },
  });
});

test.each([TOKEN.slice(0, -1), `${TOKEN}0`, TOKEN.toUpperCase(), `${TOKEN} ${TOKEN}`, 'é'])(
  'the token %j is wrong',
  async (token) => {
    expect(await send(server.url, 'GET /v1/flows', { headers: bearer(token) })).toMatchObject({
      status: 401,
      code: 'invalid-token',
      headers: { 'www-authenticate': 'Bearer realm="token", error="invalid_token"' },
    });
  },
);

test.each([
  [`bearer ${TOKEN}`, 200],
  [`Basic ${TOKEN}`, 401],
  [TOKEN, 401],
])('Authorization: %s gets %d', async (authorization, status) => {
  expect((await send(server.url, 'GET /v1/flows', { headers: { authorization } })).status).toBe(status);
});

test('a refused request changes nothing', async () => {
  await send(server.url, 'POST /v1/flows', { body: 'name: refused' });
  expect((await send(server.url, 'GET /v1/flows/refused', { headers })).code).toBe('unknown-flow');
});

test('any Host is served, but a foreign page is refused even with the token', async () => {
  const host = 'flows.example';
  expect((await send(server.url, 'GET /v1/flows', { headers: { ...headers, host } })).status).toBe(200);
  const fromPage = { headers: { ...headers, origin: 'https://other.example' }, body: 'name: x' };
  expect((await send(server.url, 'POST /v1/flows', fromPage)).code).toBe('foreign-origin');
});

test('a signed hook needs no token, and the packs inside the server act on it without one', async () => {
  const flow = `
    name: hooked
    steps:
      - event: { packName: Webhook, name: signed }
        command: { packName: Console, name: Print, input: { message: "got {{ Event.Payload.body }}" } }`;
  expect((await send(server.url, 'POST /v1/flows', { headers, body: flow })).status).toBe(201);
  const body = 'a push';
  const signature = `sha256=${createHmac('sha256', HOOK_SECRET).update(body).digest('hex')}`;
  const signed = { body, headers: { 'content-type': 'text/plain', 'x-hub-signature-256': signature } };

  expect((await send(server.url, 'POST /v1/hooks/signed', { body })).code).toBe('bad-signature');
  expect((await send(server.url, 'POST /v1/hooks/other', signed)).code).toBe('missing-token');
  expect((await send(server.url, 'POST /v1/hooks/other', { body, headers })).status).toBe(202);
  expect((await send(server.url, 'POST /v1/hooks/signed', signed)).status).toBe(202);
  await eventually(() => expect(server.output).toContain('[Console] got a push\n'));
});

test('refusals are logged, and no token is', () => {
  expect(server.output).toContain('"code":"invalid-token"');
  expect(server.output.toLowerCase()).not.toContain(TOKEN.slice(0, -1));
});
