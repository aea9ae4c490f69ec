import { initialState } from '../../src/engine/state';
import type { Input } from '../../src/engine/input';
import { describeOnBothDatabases } from '../support/postgres';
import { addRuns, emptyStore, range, run, START, wait } from './records';

const input = (position: number): Input => ({
  type: 'result',
  wait: 1,
  packName: 'Chat',
  name: 'Said',
  position,
  time: 0,
});
const runAt = (id: string, position: number, flow = 'build') =>
  run(id, { flow, seed: { cursor: START, clock: { position, time: 0 } } });

describeOnBothDatabases('runs', (database) => {
  test('live children and descendants leave out those that have ended', async () => {
    const store = await emptyStore(database);
    const root = { id: 'root', flow: 'build' };
    const ended = run('ended', { ancestors: [root] });
    const child = run('child', { ancestors: [root], status: 'queued' });
    await addRuns(
      store,
      run('root'),
      ended,
      child,
      run('grandchild', { ancestors: [root, { id: 'child', flow: 'build' }] }),
    );

    await store.write(async ({ runs }) => {
      await runs.save({ ...ended, status: 'completed', endedAt: 2000 });
      expect(await runs.liveChildren('root')).toEqual([child]);
      expect(await runs.countLiveDescendants('root', 'build')).toBe(2);
      expect(await runs.countLiveDescendants('root', 'other')).toBe(0);
    });
  });

  test('a concurrency key belongs to one flow, and its queue is in order', async () => {
    const store = await emptyStore(database);
    const queued = { key: 'shop', status: 'queued' } as const;
    await addRuns(
      store,
      run('other', { flow: 'other', key: 'shop' }),
      run('z', queued),
      run('a', queued),
      run('empty', { key: '' }),
    );

    await store.write(async ({ admission }) => {
      expect((await admission.withKey('build', 'shop', 'running', 1))[0]).toBeUndefined();
      expect((await admission.withKey('build', 'shop', 'queued', 1))[0]).toMatchObject({ id: 'z' });
      expect((await admission.withKey('build', '', 'running', 1))[0]).toMatchObject({ id: 'empty' });
    });
  });

  test('a value is replaced, and taken once', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ runs }) => {
      await runs.putValue('a', 'output', '1');
      await runs.putValue('a', 'output', '2');
      expect(await runs.getValue('b', 'output')).toBeUndefined();
      expect(await runs.takeValue('a', 'output')).toBe('2');
      expect(await runs.takeValue('a', 'output')).toBeUndefined();
    });
  });

  test('replies to turns are kept until forgotten', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ turns }) => {
      for (const id of ['a', 'b']) for (const turn of [1, 2]) await turns.add(id, turn, `"${id}${turn}"`);
      await turns.checkpoint('a', { turns: 1, state: initialState(run('a').seed) });
      expect([await turns.get('a', 1), await turns.get('a', 2), await turns.get('b', 1)]).toEqual([
        undefined,
        '"a2"',
        '"b1"',
      ]);
    });
  });

  test('laps are counted by origin', async () => {
    const store = await emptyStore(database);
    const lap = { origin: '7', count: 2, pacedAt: 4_000_000_000_000 };
    await store.write(async ({ laps }) => {
      await laps.put({ ...lap, count: 1 });
      await laps.put(lap);
      expect([await laps.get('7'), await laps.get('8')]).toEqual([lap, undefined]);
    });
  });

  test('an idempotency key holds for its scope and window', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ idempotencyKeys: keys }) => {
      await keys.remember(['events', 'Chat', 'k'], '1', 1000);
      expect(await keys.recall(['events', 'Chat', 'k'], 999)).toBe('1');
      expect(await keys.recall(['events', 'Chat","k'], 999)).toBeUndefined();
      expect(await keys.recall(['events', 'Chat', 'k'], 1000)).toBeUndefined();
      await keys.remember(['events', 'Chat', 'k'], '2', 2000);
      expect(await keys.recall(['events', 'Chat', 'k'], 1000)).toBe('2');
    });
  });
});

describeOnBothDatabases('waits', (database) => {
  test('are found by key until they have their event', async () => {
    const store = await emptyStore(database);
    const [a, b] = [wait('a', 1, { key: 'x' }), wait('b', 1, { key: 'y' })];
    await store.write(async ({ waits }) => {
      for (const record of [a, b, wait('c', 1, { key: 'z' })]) await waits.put(record);
      expect(new Set(await waits.find(['x', 'y']))).toEqual(new Set([a, b]));
      expect(await waits.find([])).toEqual([]);

      await waits.put(wait('a', 1));
      expect(await waits.find(['x'])).toEqual([]);
      expect(await waits.get('a', 1)).toEqual(wait('a', 1));
    });
  });

  test('are removed one at a time, or by run', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ waits }) => {
      for (const id of ['a', 'b'])
        for (const number of [0, 1]) await waits.put(wait(id, number, { key: 'x' }));
      await waits.remove('a', 0);
      await waits.remove('b');
      expect(await waits.find(['x'])).toMatchObject([{ runId: 'a', wait: 1 }]);
    });
  });
});

const LIMITS = { inputs: 10, startsPerFlow: 2, staleBefore: 0 };

describeOnBothDatabases('the outbox', (database) => {
  test('gives a run its inputs once, in order, under numbers that are never used again', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ outbox }) => {
      await outbox.start(run('a'));
      await outbox.send(run('b'), input(1));
      await outbox.send(run('a'), input(3), '{"2":1,"1":2}');
      await outbox.send(run('a'), input(2));
    });
    const drain = () => store.write(({ outbox }) => outbox.drain('a'));
    expect(await drain()).toEqual([
      { ...input(3), id: 3, payload: '{"2":1,"1":2}' },
      { ...input(2), id: 4 },
    ]);
    expect(await drain()).toEqual([]);

    await store.write(({ outbox }) => outbox.send(run('a'), input(4)));
    expect(await drain()).toMatchObject([{ id: 5 }]);
  });

  test('a start that is not due yet is no backlog', async () => {
    const store = await emptyStore(database);
    const { size, now } = await store.write(async ({ outbox, log }) => {
      await outbox.start(run('due'), log.head.time);
      await outbox.start(run('paced'), log.head.time + 1);
      await outbox.send(run('a'), input(1));
      return { size: (await outbox.sizes(true)).get('build'), now: log.head.time };
    });
    expect([size, (await store.load.read(now)).backlog]).toEqual([2, 2]);
  });

  test('an input is due once its run has started, until it is delivered, unless postponed', async () => {
    const store = await emptyStore(database);
    const due = async (now: number) =>
      (await store.deliveries.due(now, LIMITS)).inputs.map(({ delivery }) => delivery.id);
    await store.write(async ({ outbox }) => {
      for (const position of [1, 2, 3]) await outbox.send(run('started'), input(position));
      await outbox.start(run('new'));
      await outbox.send(run('new'), input(4));
    });
    expect(await due(1000)).toEqual([1, 2, 3]);

    await store.deliveries.markDelivered([1], 1000);
    await store.deliveries.postpone([2], 2000);
    expect(await due(1999)).toEqual([3]);
    expect(await due(2000)).toEqual([2, 3]);
  });

  test.each([0, 70_000])('%d rows can be marked at once', async (count) => {
    const store = await emptyStore(database);
    await store.write(({ outbox }) => outbox.send(run('a'), input(1)));
    const ids = range(count).map((n) => count - n);
    await store.deliveries.postpone(ids, 0);
    await store.deliveries.markDelivered(ids, 1000);
    expect((await store.deliveries.due(1000, LIMITS)).inputs).toHaveLength(count === 0 ? 1 : 0);
  });

  test("each flow's first starts are due, and a stuck one gives way", async () => {
    const store = await emptyStore(database);
    await store.write(async ({ outbox }) => {
      for (const n of [1, 2, 3]) await outbox.start(runAt(`a${n}`, n));
      await outbox.start(runAt('paced', 4, 'other'), 9000);
      await outbox.start(runAt('b', 5, 'other'));
    });
    await store.deliveries.markDelivered([1], 1000);
    const due = async (staleBefore: number) =>
      (await store.deliveries.due(2000, { ...LIMITS, staleBefore })).starts
        .map((queue) => queue.map(({ runId, delivered }) => (delivered ? `(${runId})` : runId)).join(' '))
        .sort();

    expect(await due(1000)).toEqual(['(a1) a2', 'b']);
    expect(await due(1001)).toEqual(['a2 a3', 'b']);
  });

  test('started runs are those that Temporal should know', async () => {
    const store = await emptyStore(database);
    await addRuns(
      store,
      run('first'),
      run('undelivered'),
      run('queued', { status: 'queued' }),
      run('second'),
    );
    await store.write(({ outbox }) => outbox.start(run('undelivered')));

    const [first] = await store.deliveries.startedRuns(0, 1);
    expect(first.run.id).toBe('first');
    expect(await store.deliveries.startedRuns(first.seq, 10)).toMatchObject([{ run: { id: 'second' } }]);
  });
});
