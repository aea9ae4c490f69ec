import { createHash, createHmac, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook as StandardWebhook } from 'standardwebhooks';
import Stripe from 'stripe';
import { Webhook as Svix } from 'svix';
import { getExpectedTwilioSignature } from 'twilio/lib/webhooks/webhooks';
import { Api } from '../support/api';
import { tempDir } from '../support/cleanup';
import { spawnProgram } from '../support/command';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';
import { startServer, type TestServer } from '../support/server';
import { describeNeeding, findProgram } from '../support/tier';
import { metricLines, writePacksFile } from './configured-harness';

type Headers = Record<string, string>;
type Signer = (body: string, secret: string, id: string, seconds: number) => Headers;

const SECRET = `whsec_${Buffer.from('the secret of every hook').toString('base64')}`;
const OTHER = `whsec_${Buffer.from('the secret of no hook at all').toString('base64')}`;
const AS_ADMIN = { authorization: 'Bearer the-token-of-the-server' };
const FORM = 'application/x-www-form-urlencoded';

const hmac = (secret: string, text: string, encoding: 'hex' | 'base64' = 'hex', algorithm = 'sha256') =>
  createHmac(algorithm, secret).update(text).digest(encoding);
const basic = (password: string) => `Basic ${Buffer.from(`anyone:${password}`).toString('base64')}`;
const now = () => Math.floor(Date.now() / 1000);

const SIGNERS: Record<string, Signer> = {
  github: (body, secret, id) => ({
    'x-hub-signature-256': `sha256=${hmac(secret, body)}`,
    'x-github-delivery': id,
  }),
  standard: (body, secret, id, seconds) => ({
    'webhook-id': id,
    'webhook-timestamp': String(seconds),
    'webhook-signature': new StandardWebhook(secret).sign(id, new Date(seconds * 1000), body),
  }),
  gitlab: (_body, secret, id) => ({ 'x-gitlab-token': secret, 'idempotency-key': id }),
  stripe: (payload, secret, _id, timestamp) => ({
    'stripe-signature': `${Stripe.webhooks.generateTestHeaderString({ payload, secret, timestamp })},v1=00ff,v0=00`,
  }),
  svix: (body, secret, id, seconds) => ({
    'svix-id': id,
    'svix-timestamp': String(seconds),
    'svix-signature': new Svix(secret).sign(id, new Date(seconds * 1000), body),
  }),
  pagerduty: (body, secret, id) => ({
    'x-pagerduty-signature': `v1=00ff,v1=${hmac(secret, body)}`,
    'x-webhook-id': id,
  }),
  sentry: (body, secret, id) => ({ 'sentry-hook-signature': hmac(secret, body), 'request-id': id }),
  jira: (body, secret, id) => ({
    'x-hub-signature': `sha256=${hmac(secret, body)}`,
    'x-atlassian-webhook-identifier': id,
  }),
  shopify: (body, secret, id) => ({
    'x-shopify-hmac-sha256': hmac(secret, body, 'base64'),
    'x-shopify-webhook-id': id,
  }),
  grafana: (body, secret, _id, seconds) => ({
    'x-grafana-alerting-signature': hmac(secret, `${seconds}:${body}`),
    'x-grafana-alerting-timestamp': String(seconds),
  }),
  alertmanager: (_body, secret) => ({ authorization: basic(secret) }),
  slack: (body, secret, _id, seconds) => ({
    'x-slack-signature': `v0=${hmac(secret, `v0:${seconds}:${body}`)}`,
    'x-slack-request-timestamp': String(seconds),
  }),
  cloudevents: (_body, secret, id) => ({
    authorization: `Bearer ${secret}`,
    'ce-specversion': '1.0',
    'ce-id': id,
    'ce-source': '/shop',
    'ce-type': 'placed',
  }),
};

let server: TestServer;
let api: Api;
let file: ReturnType<typeof writePacksFile>;

beforeAll(async () => {
  const secret = { secret: 'HOOK' };
  const signature = { header: 'X-Proof', prefix: 'sha1=', algorithm: 'sha1', encoding: 'base64' };
  const hooks = {
    ...Object.fromEntries([...Object.keys(SIGNERS), 'twilio'].map((sender) => [sender, { sender, secret }])),
    custom: { signature, secret, id: "body.items[0]['a.b']" },
    plain: { secret },
    late: { secret: { secret: 'LATE' } },
    forgotten: { sender: 'stripe' },
    variable: { sender: 'sentry' },
  };
  file = writePacksFile({ hooks }, { secrets: { HOOK: SECRET } });
  const env = {
    ...file.env,
    CATCHFLOW_API_TOKEN: 'the-token-of-the-server',
    CATCHFLOW_WEBHOOK_SECRET_VARIABLE: OTHER,
  };
  server = await startServer({ env });
  ({ api } = server);
});

const post = (hook: string, body: string, headers: Headers) =>
  api.request('POST', `/v1/hooks/${hook}`, body, { 'content-type': 'application/json', ...headers });
const read = async (path: string) => (await api.expectStatus([200], 'GET', path, undefined, AS_ADMIN)).json;
const eventsAt = async (hook: string) => (await read(`/v1/events?packName=Webhook&name=${hook}`)).events;

describe.each(Object.entries(SIGNERS))('%s', (sender, sign) => {
  const hasId = !['grafana', 'alertmanager'].includes(sender);

  test(`proves itself without the server's token, and a redelivery counts ${hasId ? 'once' : 'again'}`, async () => {
    for (const id of ['a', 'a', 'b']) {
      const body = `{"id": "${id}", "event_id": "${id}", "name": "Zoë"}`;
      expect((await post(sender, body, sign(body, SECRET, id, now()))).status).toBe(
        sender === 'slack' ? 200 : 202,
      );
    }
    const events = await eventsAt(sender);
    expect(events).toHaveLength(hasId ? 2 : 3);
    expect(events[0].payload).toMatchObject({ body: { id: 'b', name: 'Zoë' }, method: 'POST' });
    expect(JSON.stringify(events)).not.toContain(SECRET);
  });

  test("is refused with another secret, with another sender's proof, and with the server's token", async () => {
    const foreign = SIGNERS[sender === 'github' ? 'gitlab' : 'github']!('{}', SECRET, 'c', now());
    for (const headers of [sign('{}', OTHER, 'c', now()), foreign, AS_ADMIN]) {
      expect((await post(sender, '{}', headers)).json).toMatchObject({ status: 401, code: 'bad-signature' });
    }
  });
});

test.each(['standard', 'stripe', 'svix', 'grafana', 'slack'])(
  'an old delivery of %s is refused',
  async (sender) => {
    const { json } = await post(sender, '{}', SIGNERS[sender]!('{}', SECRET, 'old', now() - 600));
    expect(json.detail).toMatch(/within 300 s of now/);
  },
);

test('Grafana may sign the body alone', async () => {
  expect((await post('grafana', '{}', { 'x-grafana-alerting-signature': hmac(SECRET, '{}') })).status).toBe(
    202,
  );
});

test("Slack's challenge is answered, and is no event", async () => {
  const before = await eventsAt('slack');
  const body = '{"type": "url_verification", "challenge": "3eZbrw"}';
  const answer = await post('slack', body, SIGNERS.slack!(body, SECRET, '', now()));
  expect(answer).toMatchObject({ status: 200, json: { challenge: '3eZbrw' } });
  expect(await eventsAt('slack')).toEqual(before);
});

describe('twilio', () => {
  const fields = { To: '+15550100', Body: 'Zoë & co', Media: ['b', 'a'] };
  const form = 'To=%2B15550100&Body=Zo%C3%AB+%26+co&Media=b&Media=a';
  const signed = (url: string, signedFields: object = fields) => ({
    'content-type': FORM,
    'x-twilio-signature': getExpectedTwilioSignature(SECRET, url, signedFields),
  });

  test('signs the URL and the fields, gets XML, and counts a redelivery once', async () => {
    const headers = {
      ...signed(`${server.url}/v1/hooks/twilio?a=1`),
      'i-twilio-idempotency-token': randomUUID(),
    };
    for (let time = 0; time < 2; time++) {
      const answer = await post('twilio?a=1', form, headers);
      expect([answer.status, answer.headers.get('content-type')]).toEqual([200, 'text/xml']);
      expect(answer.text).toContain('<Response/>');
    }
    expect(await eventsAt('twilio')).toMatchObject([{ payload: { body: fields } }]);
    expect((await post('twilio?a=2', form, headers)).status).toBe(401);
    expect((await post('twilio?a=1', `${form}&More=1`, headers)).status).toBe(401);
  });

  test('is understood behind a proxy that ends TLS', async () => {
    const headers = {
      ...signed('https://hooks.example.com/v1/hooks/twilio'),
      'x-forwarded-host': 'hooks.example.com',
    };
    expect((await post('twilio', form, headers)).status).toBe(200);
  });

  test('covers a JSON body by its hash in the URL, and not otherwise', async () => {
    const path = `twilio?bodySHA256=${createHash('sha256').update('{"a":1}').digest('hex')}`;
    const json = (to: string) => ({
      ...signed(`${server.url}/v1/hooks/${to}`, {}),
      'content-type': 'application/json',
    });
    expect((await post(path, '{"a":1}', json(path))).status).toBe(200);
    expect((await post(path, '{"a":2}', json(path))).status).toBe(401);
    expect((await post('twilio', '{"a":2}', json('twilio'))).status).toBe(401);
  });
});

test('a sender of CloudEvents validates by OPTIONS, and its token in the query is not stored', async () => {
  const asked = await api.request('OPTIONS', '/v1/hooks/cloudevents', undefined, {
    'webhook-request-origin': 'grid.example',
  });
  expect([asked.status, asked.headers.get('webhook-allowed-origin')]).toEqual([200, 'grid.example']);
  const headers = {
    'ce-specversion': '"1.0"',
    'ce-id': 'q',
    'ce-source': '"/a \\"b\\""',
    'ce-type': 'caf%C3%A9',
  };
  await post(`cloudevents?access_token=${encodeURIComponent(SECRET)}&x=1`, '{}', headers);
  const [{ payload }] = await eventsAt('cloudevents');
  expect(payload.query).toEqual({ x: '1' });
  expect(payload.headers).toMatchObject({ 'ce-source': '/a "b"', 'ce-type': 'café' });
});

test('any other sender is described by its signature and the place of its id', async () => {
  for (const id of ['12345678901234567890', '12345678901234567890', '12345678901234567891']) {
    const body = `{"items": [{"a.b": ${id}}]}`;
    expect(
      (await post('custom', body, { 'x-proof': `sha1=${hmac(SECRET, body, 'base64', 'sha1')}` })).status,
    ).toBe(202);
  }
  expect(await eventsAt('custom')).toHaveLength(2);
  expect((await post('custom', '{}', SIGNERS.github!('{}', SECRET, 'c', 0))).status).toBe(401);
});

test('a hook that names no sender takes its secret as a token', async () => {
  const ways = (secret: string): Headers[] => [
    { authorization: `Bearer ${secret}` },
    { authorization: basic(secret) },
    { 'x-gitlab-token': secret },
  ];
  for (const headers of ways(SECRET)) expect((await post('plain', '{}', headers)).status).toBe(202);
  for (const headers of ways(OTHER)) expect((await post('plain', '{}', headers)).status).toBe(401);
});

test("a listed hook's secret may be its variable", async () => {
  expect((await post('variable', '{}', SIGNERS.sentry!('{}', OTHER, 'a', 0))).status).toBe(202);
});

test('a hook that lacks its secret refuses everything and says so, until the secret is there', async () => {
  for (const hook of ['late', 'forgotten'])
    expect((await post(hook, '{}', AS_ADMIN)).json.code).toBe('no-secret');
  expect(await read('/v1/packs/Webhook')).toMatchObject({
    status: 'down',
    reason: expect.stringMatching(
      /late .*CATCHFLOW_SECRET_LATE.*forgotten .*CATCHFLOW_WEBHOOK_SECRET_FORGOTTEN/,
    ),
  });
  file.setSecret('LATE', 'at last');
  expect((await post('late', '{}', { 'x-gitlab-token': 'at last' })).status).toBe(202);
});

test('refusals are logged and counted, and made-up names share a label', async () => {
  await post('made-up', '{}', {});
  const lines = await metricLines(api, 'catchflow_hook_refusals_total', AS_ADMIN);
  expect(lines).toContain('catchflow_hook_refusals_total{hook="stripe",code="bad-signature"} 4');
  expect(lines).toContain('catchflow_hook_refusals_total{hook="(other)",code="missing-token"} 1');
  expect(server.output).toMatch(/"hook":"stripe".*A delivery was refused.*hooks.stripe.secret/);
});

const alertmanager = findProgram(['prometheus-alertmanager', 'alertmanager']);

describeNeeding('Alertmanager', alertmanager !== undefined, 'a real Alertmanager', () => {
  test('delivers an alert under a Bearer token, and under a Basic password', async () => {
    const folder = tempDir();
    const url = `${server.url}/v1/hooks/alertmanager`;
    const webhook_configs = [
      { url: `${url}?by=bearer`, http_config: { authorization: { credentials: SECRET } } },
      { url: `${url}?by=basic`, http_config: { basic_auth: { username: 'am', password: SECRET } } },
    ];
    const config = {
      route: { receiver: 'hook', group_wait: '0s' },
      receivers: [{ name: 'hook', webhook_configs }],
    };
    writeFileSync(join(folder, 'config.yml'), JSON.stringify(config));
    const address = `127.0.0.1:${await lastingPort()}`;
    const flags = [
      'config.file=config.yml',
      'storage.path=.',
      `web.listen-address=${address}`,
      'cluster.listen-address=',
    ];
    spawnProgram(
      alertmanager!,
      flags.map((flag) => `--${flag}`),
      { cwd: folder },
    );
    const alerts = [{ labels: { alertname: 'DiskFull' } }];
    await eventually(() =>
      new Api(`http://${address}`).expectStatus([200], 'POST', '/api/v2/alerts', alerts),
    );

    await eventually(async () => {
      const payloads = (await eventsAt('alertmanager')).map(({ payload }: { payload: object }) => payload);
      for (const by of ['bearer', 'basic']) {
        const body = expect.objectContaining({ status: 'firing', commonLabels: { alertname: 'DiskFull' } });
        expect(payloads).toContainEqual(expect.objectContaining({ query: { by }, body }));
      }
    });
  });
});
