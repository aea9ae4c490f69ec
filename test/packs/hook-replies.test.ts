import { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { createPostgresDatabase, describeWithPostgres } from '../support/postgres';
import { startServer, startWorker, type TestServer } from '../support/server';
import { startTemporal } from '../support/temporal';
import { callerOf, writePacksFile } from './configured-harness';
import { eventsOf, runPack } from './harness';

const { env } = writePacksFile(`
hooks:
  echo: { methods: [GET, POST, PUT], reply: 1m }
  by-hand: { reply: 1m }
  brief: { reply: 50ms }
`);

const ECHO = `
name: echo
trigger: { packName: Webhook, name: echo }
do:
  - command:
      packName: Webhook
      name: Reply
      input:
        to: '{{ Event.Payload.replyTo }}'
        status: '{{ 201 }}'
        headers: { X-Method: '{{ Event.Payload.method }}' }
        body: { n: '{{ Event.Payload.query.n }}', exact: 12345678901234567890 }
`;

/** Each request has to get the reply to itself. */
async function expectEchoes(apis: Api[], count: number) {
  const methods = ['GET', 'POST', 'PUT'];
  await Promise.all(
    Array.from({ length: count }, async (_, n) => {
      const method = methods[n % methods.length]!;
      const { status, headers, text } = await apis[n % apis.length]!.request(method, `/v1/hooks/echo?n=${n}`);
      expect([status, headers.get('x-method'), text]).toEqual([
        201,
        method,
        `{"n":"${n}","exact":12345678901234567890}`,
      ]);
    }),
  );
}

describe('one server', () => {
  let server: TestServer;
  let api: Api;

  beforeAll(async () => {
    server = await startServer({ env });
    ({ api } = server);
    expect((await api.uploadFlow(ECHO)).warnings).toEqual([]);
  });

  async function hold() {
    const before = (await eventsOf(api, 'Webhook', 'by-hand')).length;
    const answer = api.request('POST', '/v1/hooks/by-hand');
    const to: string = await eventually(
      async () => (await eventsOf(api, 'Webhook', 'by-hand'))[before].payload.replyTo,
    );
    return { answer, to };
  }

  test("a request is held for its flow's reply", () => expectEchoes([api], 9));

  test('a redelivery gets the same reply, and starts no run', async () => {
    const deliver = (n: string) =>
      api.request('POST', `/v1/hooks/echo?n=${n}`, '', { 'idempotency-key': 'k' });
    expect((await deliver('first')).json.n).toBe('first');
    expect((await deliver('second')).json.n).toBe('first');
  });

  test('with no reply in time, the answer is the usual one', async () => {
    expect(await api.request('POST', '/v1/hooks/brief')).toMatchObject({
      status: 202,
      json: { id: expect.any(String) },
    });
  });

  test('a large page arrives whole, and cannot run scripts beside the console', async () => {
    const { answer, to } = await hold();
    const body = `<p>${'é'.repeat(100_000)}</p>`;
    await callerOf(api, 'Webhook')('Reply', { to, body, headers: { 'Content-Type': 'text/html' } });
    const { status, headers, text } = await answer;
    expect([status, headers.get('content-type'), text]).toEqual([200, 'text/html', body]);
    expect(headers.get('content-security-policy')).toBe('sandbox allow-forms');
  });

  test.each([
    [{ to: '' }, /replyTo/],
    [{ to: 'a', status: 99 }, /input.status/],
    [{ to: 'a', headers: { a: 'b\r\nc: d' } }, /character/],
    [{ to: 'a', headers: { 'Content-Length': 1 } }, /cannot set/],
  ])('the reply %j is FATAL', async (input, error) => {
    expect(await callerOf(api, 'Webhook')('Reply', input)).toMatchObject({
      event: 'FATAL',
      payload: { error: expect.stringMatching(error) },
    });
  });

  test('a hook takes only its own methods', async () => {
    for (const hook of ['brief', 'unlisted']) {
      const { headers, json } = await api.expectStatus([405], 'GET', `/v1/hooks/${hook}`);
      expect([headers.get('allow'), json.code]).toEqual(['POST', 'wrong-method']);
    }
  });

  test("another site's page cannot call an open hook through an image", async () => {
    const headers = { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' };
    await api.expectStatus([403], 'GET', '/v1/hooks/echo?n=1', undefined, headers);
  });

  test('a pack in its own process holds requests too', async () => {
    const pack = await runPack(['Webhook', '--webhook-port', '0'], { ...env, CATCHFLOW_URL: server.url });
    await expectEchoes([new Api(/http:\S+?(?=\/v1)/.exec(pack.seen.stdout)![0])], 6);
    pack.child.kill('SIGTERM');
    expect(await pack.exited).toBe(0);
  });

  test('a stop answers the requests that are held', async () => {
    const { answer } = await hold();
    expect(await server.stop()).toBe(0);
    expect((await answer).status).toBe(202);
  });
});

describeWithPostgres('two gateways', () => {
  test('the one that holds a request need not be the one whose pack takes the reply', async () => {
    const [{ address }, url] = await Promise.all([startTemporal(), createPostgresDatabase()]);
    const shared = { ...env, CATCHFLOW_DATABASE_URL: url, TEMPORAL_ADDRESS: address };
    const start = () => startServer({ command: 'gateway', env: shared });
    const [first, second] = await Promise.all([start(), start(), startWorker(shared)]);
    await first.api.uploadFlow(ECHO);
    await expectEchoes([first.api, second.api], 20);
  });
});
