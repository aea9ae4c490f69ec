import { createHmac } from 'node:crypto';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { serveOnLoopback } from '../support/loopback';
import { startServer, type TestServer } from '../support/server';
import { send } from './send';

// The names here only ever stand in headers. Every request goes to the test's own server.

const HOOK_SECRET = 'dummy-hook-secret';
let server: TestServer;

beforeAll(async () => {
  server = await startServer({
    ready: false,
    env: {
      CATCHFLOW_ALLOWED_HOSTS: 'flows.example, *.tunnel.example, localhost:3000',
      CATCHFLOW_PACKS: 'Webhook',
      CATCHFLOW_WEBHOOK_SECRET_SIGNED: HOOK_SECRET,
    },
  });
});

describe('Host', () => {
  const get = (host: string, more = {}) => send(server.url, 'GET /v1/flows', { headers: { host, ...more } });

  test.each([
    'localhost',
    'LOCALHOST:8080',
    'app.localhost:1',
    '127.0.0.1:9',
    '[::1]:8080',
    'flows.example:8443',
    'a.tunnel.example',
  ])('%s is ours', async (host) => {
    expect((await get(host)).status).toBe(200);
  });

  test.each([
    'other.example',
    'localhost.other.example',
    '127.0.0.1.other.example',
    'notlocalhost',
    'sub.flows.example',
    'mytunnel.example',
    '[',
  ])('%s is not', async (host) => {
    expect(await get(host)).toMatchObject({
      status: 403,
      code: 'foreign-host',
      text: expect.stringContaining('CATCHFLOW_ALLOWED_HOSTS'),
    });
  });

  test('a header that a page can set does not vouch for it', async () => {
    expect((await get('other.example', { 'x-forwarded-host': 'localhost' })).code).toBe('foreign-host');
  });

  test('a signed hook may come through any tunnel, and an unsigned one may not', async () => {
    const signature = `sha256=${createHmac('sha256', HOOK_SECRET).update('{}').digest('hex')}`;
    const delivery = { body: '{}', headers: { host: 'other.example', 'x-hub-signature-256': signature } };
    expect((await send(server.url, 'POST /v1/hooks/signed', delivery)).status).toBe(202);
    expect((await send(server.url, 'POST /v1/hooks/other', delivery)).code).toBe('foreign-host');
  });
});

describe('Origin', () => {
  const post = (headers: Record<string, string>) =>
    send(server.url, 'POST /v1/flows', { body: 'name: x', headers: { host: 'localhost:8080', ...headers } });

  test.each<Record<string, string>>([
    {},
    { origin: 'http://localhost:8080' },
    { origin: 'http://localhost:3000' },
    { origin: 'https://flows.example' },
    { origin: 'https://proxy.example', 'x-forwarded-host': 'proxy.example' },
    { origin: 'https://proxy.example', 'sec-fetch-site': 'same-origin' },
  ])('%j may post', async (headers) => {
    expect((await post(headers)).status).toBe(201);
  });

  test.each<Record<string, string>>([
    { origin: 'https://other.example' },
    { origin: 'http://localhost:3001', 'sec-fetch-site': 'same-site' },
    { origin: 'http://localhost:8080.other.example' },
    { origin: 'null' },
    { origin: '' },
  ])('%j may not', async (headers) => {
    expect(await post(headers)).toMatchObject({ status: 403, code: 'foreign-origin' });
  });

  test.each([
    ['PUT /v1/datastore/x', 403],
    ['DELETE /v1/flows/x', 403],
    ['POST /v1/hooks/other', 403],
    ['GET /v1/flows', 200],
    ['OPTIONS /v1/flows', 405],
  ])('%s from a foreign page gets %d, and no leave to read it', async (line, status) => {
    const answer = await send(server.url, line, { headers: { origin: 'https://other.example' } });
    expect(answer.status).toBe(status);
    expect(answer.headers['access-control-allow-origin']).toBeUndefined();
  });
});

describeWithBrowser('in a browser', () => {
  test('only our own page can post, and a stored item runs nowhere', async () => {
    const page = await (await launchBrowser()).newPage();
    const upload = (name: string) =>
      `fetch("${server.url}/v1/flows", { method: "POST", mode: "no-cors", body: "name: ${name}" }).then(() => 1)`;
    const statusOf = async (name: string) => (await send(server.url, `GET /v1/flows/${name}`)).status;
    const store = (key: string, type: string, body: string) =>
      server.api.expectStatus([201], 'PUT', `/v1/datastore/${key}`, body, { 'content-type': type });

    await page.goto(`${server.url}/v1`);
    await page.evaluate(upload('ours'));
    expect(await statusOf('ours')).toBe(200);

    const html = '<title>inert</title><script>document.title = "ran"</script>';
    await store('page', 'text/html', html);
    await page.goto(`${server.url}/v1/datastore/page`);
    expect(await page.title()).toBe('inert');

    await store('script', 'text/javascript', 'document.title = "read an item"');
    const other = await serveOnLoopback((_, response) =>
      response
        .setHeader('content-type', 'text/html')
        .end(`${html}<script src="${server.url}/v1/datastore/script"></script>`),
    );
    await page.goto(other.url);
    expect(await page.title()).toBe('ran');
    await page.evaluate(upload('theirs'));
    expect(await statusOf('theirs')).toBe(404);
  });
});
