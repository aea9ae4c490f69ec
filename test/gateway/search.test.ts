import { causeOf } from '../../src/gateway/search/terms';
import type { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';

test.each([
  ['Order 4711 is unknown', 'Order 12 is unknown', true],
  ['Run deploy-mabc12 holds the key "web"', 'Run deploy-mx9 holds the key "shop"', true],
  ['No mailbox a@example.com', 'No mailbox b@example.org', true],
  ['It failed with status 503', 'It failed with status 404', false],
  ['Failed at line 3', 'Failed at line 14', false],
  ['FATAL: {"error":"disk full"}', 'FATAL: {"error":"no route"}', false],
])('%j and %j have one cause: %s', (first, second, same) => {
  expect(causeOf('a', first) === causeOf('a', second)).toBe(same);
});

const ORDER = `
name: order
edition: 2
title: 'Order #{{ Input.number }} for {{ Input.customer }}'
concurrency: { key: 'lock/{{ Input.number }}', mode: skip }
trigger: { packName: Shop, name: Placed, input: { number: '{{ Event.Payload.number }}', customer: anyone } }
do:
  - context: { stage: packing, parcels: 3 }
  - catch: { packName: Shop, name: Packed, match: { number: '{{ Input.number }}' } }
  - context: { stage: shipped }
  - if: '{{ Event.Payload.broken }}'
    then: [{ fail: 'Parcel {{ Input.number }} is broken' }]
`;

describeOnBothDatabases('finding runs', (database) => {
  let server: TestServer;
  let api: Api;
  /** By order number. 4711 has failed, as has 4712 before it; 4713 has completed, and 4714 waits. */
  const ids = new Map<number, string>();

  const numbersOf = (runs: { id: string }[]) =>
    runs.map(({ id }) => [...ids].find((order) => order[1] === id)?.[0]);
  const found = async (query: Record<string, string>) => numbersOf(await api.listRuns(query));

  beforeAll(async () => {
    server = await startServer({ database });
    ({ api } = server);
    const shop = await api.registerPack('Shop');
    await api.uploadFlow(ORDER);
    for (const [number, customer] of [
      [4711, 'Zoë Ng'],
      [4712, 'web-01'],
      [4713, "100% o'\0"],
      [4714, 'x'.repeat(300)],
    ] as const) {
      const { json } = await api.expectStatus([201], 'POST', '/v1/flows/order/runs', {
        input: { number, customer },
      });
      ids.set(number, json.id);
      await eventually(async () => (await found({ q: 'packing' })).includes(number));
    }
    for (const [number, status] of [
      [4713, 'completed'],
      [4712, 'failed'],
      [4711, 'failed'],
    ] as const) {
      await shop.send('Packed', { number, broken: status === 'failed' });
      await api.runWithStatus(ids.get(number)!, status);
    }
    await shop.send('Placed', { number: 4714 });
    await shop.send('Placed', {});
  });
  afterAll(() => server.stop());

  test.each([
    [{ q: '4711' }, [4711]],
    [{ q: '471' }, []],
    [{ q: ' ZOË ' }, [4711]],
    [{ q: 'order #4712' }, [4712]],
    [{ q: 'zoë 4712' }, []],
    [{ q: 'web' }, [4712]],
    [{ q: "100% o'\0" }, [4713]],
    [{ q: '%' }, []],
    [{ q: 'x'.repeat(300) }, [4714]],
    [{ q: 'x'.repeat(299) }, []],
    [{ q: 'lock/4711' }, [4711]],
    [{ q: 'packing' }, [4714]],
    [{ q: 'shipped' }, [4713, 4712, 4711]],
    [{ q: '3', status: 'failed' }, [4712, 4711]],
    [{ q: 'order', flow: 'other' }, []],
    [{ order: 'ended' }, [4711, 4712, 4713]],
    [{ order: 'ended', q: 'order', flow: 'order', status: 'completed' }, [4713]],
    [{ to: '2001-01-01' }, []],
  ])('%j finds %j', async (query, numbers) => {
    expect(await found(query)).toEqual(numbers);
  });

  test('an id or its short form finds a run, in a search and in a path', async () => {
    const id = ids.get(4712)!;
    for (const q of [id, id.slice(-8)]) expect(await found({ q })).toEqual([4712]);
    expect(await api.getRun(id.slice(-8))).toMatchObject({
      id,
      title: 'Order #4712 for web-01',
      context: { parcels: 3 },
    });
    for (const part of ['history', 'source']) await api.get(`/v1/runs/${id.slice(-8)}/${part}`);
    await api.expectStatus([404], 'GET', '/v1/runs/00000000');
  });

  test('from includes its time and to does not, by either order', async () => {
    const [second, last] = [await api.getRun(ids.get(4712)!), await api.getRun(ids.get(4714)!)];
    expect(await found({ from: String(second.createdAt), to: String(last.createdAt) })).toEqual([4713, 4712]);
    expect(await found({ order: 'ended', from: String(second.endedAt) })).toEqual([4711, 4712]);
    await api.expectStatus([400], 'GET', '/v1/runs?from=yesterday');
  });

  test.each([
    ['q=order', [4714, 4713, 4712, 4711]],
    ['order=ended', [4711, 4712, 4713]],
  ])('the pages of %s have each run once', async (query, numbers) => {
    const runs = [];
    for (let next: string | undefined = `/v1/runs?${query}&limit=1`; next;) {
      const page = await api.get(next);
      runs.push(...page.runs);
      next = page.links.find(({ rel }: { rel: string }) => rel === 'next')?.href;
    }
    expect(numbersOf(runs)).toEqual(numbers);
  });

  test.each(['hour', 'day', 'week', 'month'])(
    'the overview of the %s counts each run once',
    async (period) => {
      const { series, flows, failures, droppedTriggers } = await api.get(`/v1/overview?period=${period}`);
      const sum = (key: string) =>
        series.reduce((total: number, bucket: Record<string, number>) => total + bucket[key]!, 0);
      expect([sum('completed'), sum('failed'), sum('cancelled')]).toEqual([1, 2, 0]);
      const seconds = (await api.listRuns({ order: 'ended' })).map(
        ({ createdAt, endedAt }) => (Date.parse(String(endedAt)) - Date.parse(String(createdAt))) / 1000,
      );
      expect(flows).toMatchObject([
        { name: 'order', completed: 1, failed: 2, maxSeconds: Math.max(...seconds) },
      ]);
      expect(flows[0].meanSeconds).toBeCloseTo(seconds.reduce((a, b) => a + b) / 3, 2);
      expect(failures).toMatchObject([
        { count: 2, runId: ids.get(4711), message: expect.stringContaining('4711 is broken') },
      ]);
      expect(await found({ cause: failures[0].id })).toEqual([4712, 4711]);
      expect(droppedTriggers.map(({ type }: { type: string }) => type).sort()).toEqual(['error', 'skipped']);
    },
  );

  test("a flow's overview has only its own, and an event's row has what it dropped", async () => {
    expect(await api.get('/v1/overview?flow=other')).toMatchObject({
      flows: [],
      failures: [],
      droppedTriggers: [],
    });
    const { events } = await api.get('/v1/events?packName=Shop&limit=3');
    expect(events).toMatchObject([
      { dropped: [{ type: 'error', flow: 'order' }] },
      { dropped: [{ type: 'skipped' }] },
      {},
    ]);
    expect(events[2]).not.toHaveProperty('dropped');
  });

  test('the metrics count runs and their durations by flow', async () => {
    const { text } = await api.request('GET', '/metrics');
    expect(text).toContain('catchflow_flow_runs_started_total{flow="order"} 4');
    expect(text).toContain('catchflow_run_duration_seconds_count{flow="order",status="failed"} 2');
    expect(text).toContain('catchflow_pack_up{pack="Shop"} 1');
  });

  test('what retention removes leaves the index, the overview and the activity', async () => {
    await server.restart({ env: { CATCHFLOW_RETENTION: '1s' } });
    await eventually(async () => {
      expect(await found({ q: 'order' })).toEqual([4714]);
      expect((await api.get('/v1/overview')).failures).toEqual([]);
      expect((await api.get('/v1/activity')).activity).toEqual([]);
    });
  });
});
