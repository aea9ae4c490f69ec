import { sql } from 'kysely';
import { connectDirectly, range } from '../store/records';
import { behindRelay } from '../support/delaying-relay';
import { eventually } from '../support/eventually';
import { describeWithPostgres, freshDatabase } from '../support/postgres';
import { openSite } from './site';

// What work costs in the database, counted instead of timed. docs/performance.md repeats these figures.

const TWO_STEPS = `
name: two
steps:
  - { id: first, event: { packName: P, name: Go }, command: { packName: P, name: First, input: '{{ Event.Payload }}' } }
  - { dependsOn: [first], event: { packName: P, name: Done }, command: { packName: P, name: Second } }`;

const { signal } = new AbortController();

/** With its timers stopped, nothing that is done now and then falls into a count. */
function stopTheClock() {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'clearImmediate'] });
}
afterEach(() => jest.useRealTimers());

describeWithPostgres('round trips to PostgreSQL', () => {
  async function distantSite() {
    const options = await freshDatabase('postgres');
    const relay = await behindRelay(options.databaseUrl!);
    stopTheClock();
    const site = await openSite({ ...options, databaseUrl: relay.url });
    await site.upload(TWO_STEPS);
    const started: string[] = [];
    const inputs: Parameters<typeof site.advance>[1] = [];
    site.store.onOwnCommit((changes) => {
      started.push(...changes.started.map(({ id }) => id));
      inputs.push(...changes.inputs.map(({ delivery }) => delivery));
    });

    async function run() {
      await site.send('Go', {}, `event ${Math.random()}`);
      const id = started.pop()!;
      await site.advance(id);
      for (let step = 0; step < 2; step++) {
        const action = await site.service.take('P', {
          waitMs: 0,
          signal,
          idempotencyKey: String(Math.random()),
        });
        await site.answer(action!, 'Done');
        await site.advance(id, inputs.splice(0));
      }
    }

    /** Each holds a take under a key. Gives what that cost. */
    async function addIdlePacks(count: number) {
      const ids = range(count).map((n) => `Idle${n}`);
      for (const id of ids)
        await site.store.packs.put({ id, name: id, labels: [], commands: [], events: [], links: [] });
      const take = (id: string, waitMs: number) =>
        site.service.take(id, { waitMs, signal: new AbortController().signal, idempotencyKey: 'key' });
      await Promise.all(ids.map((id) => take(id, 0)));
      const holding = jest.spyOn(site.service.metrics, 'holding');
      const traffic = await relay.during(async () => {
        const allHeld = new Promise<void>((resolve) =>
          holding.mockImplementation((held) => {
            if (held === count) resolve();
          }),
        );
        // One at a time, so that the pool opens no further connection.
        for (const id of ids) {
          const before = holding.mock.calls.length;
          take(id, 60_000).catch(() => undefined);
          while (holding.mock.calls.length === before) await new Promise(setImmediate);
        }
        await allHeld;
      });
      return traffic;
    }
    return { site, options, relay, run, addIdlePacks };
  }

  test('a run of two steps makes 17, none of them under the lock, however many packs are idle', async () => {
    const { relay, run, addIdlePacks } = await distantSite();
    await run();
    // Eight transactions that read and then commit, and the start's look at its run.
    const alone = await relay.during(run);
    expect(alone).toMatchObject({ roundTrips: 17, underLock: 0 });

    expect(await addIdlePacks(100)).toMatchObject({ queries: 100, underLock: 0 });
    await run();
    expect(await relay.during(run)).toMatchObject({ roundTrips: 17, underLock: 0, queries: alone.queries });
  });

  test('beside another writer, each transaction holds the lock for one', async () => {
    const { options, relay, run } = await distantSite();
    await openSite(options);
    await run();
    expect(await relay.during(run)).toMatchObject({ roundTrips: 17, underLock: 8 });
  });

  test('64 events that start runs share one commit', async () => {
    const { site, relay } = await distantSite();
    await site.send('Go');
    const burst = () => Promise.all(range(64).map((n) => site.send('Go', {}, `key ${n}`)));
    expect(await relay.during(burst)).toMatchObject({ roundTrips: 2, underLock: 0 });
  });

  test('an event wakes 300 runs whose condition reads their input with a few queries', async () => {
    const { site, relay } = await distantSite();
    await site.upload(
      `{ name: waits, do: [{ catch: { packName: P, name: Ping, where: '{{ Input.n >= 0 }}' } }] }`,
    );
    const runs = await Promise.all(range(300).map((n) => site.service.startRun('waits', `{"n":${n}}`)));
    await Promise.all(runs.map(({ id }) => site.advance(id)));
    await site.send('Other');
    const { roundTrips, queries } = await relay.during(() => site.send('Ping'));
    expect(await site.count('outbox')).toBe(300);
    expect(roundTrips).toBe(3);
    expect(queries).toBeLessThan(30);
  });
});

test('on SQLite, a held take gets its action in the commit that queues it', async () => {
  const site = await openSite('sqlite');
  const beside = connectDirectly(site.options);
  await site.upload(TWO_STEPS);
  await site.send('Go');
  const [{ id }] = await site.runs();
  const holding = jest.spyOn(site.service.metrics, 'holding');
  const taken = site.service.take('P', { waitMs: 60_000, signal });
  await eventually(() => holding.mock.calls.length > 0);

  stopTheClock();
  let commits = 0;
  site.store.onCommit(() => commits++);
  await site.advance(id);
  expect(await taken).toMatchObject({ command: 'First' });
  expect((await sql`select state from actions`.execute(beside)).rows).toEqual([{ state: 'PENDING' }]);
  expect(commits).toBe(1);
});
