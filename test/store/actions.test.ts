import type { ActionRecord, PackIdentity } from '../../src/ledger/records';
import type { Store } from '../../src/store';
import { describeOnBothDatabases, freshDatabase } from '../support/postgres';
import { action, addActions, CHAT, emptyStore, open, range, run, START } from './records';

function take(store: Store, { pack = CHAT, command = undefined as string | undefined, now = 1000 } = {}) {
  return store.write(async ({ actions }) => {
    const { id = '' } = await actions.offers.next(pack, command, now);
    const next = await actions.get(id);
    if (next) await actions.save({ ...next, states: [...next.states, { value: 'PENDING', time: now }] });
    return next?.id;
  });
}

async function takeAll(store: Store, options?: Parameters<typeof take>[1]) {
  const ids: string[] = [];
  for (let id; (id = await take(store, options));) ids.push(id);
  return ids;
}

describeOnBothDatabases('actions', (database) => {
  test('are read back as saved', async () => {
    const store = await emptyStore(database);
    const added = action('a', {
      input: '{"to":"ops"}',
      context: [['app', 'shop']],
      deadline: 4_000_000_000_000,
    });
    await addActions(store, added);
    const saved: ActionRecord = {
      ...added,
      result: 7,
      states: [...added.states, { value: 'FATAL', time: 2000 }],
    };
    await store.write(({ actions }) => actions.save(saved));

    expect(await store.write(({ actions }) => actions.get('a'))).toEqual(saved);
    expect(await store.write(({ actions }) => actions.get('b'))).toBeUndefined();
  });

  test('are handed out in the order of their causes, then as queued', async () => {
    const store = await emptyStore(database);
    await addActions(
      store,
      action('later-time', { cause: { time: 20, position: 1 } }),
      action('later-position', { cause: { time: 10, position: 2 } }),
      action('z', { cause: { time: 10, position: 1 } }),
      action('a', { cause: { time: 10, position: 1 } }),
    );
    expect(await takeAll(store)).toEqual(['z', 'a', 'later-position', 'later-time']);
  });

  test('go only to a pack of that name with all their labels', async () => {
    const store = await emptyStore(database);
    const pack: PackIdentity = {
      ...CHAT,
      labels: [
        ['env', 'prod'],
        ['zone', 'eu'],
      ],
    };
    await addActions(
      store,
      action('test', { packLabels: [['env', 'test']] }),
      action('other-pack', { packName: 'chat' }),
      action('both', {
        packLabels: [
          ['zone', 'eu'],
          ['env', 'prod'],
        ],
      }),
      action('empty-label', { packLabels: [['rack', '']] }),
      action('none'),
      action('one', { packLabels: [['env', 'prod']] }),
    );
    expect(await takeAll(store, { pack })).toEqual(['both', 'none', 'one']);
  });

  test('go to a pack with many labels, if it has all of theirs', async () => {
    const store = await emptyStore(database);
    const labels = range(20).map((n): [string, string] => [`label${n}`, String(n)]);
    await addActions(
      store,
      action('wrong', { packLabels: [['label3', '4']] }),
      action('some', { packLabels: labels.slice(5, 15) }),
      action('none'),
    );
    expect(await takeAll(store, { pack: { ...CHAT, labels } })).toEqual(['some', 'none']);
  });

  test('can be narrowed by command', async () => {
    const store = await emptyStore(database);
    await addActions(store, action('say'), action('shout', { name: 'Shout' }));
    expect(await takeAll(store, { command: 'Shout' })).toEqual(['shout']);
  });

  test('are not handed out from their deadline on', async () => {
    const store = await emptyStore(database);
    await addActions(store, action('a', { deadline: 5000 }));
    expect(await take(store, { now: 5000 })).toBeUndefined();
    expect(await take(store, { now: 4999 })).toBe('a');
  });

  test('let an earlier event of their flow catch up, but not for ever', async () => {
    const store = await emptyStore(database);
    const cause = { time: 0, position: 2 };
    await store.write(({ outbox }) =>
      outbox.start(run('earlier', { seed: { cursor: START, clock: { time: 0, position: 1 } } })),
    );
    await addActions(
      store,
      action('a', { cause }),
      action('b', { cause }),
      action('other', { cause, flow: 'other' }),
    );

    expect(await takeAll(store)).toEqual(['other']);
    expect(await take(store, { now: 3000 })).toBe('a');
    await store.write(({ outbox }) => outbox.drain('earlier'));
    expect(await take(store)).toBe('b');
  });

  test("a run's untaken ones are listed as queued", async () => {
    const store = await emptyStore(database);
    await addActions(
      store,
      action('a'),
      action('b', { stepId: 'z' }),
      action('c'),
      action('d', { runId: 'run-2' }),
    );
    await take(store);
    expect(await store.write(({ actions }) => actions.untaken('run-1'))).toMatchObject([
      { id: 'b' },
      { id: 'c' },
    ]);
  });

  test('a commit names the packs whose held takes should look again', async () => {
    const store = await emptyStore(database);
    const heard: string[][] = [];
    const unsubscribe = store.onCommit(({ packs }) => heard.push(packs));
    await addActions(store, action('a'));
    await take(store);
    unsubscribe();
    await addActions(store, action('b'));
    expect(heard).toEqual([['Chat'], []]);
  });

  test('20 competing takers get each one exactly once', async () => {
    const options = await freshDatabase(database);
    const store = await open(options);
    const second = database === 'postgres' ? await open(options) : store;
    const ids = range(100).map((n) => `action-${n}`);
    await addActions(store, ...ids.map((id) => action(id)));

    const taken = await Promise.all(range(20).map((n) => takeAll(n % 2 ? store : second)));
    expect(taken.flat().sort()).toEqual(ids.sort());
  });
});
