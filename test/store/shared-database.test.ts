import { setTimeout as sleep } from 'node:timers/promises';
import { RunSharding } from '../../src/delivery/run-sharding';
import { type Store, StoreUnavailableError } from '../../src/store';
import { startProxy } from '../faults/proxy';
import { Random } from '../faults/random';
import { action, open, range } from './records';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { describeWithPostgres, execute, freshDatabase, startPostgres } from '../support/postgres';

const reserve = (store: Store) => store.write(async ({ log }) => log.reserve().position);

async function acquainted(...stores: Store[]) {
  await eventually(() => stores.every(({ peers }) => peers.list().length === stores.length - 1));
}

async function twoStores() {
  const options = await freshDatabase('postgres');
  const [one, two] = await Promise.all([open(options), open(options)]);
  await acquainted(one, two);
  return { one, two, url: options.databaseUrl! };
}

describeWithPostgres('processes that share a database', () => {
  test('a commit on one is heard on the other, also after their connections broke or carried nonsense', async () => {
    const { one, two, url } = await twoStores();
    let heard = 0;
    two.onCommit(({ packs }) => (heard += packs.length));
    let actions = 0;
    const queue = () => one.write((ledger) => ledger.actions.add(action(`a${++actions}`), false));

    for (const nonsense of ['null', '{', '{"id": "x", "packs": 7}']) {
      await execute(url, `select pg_notify('catchflow_' || 'log_state'::regclass::oid, '${nonsense}')`);
    }
    await queue();
    await eventually(() => heard === 1);

    await execute(
      url,
      'select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
    );
    await eventually(() => queue().then(() => heard > 1));
  });

  test('installations in two schemas do not notice each other', async () => {
    const options = await freshDatabase('postgres');
    await execute(options.databaseUrl!, 'create schema other');
    const elsewhere = { ...options, databaseUrl: `${options.databaseUrl}?options=-csearch_path%3Dother` };
    const stranger = await open(elsewhere);
    const [one, two] = [await open(options), await open(options)];
    const neighbour = await open(elsewhere);
    // Each pair has heard of each other after all four have announced themselves.
    await acquainted(one, two);
    await acquainted(stranger, neighbour);
    expect(one.peers.list().map(({ id }) => id)).toEqual([two.peers.id]);
    expect(stranger.peers.list().map(({ id }) => id)).toEqual([neighbour.peers.id]);
  });

  test('a gateway of version 0.1.0 that outlives the migration can no longer take the lock', async () => {
    const options = await freshDatabase('postgres');
    await open(options);
    await expect(execute(options.databaseUrl!, 'select * from log_head for update')).rejects.toThrow(
      'does not exist',
    );
  });

  test('each run is one relay’s, and a relay that stalls or leaves is covered for', async () => {
    const { one, two } = await twoStores();
    const [first, second] = [new RunSharding(one.peers), new RunSharding(two.peers)];
    const runs = range(200).map((n) => `run-${n}`);
    const owned = (share: RunSharding) => runs.filter(share.owner());
    const divided = () =>
      eventually(() => {
        expect([...owned(first), ...owned(second)].sort()).toEqual(runs.toSorted());
        expect(Math.min(owned(first).length, owned(second).length)).toBeGreaterThan(70);
        expect(first.leads()).toBe(!second.leads());
      });

    first.report(false);
    second.report(false);
    await divided();
    second.report(true);
    await eventually(() => expect(owned(first)).toEqual(runs));
    first.report(true);
    await divided();
    first.leave();
    await eventually(() => expect(owned(second)).toEqual(runs));
    expect(second.leads()).toBe(true);
  });

  test('one that freezes with the log’s lock loses it, and nothing of its write is kept', async () => {
    const { one, two } = await twoStores();
    const frozen = one.write(async ({ log }) => {
      log.reserve();
      expect(await reserve(two)).toBe(1);
    });
    await expect(frozen).rejects.toThrow(StoreUnavailableError);
    expect(await reserve(one)).toBe(2);
  }, 45_000);

  test('a slow write that holds nobody up is left alone', async () => {
    const { one } = await twoStores();
    expect(await one.write(({ log }) => sleep(4000, log.reserve().position))).toBe(1);
  });

  test('a database that goes silent is an outage, and no half of a write is kept', async () => {
    const server = await startPostgres();
    const store = await open({ dataDir: tempDir(), databaseUrl: await server.createDatabase() });
    const interrupted = store.write(async ({ actions, log }) => {
      await actions.add(action('half'), false);
      log.reserve();
      server.pause();
    });
    await expect(interrupted).rejects.toThrow(StoreUnavailableError);
    server.resume();
    expect(await eventually(() => reserve(store))).toBe(1);
    expect(await store.write(({ actions }) => actions.get('half'))).toBeUndefined();
  });

  test('connections that break at any point of their lives never use up the pool', async () => {
    const options = await freshDatabase('postgres');
    const url = new URL(options.databaseUrl!);
    const proxy = await startProxy(Number(url.port), new Random('pool'));
    url.host = proxy.address;
    const store = await open({ ...options, databaseUrl: url.href });
    const POOL_SIZE = 10;

    for (const last of range(12)) {
      const mend = proxy.cut((piece) => piece > last);
      for (let write = 0; write < POOL_SIZE; write++) {
        await reserve(store).catch((error) => expect(error).toBeInstanceOf(StoreUnavailableError));
      }
      mend();
      // A connection that was cut just after a whole answer may fail one more write.
      expect(await eventually(() => reserve(store))).toBeGreaterThan(0);
    }
  });
});
