import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { atEndOfFile } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { lastingPort } from '../support/ports';
import { startServer, type TestServer } from '../support/server';
import { callerOf, metricLines, untilPack, writePacksFile } from './configured-harness';
import { runPack } from './harness';

const DOCUMENT = `
openapi: 3.1.0
servers: [{ url: /v1 }]
components:
  securitySchemes:
    machine: { type: oauth2, flows: { clientCredentials: { tokenUrl: /token } } }
paths:
  /things/{name}:
    get:
      operationId: things/get
      summary: Get a thing
      parameters:
        - { name: name, in: path, schema: { type: string } }
        - { name: limit, in: query, description: How many. And more., schema: { type: integer } }
  /other:
    get: { operationId: other/get }
`;

let server: TestServer;
let file: ReturnType<typeof writePacksFile>;
let latePort: number;
let elsewhereCalls = 0;
const tokens = { issued: 0, valid: '', seconds: 3600 };
const authorizations: (string | undefined)[] = [];

async function answer(request: IncomingMessage, response: ServerResponse, elsewhere = '') {
  const { url = '', headers } = request;
  const send = (status: number, body: unknown, more = {}) =>
    response.writeHead(status, { 'content-type': 'application/json', ...more }).end(JSON.stringify(body));
  authorizations.push(headers.authorization);
  if (url === '/doc.yaml') return response.end(DOCUMENT);
  if (url === '/token') {
    const form = new URLSearchParams(await text(request));
    if (form.get('client_secret') !== 'the client secret') return send(401, { error: 'invalid_client' });
    tokens.valid = `token-${++tokens.issued}-for-${form.get('scope')}`;
    return send(200, { access_token: tokens.valid, expires_in: tokens.seconds });
  }
  if (url.endsWith('/guarded') && headers.authorization !== `Bearer ${tokens.valid}`) return send(401, {});
  if (url.endsWith('/busy')) return send(429, { why: 'slow down' }, { 'retry-after': '90' });
  if (url.endsWith('/moved')) return send(302, {}, { location: elsewhere });
  if (url.endsWith('/endless')) return response.write('x'.repeat(5000));
  return url.endsWith('/silent')
    ? undefined
    : send(200, { url, authorization: headers.authorization, key: headers['x-key'] });
}

beforeAll(async () => {
  const elsewhere = await serveOnLoopback((_, response) => response.end(String(++elsewhereCalls)));
  const { url } = await serveOnLoopback((request, response) => void answer(request, response, elsewhere.url));
  latePort = await lastingPort();
  const local = { type: 'openapi', document: 'docs/api.yaml', url };
  const oauth2 = { clientId: 'flows', clientSecret: { secret: 'CLIENT' }, scope: ['read', 'write'] };
  const packs = {
    Things: { ...local, auth: { bearer: { secret: 'TOKEN' } }, only: ['things/*'], maxOutput: '4KB' },
    Hasty: { ...local, timeout: '200ms', labels: { zone: 'eu' } },
    Machine: { type: 'openapi', document: `${url}/doc.yaml`, auth: { oauth2 } },
    Keyless: { ...local, auth: { header: { name: 'X-Key', value: { secret: 'KEY' } } } },
    Late: { type: 'openapi', document: `http://127.0.0.1:${latePort}/doc.yaml` },
    Wrong: { ...local, document: 'catchflow.packs.yaml' },
  };
  const secrets = { TOKEN: 'the-first-long-token', CLIENT: 'the client secret' };
  file = writePacksFile({ packs }, { secrets, files: { 'docs/api.yaml': DOCUMENT } });
  server = await startServer({ env: file.env });
});

const get = (pack: string, name: string, more = {}) =>
  callerOf(server.api, pack)('things/get', { name, ...more });
const fatal = (error: RegExp, more = {}) => ({
  event: 'FATAL',
  payload: { error: expect.stringMatching(error), ...more },
});

// It comes first, while the pauses between attempts are still short.
test('an API that is not there is down until it comes, and again when a command finds it gone', async () => {
  expect((await untilPack(server.api, 'Late', 'down')).reason).toContain('ECONNREFUSED');
  const late = createServer(
    (request, response) => void answer(request, response.setHeader('connection', 'close')),
  );
  atEndOfFile(() => late.close());
  late.listen(latePort, '127.0.0.1');
  expect((await get('Late', 'a')).event).toBe('Response');
  await once(late.close(), 'close');
  expect(await get('Late', 'a')).toMatchObject(fatal(/ECONNREFUSED.*Check that the API is running/));
  await untilPack(server.api, 'Late', 'down');
  late.listen(latePort, '127.0.0.1');
  await untilPack(server.api, 'Late', 'live');
});

test('it registers the chosen operations, with the schemas of their inputs', async () => {
  const properties = { name: { type: 'string' }, limit: { type: 'integer', description: 'How many.' } };
  expect((await untilPack(server.api, 'Things', 'live')).commands).toMatchObject([
    { name: 'things/get', events: ['Response'], input: { properties, required: ['name'] } },
  ]);
  const packs = async (...args: string[]) =>
    (await runCatchflow(['packs', ...args], { env: { CATCHFLOW_URL: server.url } })).stdout;
  expect(await packs('Things')).toMatch(/things\/get +Response +name, limit\?/);
  expect(await packs('Things', 'things/get')).toMatch(/Get a thing[^]*limit +integer +How many/);
  expect(await packs()).toMatch(/Wrong +down .*neither/);
});

test('a call carries the secret, which is masked where the API repeats it', async () => {
  expect(await get('Things', 'a b', { limit: '5' })).toMatchObject({
    event: 'Response',
    payload: {
      status: 200,
      body: { url: '/v1/things/a%20b?limit=5', authorization: 'Bearer [secret TOKEN]' },
    },
  });
  expect(authorizations.at(-1)).toBe('Bearer the-first-long-token');
});

test('a secret that is replaced counts from the next command on', async () => {
  file.setSecret('TOKEN', 'the-second-long-token');
  expect((await get('Things', 'a')).payload.body.authorization).toBe('Bearer [secret TOKEN]');
  expect(authorizations.at(-1)).toBe('Bearer the-second-long-token');
});

test.each([
  [
    'Things',
    'busy',
    fatal(/429 Too Many Requests/, { status: 429, body: { why: 'slow down' }, retryAfter: '1m30s' }),
  ],
  ['Things', 'endless', fatal(/larger than 4 KB.*maxOutput/)],
  ['Things', '..', fatal(/another endpoint/)],
  ['Hasty', 'silent', fatal(/timed out after 200ms/)],
])('%s gives FATAL for %s', async (pack, name, result) => {
  expect(await get(pack, name)).toMatchObject(result);
});

test('a redirect to another host is not followed', async () => {
  expect((await get('Things', 'moved')).payload.status).toBe(302);
  expect(elsewhereCalls).toBe(0);
});

test('an access token is shared, and renewed when it is refused or its time is up', async () => {
  const call = async () => (await get('Machine', 'guarded')).payload.body.authorization;
  expect([await call(), await call()]).toEqual(Array(2).fill('Bearer token-1-for-read write'));
  Object.assign(tokens, { valid: 'none', seconds: 0.001 });
  expect([await call(), await call()]).toEqual([2, 3].map((n) => `Bearer token-${n}-for-read write`));
  file.setSecret('CLIENT', 'a wrong client secret');
  expect(await get('Machine', 'guarded')).toMatchObject(fatal(/no access token: 401 invalid_client/));
});

test('a missing secret and a wrong document each get one message, and stop nothing else', async () => {
  expect((await untilPack(server.api, 'Keyless', 'down')).reason).toMatch(
    /secret KEY is not set.*CATCHFLOW_SECRET_KEY/,
  );
  expect((await untilPack(server.api, 'Wrong', 'down')).reason).toMatch(/neither "openapi.*Check "document"/);
  expect(await metricLines(server.api, 'catchflow_pack_up')).toContain('catchflow_pack_up{pack="Keyless"} 0');
  const waiting = get('Keyless', 'a');
  file.setSecret('KEY', 'the-key-at-long-last');
  expect((await waiting).payload.body.key).toBe('[secret KEY]');
  await untilPack(server.api, 'Keyless', 'live');
  for (const pack of ['Keyless', 'Wrong']) expect(server.output.split(`${pack}: It is down`)).toHaveLength(2);
});

test('a pack of the file runs as its own process, and rereads its token', async () => {
  const seen = new Set<string | undefined>();
  const gateway = await serveOnLoopback((request, response) => {
    seen.add(request.headers.authorization);
    const path = request.url!.replace(/wait=\d+/, 'wait=0');
    void fetch(server.url + path, { method: 'POST', body: request, duplex: 'half' }).then(async (forwarded) =>
      response.writeHead(forwarded.status).end(await forwarded.text()),
    );
  });
  file.setSecret('OWN', 'first\n');
  const flags = ['--labels', 'zone=us', '--token-file', `${file.env.CATCHFLOW_SECRETS_DIR}/OWN`];
  const pack = await runPack(['hasty', ...flags], { ...file.env, CATCHFLOW_URL: gateway.url });
  expect((await untilPack(server.api, 'Hasty.zone.us', 'live')).commands).toHaveLength(2);
  file.setSecret('OWN', 'second\n');
  await eventually(() => expect([...seen]).toEqual(['Bearer first', 'Bearer second']));
  pack.child.kill('SIGTERM');
  expect(await pack.exited).toBe(0);
});

test('the server stops cleanly, and has printed no secret', async () => {
  expect(await server.stop()).toBe(0);
  expect(server.output).not.toMatch(/long-token|client secret|long-last/);
});
