import { eventsOf } from '../packs/harness';
import type { Api } from '../support/api';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer } from '../support/server';

describeOnBothDatabases('a batch of events', (database) => {
  let api: Api;
  const tick = (payload: number, idempotencyKey?: string) => ({ event: 'Tick', payload, idempotencyKey });
  const post = (pack: string, events: unknown) =>
    api.request('POST', `/v1/packs/${pack}/events/batch`, { events });
  const stored = async (pack: string) =>
    (await eventsOf(api, pack)).map(({ payload }: { payload: number }) => payload);

  beforeAll(async () => {
    ({ api } = await startServer({ database }));
  });

  test('is stored in order, and each key counts once, however its event is sent', async () => {
    const pack = await api.registerPack('Keyed');
    const first = await pack.send('Tick', 1, { 'idempotency-key': 'a' });
    const { status, json } = await post('Keyed', [
      tick(1, 'a'),
      tick(2, 'b'),
      tick(2, 'b'),
      tick(3),
      tick(3),
    ]);
    expect([status, json.ids[0], json.ids[1]]).toEqual([202, first, json.ids[2]]);
    expect(await stored('Keyed')).toEqual([1, 2, 3, 3]);
  });

  test('is refused whole', async () => {
    await api.registerPack('Faulty');
    expect((await post('Faulty', [tick(1), { payload: 2 }])).json.detail).toMatch(/events\[1]\.event/);
    for (const events of [[], Array(101).fill(tick(1)), 'Tick'])
      expect((await post('Faulty', events)).status).toBe(400);
    expect((await post('Unknown', [tick(1)])).status).toBe(404);
    expect(await stored('Faulty')).toEqual([]);
  });
});
