import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { checkAllowed } from '../../src/packs/http/allow-list';
import { readSettings } from '../../src/settings';
import { Pack } from '../support/api';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { startServer, type TestServer } from '../support/server';
import { callerOf } from './configured-harness';
import { commander, eventsOf, exampleFlow, untilResults } from './harness';

type Site = Awaited<ReturnType<typeof serveOnLoopback>>;

let server: TestServer;
let site: Site;
let neighbour: Site;
let unlisted: Site;
let request: Awaited<ReturnType<typeof commander>>;
let unlistedCalls = 0;
let health: number | 'hang up' = 200;

async function answer(incoming: IncomingMessage, response: ServerResponse) {
  const { pathname, searchParams } = new URL(incoming.url!, 'http://site');
  const body = await text(incoming);
  const send = (status: number, type: string, content: string | Buffer, headers = {}) =>
    response.writeHead(status, { 'content-type': type, ...headers }).end(content);
  const routes: Record<string, () => unknown> = {
    '/echo': () =>
      send(
        200,
        'application/json',
        JSON.stringify({ method: incoming.method, headers: incoming.headers, body }),
      ),
    '/mirror': () => send(200, 'application/json', body),
    '/missing': () => send(404, 'text/plain', 'Not here', { 'x-reason': 'moved' }),
    '/broken': () => send(502, 'application/json', '<html>'),
    '/busy': () =>
      send(503, 'application/json', '{"busy": true}', {
        date: 'Thu, 01 Jan 2026 10:00:00 GMT',
        'retry-after': searchParams.get('after'),
      }),
    '/query': () => send(200, 'text/plain', incoming.url!),
    '/bytes': () => send(200, 'image/png', Buffer.from([0x89, 0x50])),
    '/redirect': () =>
      send(Number(searchParams.get('status')), 'text/plain', '', { location: searchParams.get('to') }),
    '/loop': () => send(302, 'text/plain', '', { location: '/loop' }),
    '/silent': () => undefined,
    '/unfinished': () => response.write('begun'),
    '/size': () => send(200, 'text/plain', 'x'.repeat(Number(searchParams.get('bytes')))),
    '/endless': () => response.write('x'.repeat(5000)),
    '/packed': () => send(200, 'text/plain', gzipSync('x'.repeat(100_000)), { 'content-encoding': 'gzip' }),
    '/health': () => (health === 'hang up' ? response.destroy() : send(health, 'text/plain', '')),
  };
  routes[pathname]!();
}

beforeAll(async () => {
  site = await serveOnLoopback((...exchange) => void answer(...exchange));
  neighbour = await serveOnLoopback((...exchange) => void answer(...exchange));
  unlisted = await serveOnLoopback((_, response) => response.end(String(++unlistedCalls)));
  server = await startServer({
    env: {
      CATCHFLOW_PACKS: 'Console,Http',
      CATCHFLOW_HTTP_ALLOW_LIST: `127.0.0.1:${site.port}, 127.0.0.1:${neighbour.port}`,
      CATCHFLOW_HTTP_MAX_RESPONSE_SIZE: '4KB',
    },
  });
  request = await commander(server.api, 'Http', 'Request');
});

const redirect = (status: number, to: string) =>
  `${site.url}/redirect?${new URLSearchParams({ status: String(status), to })}`;
const fatal = (message: RegExp) => ({ event: 'FATAL', payload: expect.stringMatching(message) });

test('it sends the method, headers and body', async () => {
  const { event, payload } = await request({
    method: 'put',
    url: `${site.url}/echo`,
    headers: { 'X-Count': 3 },
    body: 'Grüße',
  });
  expect(event).toBe('Response');
  expect(payload).toMatchObject({
    status: 200,
    body: { method: 'PUT', headers: { 'x-count': '3' }, body: 'Grüße' },
  });
});

test('JSON keeps its order and every digit, there and back', async () => {
  const body = '{"b":12345678901234567890,"2":0.5,"1":null}';
  expect((await request(`{"url": "${site.url}/mirror", "body": ${body}}`)).json).toContain(`"body":${body}`);
});

test.each([
  ['/missing', { status: 404, headers: { 'x-reason': 'moved' }, body: 'Not here' }],
  ['/broken', { status: 502, body: '<html>' }],
  ['/bytes', { status: 200, body: 'iVA=', bodyEncoding: 'base64' }],
  ['/size?bytes=4096', { body: 'x'.repeat(4096) }],
])('%s is a Response', async (path, payload) => {
  expect(await request({ url: site.url + path })).toMatchObject({ event: 'Response', payload });
});

test('a host that is not listed is not called, directly or through a redirect', async () => {
  const refusal = fatal(new RegExp(`127.0.0.1:${unlisted.port}, which is not .* CATCHFLOW_HTTP_ALLOW_LIST`));
  expect(await request({ url: unlisted.url })).toMatchObject(refusal);
  expect(await request({ url: redirect(302, redirect(307, unlisted.url)) })).toMatchObject(refusal);
  expect(unlistedCalls).toBe(0);
});

test.each([
  ['', 'https://example.com', false],
  ['Example.COM', 'https://EXAMPLE.com:8443/a', true],
  ['example.com', 'https://example.com.test', false],
  ['example.com', 'https://api.example.com', false],
  ['*.example.com', 'https://a.b.example.com', true],
  ['*.example.com', 'https://example.com', false],
  ['*.example.com', 'https://notexample.com', false],
  ['example.com:443', 'https://example.com', true],
  ['example.com:443', 'http://example.com', false],
  ['bücher.example', 'https://xn--bcher-kva.example', true],
  ['[::1]:3000', 'http://[0:0::1]:3000', true],
])('the list %j and %s: %s', (list, url, allowed) => {
  const check = () =>
    checkAllowed(new URL(url), readSettings({ CATCHFLOW_HTTP_ALLOW_LIST: list }).httpAllowList ?? [], 'It');
  if (allowed) expect(check).not.toThrow();
  else expect(check).toThrow('not on the allow-list');
});

test.each([
  [302, 'GET', ''],
  [303, 'GET', ''],
  [307, 'POST', 'data'],
])('a %i turns a POST into a %s, with its headers', async (status, method, body) => {
  const { payload } = await request({
    url: redirect(status, '/echo'),
    headers: { authorization: 'a' },
    body: 'data',
  });
  expect(payload.body).toMatchObject({ method, body, headers: { authorization: 'a' } });
});

test('credentials do not follow a redirect to another origin', async () => {
  const headers = { authorization: 'hush', 'x-api-key': 'hush' };
  const { payload, json } = await request({ url: redirect(302, `${neighbour.url}/echo`), headers });
  expect(payload.body.headers.host).toBe(`127.0.0.1:${neighbour.port}`);
  expect(json).not.toContain('hush');
});

test.each<[string, () => object, RegExp]>([
  ['a loop of redirects', () => ({ url: `${site.url}/loop` }), /more than 10 times/],
  [
    'a redirect out of HTTP',
    () => ({ url: redirect(302, 'data:,hello') }),
    /A redirect must begin with http/,
  ],
  ['no answer', () => ({ url: `${site.url}/silent`, timeout: 100 }), /timed out after 100ms/],
  [
    'a body that never ends',
    () => ({ url: `${site.url}/unfinished`, timeout: '0.3s' }),
    /timed out after 300ms/,
  ],
  ['a byte too many', () => ({ url: `${site.url}/size?bytes=4097` }), /larger than 4096 bytes/],
  ['too much, and more to come', () => ({ url: `${site.url}/endless` }), /CATCHFLOW_HTTP_MAX_RESPONSE_SIZE/],
  ['too much once unpacked', () => ({ url: `${site.url}/packed` }), /larger than/],
  ['half a URL', () => ({ url: '/echo' }), /input.url: it must be a whole URL/],
  ['a misspelt key', () => ({ url: site.url, header: {} }), /"header"/],
  ['a word as timeout', () => ({ url: site.url, timeout: 'soon' }), /input.timeout: .*milliseconds/],
  ['a GET with a body', () => ({ method: 'GET', url: site.url, body: 'x' }), /cannot have a body/],
  [
    'a line break in a header',
    () => ({ url: site.url, headers: { a: 'hush\nb' } }),
    /^The header "a"(?!.*hush)/s,
  ],
  [
    'a password in the URL',
    () => ({ url: site.url.replace('//', '//a:hush@') }),
    /^(?!.*hush).*Authorization/,
  ],
])('%s is FATAL', async (_, input, message) => {
  expect(await request(input())).toMatchObject(fatal(message));
});

describe('the commands that are named after a method', () => {
  const call = (name: string, input: object) => callerOf(server.api, 'Http')(name, input);
  const echo = async (name: string, input: object) =>
    (await call(name, { url: `${site.url}/echo`, ...input })).payload.body;

  test.each(['Get', 'Post', 'Put', 'Patch', 'Delete'])(
    '%s sends its method, and fails on a 404',
    async (name) => {
      expect((await echo(name, {})).method).toBe(name.toUpperCase());
      expect(await call(name, { url: `${site.url}/missing?key=hush` })).toMatchObject({
        event: 'FATAL',
        payload: {
          error: `127.0.0.1:${site.port} answered the ${name.toUpperCase()} with 404 Not Found.`,
          status: 404,
          headers: { 'x-reason': 'moved' },
          body: 'Not here',
        },
      });
    },
  );

  test.each([
    ['120', '2m'],
    ['Thu, 01 Jan 2026 10:00:30 GMT', '30s'],
    ['soon', undefined],
  ])('Retry-After: %s', async (after, duration) => {
    expect((await call('Get', { url: `${site.url}/busy`, query: { after } })).payload.retryAfter).toBe(
      duration,
    );
  });

  test('any other failure has the same shape', async () => {
    for (const input of [{ url: unlisted.url }, { uri: site.url }]) {
      expect(await call('Get', input)).toMatchObject({
        event: 'FATAL',
        payload: { error: expect.any(String) },
      });
    }
  });

  test('a query is encoded, and added to that of the URL', async () => {
    const query = { q: 'a b&c', n: [1, 2], none: null };
    expect((await call('Get', { url: `${site.url}/query?x=a,b`, query })).payload.body).toBe(
      '/query?x=a,b&q=a%20b%26c&n=1&n=2',
    );
  });

  test.each(['Post', 'Request'])('%s sends a form, and a map under the type of one', async (name) => {
    const type = { 'content-type': 'application/x-www-form-urlencoded' };
    const fields = { to: '+1 555', paid: true, card: { cvc: 7 } };
    for (const input of [{ form: fields }, { body: fields, headers: type }]) {
      expect(await echo(name, input)).toMatchObject({
        headers: type,
        body: 'to=%2B1+555&paid=true&card%5Bcvc%5D=7',
      });
    }
  });

  test('a number will do for a password or a token', async () => {
    const sent = async (auth: object) => (await echo('Get', { auth })).headers.authorization;
    expect(await sent({ basic: { user: 'zoë', password: 1234 } })).toBe(
      `Basic ${Buffer.from('zoë:1234').toString('base64')}`,
    );
    expect(await sent({ bearer: 42 })).toBe('Bearer 42');
  });

  test('a POST that was accepted does not fail over where it is redirected to', async () => {
    const post = (name: string, status: number, to: string) =>
      call(name, { url: redirect(status, to), body: 'order' });
    const redirected = (status: number) => ({ event: 'Response', payload: { status } });
    expect(await post('Post', 303, unlisted.url)).toMatchObject(redirected(303));
    expect(await post('Post', 302, '/missing')).toMatchObject(redirected(302));
    expect(await post('Request', 302, unlisted.url)).toMatchObject(redirected(302));
    expect(await post('Request', 302, '/missing')).toMatchObject(redirected(404));
    expect((await post('Post', 307, unlisted.url)).event).toBe('FATAL');
    expect(unlistedCalls).toBe(0);
  });
});

test('flows/health-check.yaml alerts once for an outage, and says when it is over', async () => {
  const { api } = server;
  await api.request('POST', '/v1/packs', { name: 'Ticker', events: [{ name: 'Tick' }] });
  const ticker = new Pack(api, 'Ticker');
  const uploaded = await api.uploadFlow(
    exampleFlow('health-check').replaceAll('http://localhost:3000', site.url),
  );
  expect(uploaded.warnings).toEqual([]);
  async function tickWhile(state: typeof health) {
    health = state;
    const checks = (await eventsOf(api, 'Http')).length;
    await ticker.send('Tick');
    await eventually(async () => expect(await eventsOf(api, 'Http')).toHaveLength(checks + 1));
  }

  await tickWhile(200);
  await untilResults(api, 'health-check', ['healthy']);
  for (const state of [503, 'hang up', 500, 200] as const) await tickWhile(state);
  await untilResults(api, 'health-check', ['healthy', 'recovered']);
  expect((await eventsOf(api, 'Console')).map(({ payload }: { payload: object }) => payload)).toEqual([
    { message: `${site.url}/health is down. It answers 503.` },
    { message: `${site.url}/health is up again.` },
  ]);
});

test("the setting caps an input's timeout", async () => {
  await server.restart({ env: { CATCHFLOW_HTTP_TIMEOUT: '100ms' } });
  expect(await request({ url: `${site.url}/silent`, timeout: '1h' })).toMatchObject(
    fatal(/100ms, which is CATCHFLOW_HTTP_TIMEOUT/),
  );
});
