import { SourceCache } from '../../src/rules/rendering/source-cache';
import { range } from '../store/records';
import { describeOnBothDatabases } from '../support/postgres';
import { openSite } from './site';

const SLOW = (n: number) => `{% for row in Event.Payload.rows %}{% endfor %}{{ datastore('item${n}') }}`;
const INPUT = JSON.stringify(Object.fromEntries(range(12).map((n) => [`t${n}`, SLOW(n)])));
const EXPECTED = JSON.stringify(Object.fromEntries(range(12).map((n) => [`t${n}`, `value ${n}`])));
const COMMAND = `command: { packName: P, name: Work, input: ${INPUT} }`;
const GO = '{ packName: P, name: Go }';

afterEach(() => jest.restoreAllMocks());

describeOnBothDatabases('slow templates', (database) => {
  /** Each reading of an item takes 30 ms, as far as the stopwatch can tell, and calls `onRead`. */
  async function slowSite(flow: string, onRead: (count: number) => void = () => undefined) {
    const site = await openSite(database);
    for (const n of range(200)) {
      const value = Buffer.from(`value ${n}`);
      await site.store.datastore.put({ key: `item${n}`, description: '', contentType: 'text/plain', value });
    }
    await site.upload(flow);
    const { catalog } = site.service.transactions;
    const [now, item] = [performance.now.bind(performance), catalog.item.bind(catalog)];
    const reads = { count: 0, milliseconds: 30 };
    jest.spyOn(performance, 'now').mockImplementation(() => now() + reads.count * reads.milliseconds);
    await site.service.transactions.run((env) =>
      Promise.all(range(12).map(async (n) => env.item(`item${n}`))),
    );
    jest.spyOn(catalog, 'item').mockImplementation((...args) => {
      onRead(++reads.count);
      return item(...args);
    });
    return { site, reads };
  }

  test.each([
    ['a statement', `{ name: slow, trigger: ${GO}, do: [{ ${COMMAND} }] }`],
    ['a trigger step', `{ name: slow, steps: [{ event: ${GO}, ${COMMAND} }] }`],
  ])('of %s are rendered once each, while other events are accepted', async (_, flow) => {
    let other: Promise<number> | undefined;
    const { site, reads } = await slowSite(flow, (count) => {
      if (count === 4) other = site.send('Other').then(() => reads.count);
    });
    await site.send('Go', { rows: [1, 2] });
    await site.work();
    expect(await site.take()).toMatchObject({ input: EXPECTED });
    expect(reads.count).toBe(12);
    expect(await other).toBeLessThan(12);
  });

  test('give way to a cancel', async () => {
    const { site, reads } = await slowSite(
      `{ name: slow, trigger: ${GO}, do: [{ ${COMMAND} }] }`,
      (count) => {
        if (count === 4) void site.service.cancelRun(id);
      },
    );
    await site.send('Go', { rows: [] });
    const [{ id }] = await site.runs();
    await site.work();
    expect(await site.runs()).toMatchObject([{ status: 'cancelled' }]);
    expect(reads.count).toBeLessThan(12);
  });

  test('fail their statement after 30 s, before Temporal would ask for the turn again', async () => {
    const { site, reads } = await slowSite(`{ name: slow, trigger: ${GO}, do: [{ ${COMMAND} }] }`);
    reads.milliseconds = 5000;
    await site.send('Go', { rows: [] });
    await site.work();
    expect(await site.runs()).toMatchObject([
      { outcome: { error: expect.stringContaining('more than 30 s') } },
    ]);
  });

  test('that read many items which are not at hand start over only a few times', async () => {
    const loop = `{% for key in Event.Payload.keys %}{{ datastore(key) }},{% endfor %}`;
    const { site, reads } = await slowSite(
      `{ name: slow, trigger: ${GO}, do: [{ trace: ${JSON.stringify(loop)} }] }`,
    );
    reads.milliseconds = 0;
    const starts = jest.spyOn(SourceCache.prototype, 'once');
    await site.send('Go', { keys: range(200).map((n) => `item${n}`) });
    await site.work();
    const [{ id }] = await site.runs();
    const { items } = await site.store.runs.history(id, { limit: 10 });
    expect(items.find(({ type }) => type === 'trace')!.message).toBe(
      range(200)
        .map((n) => `value ${n},`)
        .join(''),
    );
    expect(starts.mock.calls.length).toBeLessThan(10);
  });
});
