import type { Api, Link, Pack } from '../support/api';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';

let api: Api, chat: Pack;
beforeAll(async () => {
  ({ api } = await startServer());
  chat = await api.registerPack('Chat', { labels: { env: 'prod' } });
});

const ids = async (query: string) =>
  (await api.get(`/v1/events?${query}`)).events.map(({ id }: { id: string }) => id);
const explain = (id: string) => api.get(`/v1/events/${id}/explain`);

function stepFlow(name: string, event: string, step: object = {}) {
  const command = { packName: 'Chat', name: 'Say' };
  return api.uploadFlow({
    name,
    steps: [{ id: 'only', event: { packName: 'Chat', name: event }, command, ...step }],
  });
}

describe('the list', () => {
  test('is paged newest first, and narrowed by pack and name', async () => {
    const mail = await api.registerPack('Mail');
    const [a, b, c, d] = [
      await mail.send('In'),
      await mail.send('Out'),
      await chat.send('In'),
      await mail.send('In'),
    ];
    expect(await ids('limit=4')).toEqual([d, c, b, a]);
    expect(await ids('packName=Mail')).toEqual([d, b, a]);

    const first = await api.get('/v1/events?packName=Mail&name=In&limit=1');
    const second = await api.get(first.links.find(({ rel }: Link) => rel === 'next').href);
    expect([...first.events, ...second.events]).toMatchObject([{ id: d }, { id: a }]);
    expect(second.nextCursor).toBeUndefined();
  });

  test("leaves a large payload to the event's own route", async () => {
    const payload = 'x'.repeat(100_000);
    await chat.send('Large', payload);
    const [listed] = (await api.get('/v1/events?limit=1')).events;
    expect([listed.payload, listed.payloadOmitted]).toEqual([undefined, true]);
    expect((await api.get(listed.links[0].href)).payload).toBe(payload);
  });

  test('holds results too', async () => {
    await stepFlow('greet', 'Hello');
    await chat.send('Hello');
    await chat.answer(await chat.take(), 'Said');
    expect((await api.get('/v1/events?limit=2')).events).toMatchObject([
      { kind: 'result', event: 'Said', actionId: expect.any(String) },
      { kind: 'event', event: 'Hello' },
    ]);
  });

  test('refuses a name without its pack', async () => {
    const { json } = await api.expectStatus([400], 'GET', '/v1/events?name=In');
    expect(json.detail).toContain('needs "packName"');
  });
});

describe('an event', () => {
  test('is shown as it was sent, with what it started', async () => {
    await stepFlow('exact', 'Exact');
    const payload = '{"2":1.10,"1":12345678901234567890123,"__proto__":"\\u0000\\ud800"}';
    const body = `{"event":"Exact","payload":${payload},"createdAt":"2024-03-09T15:05:07+01:00"}`;
    const { id } = (await api.expectStatus([202], 'POST', `${chat.path}/events`, body)).json;
    const [run] = await api.listRuns({ flow: 'exact' });

    const { text, json } = await api.request('GET', `/v1/events/${id}`);
    expect(text).toContain(`"payload":${payload}`);
    expect(json).toMatchObject({
      id,
      pack: { id: 'Chat.env.prod', name: 'Chat', labels: { env: 'prod' } },
      createdAt: '2024-03-09T14:05:07.000Z',
      effects: [{ type: 'started', flow: 'exact', runId: run.id }],
    });
  });

  test.each(['999999', '0', '01', '1.5', 'latest', '9'.repeat(30)])(
    'with the id %s is unknown',
    async (id) => {
      for (const path of [`/v1/events/${id}`, `/v1/events/${id}/explain`]) {
        expect(await api.request('GET', path)).toMatchObject({
          status: 404,
          json: { code: 'unknown-event' },
        });
      }
    },
  );
});

describe('an explanation', () => {
  const reasonsOf = async (id: string, name: string) =>
    (await explain(id)).notStarted.find(({ flow }: { flow: string }) => flow === name);

  test('names the runs that the event started and woke', async () => {
    const ping = { packName: 'Chat', name: 'Ping' };
    await api.uploadFlow({ name: 'pair', trigger: ping, do: [{ catch: ping }] });
    const [first] = (await explain(await chat.send('Ping'))).started;
    await eventually(async () => expect((await api.getRun(first.runId)).waitingFor).toHaveLength(1));

    const id = await chat.send('Ping');
    const [latest] = await api.listRuns({ flow: 'pair' });
    expect(await explain(id)).toMatchObject({
      started: [{ flow: 'pair', runId: latest.id }],
      woke: [first],
      errors: [],
    });
  });

  test('says which test failed with which values, in the flows as they were then', async () => {
    const criteria = "{{ Event.Payload.text == 'deploy' }}";
    await stepFlow('picky', 'Order', { criteria });
    await stepFlow('staging', 'Order', {
      event: { packName: 'Chat', name: 'Order', packLabels: { env: 'staging' } },
    });
    await stepFlow('deaf', 'Other');
    const id = await chat.send('Order', { text: 'delpoy' });
    await stepFlow('picky', 'Order');
    await stepFlow('late', 'Order');

    expect((await reasonsOf(id, 'picky')).reasons).toMatchObject([
      {
        step: 'only',
        test: 'criteria',
        template: criteria,
        values: [{ name: 'Event.Payload.text', value: '"delpoy"' }],
      },
    ]);
    expect((await reasonsOf(id, 'staging')).reasons).toMatchObject([
      { test: 'packLabels', expected: 'staging', actual: 'prod' },
    ]);
    expect((await reasonsOf(id, 'deaf')).reasons).toMatchObject([
      { test: 'event', expected: 'Chat.Other', actual: 'Chat.Order' },
    ]);
    expect(await reasonsOf(id, 'late')).toBeUndefined();
  });

  test("keeps a template's error, and says when it had to read today's datastore", async () => {
    await stepFlow('gated', 'Gate', { criteria: "{{ datastore('gate') == 'open' }}" });
    const failed = await chat.send('Gate');
    await api.expectStatus([201], 'PUT', '/v1/datastore/gate', 'shut');
    const shut = await chat.send('Gate');

    expect((await explain(failed)).errors).toMatchObject([
      { flow: 'gated', step: 'only', message: expect.stringContaining('gate') },
    ]);
    expect(await reasonsOf(shut, 'gated')).toMatchObject({
      readCurrentDatastore: true,
      reasons: [{ test: 'criteria' }],
    });
  });
});
