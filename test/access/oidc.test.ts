import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { type JWTPayload, SignJWT, UnsecuredJWT } from 'jose';
import { Issuer } from '../../src/gateway/access/issuer';
import { createLogger } from '../../src/logging';
import { operationsOf, requestsTo } from '../gateway/generated-requests';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { CLIENT_ID, createKey, startIssuer } from './issuer';
import { bearer, send } from './send';

const POLICY = `
- path: /health
- path: /v1/swagger
- path: /v1/*
  claims: { groups: [dev] }
- path: /v1/datastore/*
- path: /v1/datastore/private
  claims: { groups: [dev] }
- path: /v1/packs/:pack/*
  methods: [POST]
  claims:
    sub:
    - :pack
`;

let issuer: Awaited<ReturnType<typeof startIssuer>>;
let server: TestServer;

const now = () => Math.floor(Date.now() / 1000);
const ask = (token: string, line = 'GET /v1/flows') => send(server.url, line, { headers: bearer(token) });

beforeAll(async () => {
  issuer = await startIssuer();
  issuer.state.isUp = false;
  const policy = join(tempDir(), 'policy.yaml');
  writeFileSync(policy, POLICY);
  server = await startServer({
    env: {
      FLYTE_AUTH_POLICY_PATH: policy,
      FLYTE_OIDC_ISSUER_URL: `${issuer.url}/`,
      FLYTE_OIDC_ISSUER_CLIENT_ID: CLIENT_ID,
    },
  });
});

test('the server starts while the issuer is down, and admits tokens once it is up', async () => {
  const token = await issuer.sign();
  expect(await ask(token)).toMatchObject({
    status: 503,
    code: 'issuer-unavailable',
    headers: { 'retry-after': '2' },
  });
  expect(server.output).toContain('Cannot get the keys of the issuer');
  issuer.state.isUp = true;
  expect((await ask(token)).status).toBe(200);
});

test('the Console pack registered without a token', async () => {
  expect((await ask(await issuer.sign(), 'GET /v1/packs/Console')).status).toBe(200);
});

test.each([
  ['GET /health', undefined],
  ['GET /ready', undefined],
  ['GET /console/runs', undefined],
  ['GET /metrics', 'not-allowed'],
  ['GET /v1/datastore/public', 'unknown-item'],
  ['GET /v1/datastore/a/b', 'unknown-route'],
  ['GET /v1/runs', 'missing-token'],
  ['GET /v1', 'not-allowed'],
  ['GET /swagger', 'not-allowed'],
])('%s without a token: %s', async (line, code) => {
  const answer = await send(server.url, line);
  expect(answer.code).toBe(code);
  if (answer.status === 401) expect(answer.headers['www-authenticate']).toBe('Bearer realm="token"');
});

test('no spelling of a closed path gives its content', async () => {
  const headers = bearer(await issuer.sign());
  await send(server.url, 'PUT /v1/datastore/private', { headers, body: 'the content' });
  const served = [
    '/v1/datastore/private',
    '/v1/datastore/%70rivate',
    '/v1/%64atastore/privat%65?x',
    '/v1/datastore/private#x',
    'http://localhost/v1/datastore/private',
  ];
  const notServed = [
    '/v1/datastore/private/',
    '/v1/datastore//private',
    '//v1/datastore/private',
    '/v1/datastore/x/../private',
    '/v1/datastore/%2570rivate',
    '/v1/datastore%2Fprivate',
    '/v1/datastore/private;x',
    '/v1/datastore/private%00',
    '/V1/datastore/private',
  ];
  for (const path of [...served, ...notServed]) {
    const gives = async (sent = {}) => (await send(server.url, `GET ${path}`, sent)).text === 'the content';
    expect([path, await gives(), await gives({ headers })]).toEqual([path, false, served.includes(path)]);
  }
});

test('a claim can be tied to a segment of the path', async () => {
  const token = await issuer.sign({ sub: 'Team A/B', groups: [] });
  expect((await ask(token, 'POST /v1/packs/Team%20A%2FB/actions/take')).code).toBe('unknown-pack');
  expect((await ask(token, 'POST /v1/packs/Console/actions/take')).code).toBe('not-allowed');
  expect((await ask(token)).code).toBe('not-allowed');
});

describe('a token', () => {
  test.each<[string, () => JWTPayload]>([
    ['for several audiences', () => ({ aud: ['other', CLIENT_ID] })],
    ['from a clock that is a little ahead', () => ({ nbf: now() + 20 })],
  ])('%s is valid', async (_, claims) => {
    expect((await ask(await issuer.sign(claims()))).status).toBe(200);
  });

  test.each<[string, () => string | Promise<string>]>([
    ['that has just expired', () => issuer.sign({ exp: now() - 1 })],
    ['that never expires', () => issuer.sign({ exp: undefined })],
    ['that is not valid yet', () => issuer.sign({ nbf: now() + 600 })],
    ['for another audience', () => issuer.sign({ aud: 'other' })],
    ['of another issuer', () => issuer.sign({ iss: 'other' })],
    ['under a wrong key with a known id', async () => issuer.sign({}, await createKey('first', 'RS256'))],
    ['under an unknown key', async () => issuer.sign({}, await createKey('unknown'))],
    ['that is unsigned', () => new UnsecuredJWT(issuer.claims()).encode()],
    [
      'with the public key as its shared secret',
      () =>
        new SignJWT(issuer.claims())
          .setProtectedHeader({ alg: 'HS256', kid: 'first' })
          .sign(Uint8Array.from(Buffer.from(JSON.stringify(issuer.state.keys[0]!.jwk)))),
    ],
    ['that is no JWT', () => 'a.b.c'],
  ])('%s is invalid', async (_, token) => {
    expect(await ask(await token())).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Bearer realm="token", error="invalid_token"' },
    });
  });

  test('that was admitted before still expires', async () => {
    const token = await eventually(async () => {
      const brief = await issuer.sign({ exp: now() + 2 });
      expect((await ask(brief)).status).toBe(200);
      return brief;
    });
    await eventually(async () => expect((await ask(token)).code).toBe('invalid-token'));
  });
});

describe("the issuer's keys", () => {
  test('a new one counts at once, and a withdrawn one no longer', async () => {
    const old = await issuer.sign();
    expect((await ask(old)).status).toBe(200);
    issuer.state.keys = [await createKey('second')];
    expect((await ask(await issuer.sign())).status).toBe(200);
    expect((await ask(old)).code).toBe('invalid-token');
  });

  test('they need no ids', async () => {
    issuer.state.keys = [await createKey(undefined), await createKey(undefined)];
    expect((await ask(await issuer.sign({}, issuer.state.keys[1]))).status).toBe(200);
    expect((await ask(await issuer.sign({}, await createKey(undefined)))).code).toBe('invalid-token');
  });

  test('they stay in use while it is down', async () => {
    issuer.state.isUp = false;
    expect((await ask(await issuer.sign({}, await createKey('unknown')))).status).toBe(503);
    expect((await ask(await issuer.sign({ sub: 'new' }))).status).toBe(200);
    issuer.state.isUp = true;
  });

  test('tokens that name an unknown one share a fetch', async () => {
    const own = await startIssuer();
    const token = await own.sign({}, await createKey('unknown'));
    // Its first fetch begins here, and is still under way when the tokens come.
    const verifier = new Issuer({ url: own.url, clientId: CLIENT_ID }, createLogger({ logLevel: 'silent' }));
    const verdicts = await Promise.all(Array.from({ length: 20 }, () => verifier.verify(token)));
    expect(verdicts).toEqual(Array(20).fill(expect.objectContaining({ code: 'invalid-token' })));
    expect(own.state.fetches).toBe(1);
  });

  test('they are not taken from an issuer that goes by another name', async () => {
    let log = '';
    const logger = createLogger({ logLevel: 'warn' }, { write: (line) => (log += line) });
    const verifier = new Issuer({ url: `${issuer.url}/tenant`, clientId: CLIENT_ID }, logger);
    expect(await verifier.verify(await issuer.sign())).toMatchObject({ status: 503 });
    expect(log).toContain(`it calls itself ${issuer.url}/, not ${issuer.url}/tenant`);
  });
});

test('generated requests with odd credentials get no server error', async () => {
  const token = await issuer.sign();
  const part = fc.json().map((json) => Buffer.from(json).toString('base64url'));
  const odd = fc.stringMatching(/^[!-~]{0,20}$/);
  const credentials = fc.record(
    {
      authorization: fc.oneof(
        { arbitrary: fc.constant(`Bearer ${token}`), weight: 3 },
        fc.tuple(part, part, part).map((parts) => `Bearer ${parts.join('.')}`),
        odd,
      ),
      origin: fc.oneof(fc.constant(server.url), odd),
    },
    { requiredKeys: ['authorization'] },
  );
  const statuses = new Set<number>();
  for (const { path, method, operation } of await operationsOf(server.api)) {
    const isAnswered = fc.asyncProperty(requestsTo(path, operation), credentials, async (request, more) => {
      const body = method === 'get' ? undefined : request.body;
      const headers = { ...request.headers, ...more };
      const response = await fetch(server.url + request.url, { method, headers, body });
      await response.arrayBuffer();
      statuses.add(response.status);
      if (response.status >= 500) throw new Error(`${method} ${request.url} failed:\n${server.output}`);
    });
    await fc.assert(isAnswered, { seed: path.length, numRuns: 15, endOnFailure: true });
  }
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 401, 403, 404]));
});

test('a token for another audience is refused with both audiences', async () => {
  const { status, text } = await ask(await issuer.sign({ aud: ['account', 'api'] }, issuer.state.keys[0]));
  expect(status).toBe(401);
  expect(JSON.parse(text).detail).toContain('is ["account","api"], and must be or include "catchflow"');
});
