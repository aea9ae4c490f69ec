import { createHmac, randomUUID } from 'node:crypto';
import examples from '@octokit/webhooks-examples';
import { CloudEvent, HTTP } from 'cloudevents';
import { Webhook } from 'standardwebhooks';
import { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { eventsOf, exampleFlow, runPack, untilResults } from './harness';

const GITHUB_SECRET = "It's a Secret to Everybody";
const STANDARD_SECRET = `whsec_${Buffer.from('a key of at least 24 bytes').toString('base64')}`;
const SECRETS = {
  CATCHFLOW_WEBHOOK_SECRET_GITHUB: GITHUB_SECRET,
  CATCHFLOW_WEBHOOK_SECRET_MY_BILLING: STANDARD_SECRET,
};
const FORM = 'application/x-www-form-urlencoded';

let server: TestServer;
let api: Api;

beforeAll(async () => {
  server = await startServer({ env: { CATCHFLOW_PACKS: 'console, WEBHOOK', ...SECRETS } });
  ({ api } = server);
});

const sign = (body: string, secret = GITHUB_SECRET) =>
  `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;

function fromGitHub(event: string, payload: unknown, { form = false, id = randomUUID(), to = api } = {}) {
  const json = JSON.stringify(payload, null, 2);
  const body = form ? new URLSearchParams({ payload: json }).toString() : json;
  return to.expectStatus([202], 'POST', '/v1/hooks/github', body, {
    'content-type': form ? FORM : 'application/json',
    'x-github-event': event,
    'x-github-delivery': id,
    'x-hub-signature-256': sign(body),
  });
}

function standardHeaders(id: string, body: string, time = new Date()) {
  return {
    'content-type': 'application/json',
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(time.getTime() / 1000)),
    'webhook-signature': new Webhook(STANDARD_SECRET).sign(id, time, body),
  };
}

const stored = ({ json }: { json: { id: string } }) => api.get(`/v1/events/${json.id}`);
const deliver = (path: string, body: unknown, headers = {}) =>
  api.expectStatus([202], 'POST', `/v1/hooks/${path}`, body, headers);
const latestEvent = async () => (await api.get('/v1/events?packName=Webhook&limit=1')).events[0]?.id;

describe("GitHub's deliveries", () => {
  test.each([false, true])(
    'one real payload of every event arrives whole (form-encoded: %s)',
    async (form) => {
      expect(examples.length).toBeGreaterThan(50);
      for (const {
        name,
        examples: [payload],
      } of examples) {
        expect(await stored(await fromGitHub(name, payload, { form }))).toEqual(
          expect.objectContaining({
            event: 'github',
            payload: {
              body: payload,
              headers: expect.objectContaining({ 'x-github-event': name }),
              query: {},
            },
          }),
        );
      }
    },
  );

  test("the test vector in GitHub's documentation verifies", async () => {
    const signature = 'sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17';
    const { payload } = await stored(
      await deliver('github', 'Hello, World!', { 'x-hub-signature-256': signature }),
    );
    expect(payload.body).toBe('Hello, World!');
  });

  test('a redelivery starts no second run', async () => {
    await api.uploadFlow({
      name: 'count',
      trigger: { packName: 'Webhook', name: 'github' },
      do: [{ trace: 'seen' }],
    });
    const first = await fromGitHub('ping', {}, { id: 'same' });
    expect((await fromGitHub('ping', {}, { id: 'same', form: true })).json).toEqual(first.json);
    expect(await api.listRuns({ flow: 'count' })).toHaveLength(1);
    expect((await deliver('other', {}, { 'x-github-delivery': 'same' })).json).not.toEqual(first.json);
    await api.request('DELETE', '/v1/flows/count');
  });
});

test('a Standard Webhooks delivery verifies beside an old signature, and counts once', async () => {
  const headers = standardHeaders('msg_1', '{"paid": true}');
  headers['webhook-signature'] = `v1,b2xk ${headers['webhook-signature']}`;
  const first = await deliver('my-billing', '{"paid": true}', headers);
  expect(await stored(first)).toMatchObject({ event: 'my-billing', payload: { body: { paid: true } } });
  expect((await deliver('my-billing', '{"paid": true}', headers)).json).toEqual(first.json);
});

test.each<[string, string, () => Record<string, string>, RegExp]>([
  ['no signature', 'github', () => ({}), /only signed/],
  ['no signature, to the name in other letters', 'GitHub', () => ({}), /only signed/],
  ['another secret', 'github', () => ({ 'x-hub-signature-256': sign('{}', 'other') }), /SECRET_GITHUB/],
  ['the signature of another body', 'github', () => ({ 'x-hub-signature-256': sign('{ }') }), /wrong/],
  ['half a signature', 'github', () => ({ 'x-hub-signature-256': sign('{}').slice(0, 30) }), /wrong/],
  ['another id', 'my-billing', () => ({ ...standardHeaders('a', '{}'), 'webhook-id': 'b' }), /wrong/],
  [
    'an old timestamp',
    'my-billing',
    () => standardHeaders('a', '{}', new Date(Date.now() - 600_000)),
    /clocks/,
  ],
  [
    'a word as timestamp',
    'my-billing',
    () => ({ ...standardHeaders('a', '{}'), 'webhook-timestamp': 'now' }),
    /clocks/,
  ],
])('%s gets 401, and nothing is stored', async (_, hook, headers, detail) => {
  const before = await latestEvent();
  const { json } = await api.expectStatus([401], 'POST', `/v1/hooks/${hook}`, '{}', headers());
  expect(json).toMatchObject({ code: 'bad-signature', detail: expect.stringMatching(detail) });
  expect(await latestEvent()).toBe(before);
});

describe('CloudEvents', () => {
  const event = (id: string, more: object = {}) =>
    new CloudEvent({ id, source: '/shop', type: 'order.placed', tenant: 'eu', data: { order: 7 }, ...more });
  const post = ({ body, headers }: ReturnType<typeof HTTP.binary>) => deliver('orders', body, headers);

  test.each(['binary', 'structured'] as const)('%s mode gives the data and attributes', async (mode) => {
    expect((await stored(await post(HTTP[mode](event(mode))))).payload).toMatchObject({
      body: { order: 7 },
      headers: { 'ce-id': mode, 'ce-source': '/shop', 'ce-type': 'order.placed', 'ce-tenant': 'eu' },
    });
    const bytes = { data: new Uint8Array([0xff, 0x00]), datacontenttype: 'application/octet-stream' };
    expect((await stored(await post(HTTP[mode](event(`${mode}-bytes`, bytes))))).payload).toMatchObject({
      body: '/wA=',
      bodyEncoding: 'base64',
    });
  });

  test('source and id together name an event, in either mode', async () => {
    const { json } = await post(HTTP.binary(event('1')));
    expect((await post(HTTP.structured(event('1')))).json).toEqual(json);
    expect((await post(HTTP.binary(event('1', { source: '/till' })))).json).not.toEqual(json);
  });
});

describe('bodies', () => {
  test('JSON keeps its order and every digit', async () => {
    const body = '{"b":12345678901234567890,"2":1.10,"1":"x"}';
    const { json } = await deliver('open', body, { 'content-type': 'application/json' });
    expect((await api.request('GET', `/v1/events/${json.id}`)).text).toContain(`"body":${body}`);
  });

  test.each<[string, string | Buffer, unknown]>([
    [FORM, 'a=1&b=x+y&a=2', { a: ['1', '2'], b: 'x y' }],
    [FORM, 'payload=plain', { payload: 'plain' }],
    [FORM, '{"from": "curl"}', { from: 'curl' }],
    ['text/plain', '{"stays": "text"}', '{"stays": "text"}'],
    ['text/plain; charset=iso-8859-1', Buffer.from('Grüße', 'latin1'), 'Grüße'],
    ['application/vnd.api+json', '[1]', [1]],
    ['application/json', '', null],
  ])('%s with %p', async (type, body, expected) => {
    expect((await stored(await deliver('open', body, { 'content-type': type }))).payload.body).toEqual(
      expected,
    );
  });

  test.each([
    ['application/json', '{"a": }', 400, /line 1, column 7/],
    ['application/cloudevents+json', '{"id": "1", "specversion": "1.0"}', 400, /no source and no type/],
    ['application/cloudevents-batch+json', '[]', 415, /one CloudEvent/],
  ])('%s with %s is refused', async (type, body, status, detail) => {
    const { json } = await api.expectStatus([status], 'POST', '/v1/hooks/open', body, {
      'content-type': type,
    });
    expect(json.detail).toMatch(detail);
  });

  test('sound JSON that nests too deep is not called broken', async () => {
    const body = '['.repeat(501) + ']'.repeat(501);
    const headers = { 'content-type': 'application/json' };
    const { json } = await api.expectStatus([400], 'POST', '/v1/hooks/open', body, headers);
    expect(json.detail).toMatch(/^The body passes a limit: .* nested more than 500/);
  });

  test('a text that outgrows an event once it is escaped gets 413', async () => {
    await api.expectStatus([413], 'POST', '/v1/hooks/open', '"'.repeat(5 * 1024 * 1024));
  });
});

test('the query is kept, and credentials in headers are not', async () => {
  const credentials = ['authorization', 'cookie', 'x-gitlab-token', 'x-api-key', 'x-hub-signature', 'x-auth'];
  const headers = {
    ...Object.fromEntries(credentials.map((name) => [name, 'hush'])),
    'x-event-key': 'repo:push',
  };
  const { event, payload } = await stored(await deliver('two%20words?env=a%26b&n=1&n=2', {}, headers));
  expect(event).toBe('two words');
  expect(payload).toMatchObject({
    query: { env: 'a&b', n: ['1', '2'] },
    headers: { 'x-event-key': 'repo:push' },
  });
  expect(JSON.stringify(payload)).not.toContain('hush');
});

describe('flows/review-reminder.yaml', () => {
  function payloadOf(event: string, action: string, number: number) {
    const all = examples.find(({ name }) => name === event)!.examples as {
      action: string;
      pull_request: object;
    }[];
    const example = all.find((candidate) => candidate.action === action)!;
    const changes = { title: 'Tidy up', draft: false, html_url: `https://github.com/o/r/pull/${number}` };
    return { ...example, pull_request: { ...example.pull_request, ...changes } };
  }
  const happen = (event: string, action: string, number: number) =>
    fromGitHub(event, payloadOf(event, action, number));

  test('a review or a close cancels the reminder of that pull request alone', async () => {
    expect((await api.uploadFlow(exampleFlow('review-reminder'))).warnings).toEqual([]);
    for (const number of [1, 2, 3]) await happen('pull_request', 'opened', number);
    await happen('pull_request_review', 'submitted', 2);
    await happen('pull_request', 'closed', 3);
    await untilResults(api, 'review-reminder', ['running', 'reviewed', 'closed']);
  });

  test('without one, it reminds', async () => {
    await api.uploadFlow(exampleFlow('review-reminder').replace('24h', '10ms'));
    await happen('pull_request', 'opened', 4);
    await eventually(() =>
      expect(server.output).toContain('"Tidy up" still needs a review: https://github.com/o/r/pull/4'),
    );
    expect(server.output.match(/still needs/g)).toHaveLength(1);
  });
});

describe('as its own process', () => {
  async function start(env = {}) {
    const pack = await runPack(['webhook', '--webhook-port', '0', '--labels', 'zone=dmz'], {
      CATCHFLOW_URL: server.url,
      ...SECRETS,
      ...env,
    });
    return { pack, own: new Api(/http:\S+?(?=\/v1)/.exec(pack.seen.stdout)![0]) };
  }

  test('it takes hooks on its own port, under its labels', async () => {
    const { pack, own } = await start();
    await fromGitHub('ping', { zen: 'alone' }, { to: own });
    expect((await eventsOf(api, 'Webhook', 'github')).at(-1)).toMatchObject({
      pack: { labels: { zone: 'dmz' } },
      payload: { body: { zen: 'alone' } },
    });
    await own.expectStatus([401], 'POST', '/v1/hooks/github', {});
    await own.expectStatus([202], 'POST', '/v1/hooks/open', {});
    const fromPage = await own.expectStatus(
      [403],
      'POST',
      '/v1/hooks/open',
      {},
      { origin: 'https://example.com' },
    );
    expect(fromPage.json.code).toBe('foreign-origin');
    await own.expectStatus([413], 'POST', '/v1/hooks/open', 'x'.repeat(9 * 1024 * 1024));
    await own.expectStatus([405], 'GET', '/v1/hooks/open');
    await own.expectStatus([404], 'POST', '/v1/flows', {});
    pack.child.kill('SIGTERM');
    expect(await pack.exited).toBe(0);
  });

  test("a pack with a token does not lend it to a hook's callers", async () => {
    const { own } = await start({ CATCHFLOW_API_TOKEN: 'a-token-of-the-pack' });
    const codeFor = async (headers: Record<string, string>) =>
      (await own.expectStatus([401], 'POST', '/v1/hooks/open', {}, headers)).json.code;
    expect(await codeFor({})).toBe('missing-token');
    expect(await codeFor({ authorization: 'Bearer another' })).toBe('invalid-token');
    await own.expectStatus(
      [202],
      'POST',
      '/v1/hooks/open',
      {},
      { authorization: 'Bearer a-token-of-the-pack' },
    );
    await fromGitHub('ping', {}, { to: own });
  });
});
