import fc from 'fast-check';
import type { Entries } from '../../src/engine/flow';
import type { Page } from '../../src/store';
import { describeOnBothDatabases } from '../support/postgres';
import { action, addActions, addRuns, append, CHAT, emptyStore, range, run } from './records';

async function allPages<Item>(read: (request: { before?: number; limit: number }) => Promise<Page<Item>>) {
  const pages = [await read({ limit: 2 })];
  for (let before; (before = pages.at(-1)!.next);) pages.push(await read({ before, limit: 2 }));
  return pages.map(({ items }) => items);
}

describeOnBothDatabases('reading', (database) => {
  test('runs are paged newest first, under any mix of filters', async () => {
    const store = await emptyStore(database);
    const ancestors = [{ id: 'a', flow: 'build' }];
    await addRuns(
      store,
      run('a'),
      run('b', { flow: 'zip', ancestors }),
      run('c', { status: 'failed', ancestors }),
      run('d', { flow: 'alert', status: 'queued' }),
      run('e'),
      run('f', { flow: 'zip', status: 'failed' }),
    );
    const ids = async (filter: Parameters<typeof store.runs.list>[0]) =>
      (await allPages((page) => store.runs.list(filter, page))).map((runs) =>
        runs.map(({ id }) => id).join(''),
      );

    expect(await ids({})).toEqual(['fe', 'dc', 'ba']);
    expect(await ids({ flow: 'build' })).toEqual(['ec', 'a']);
    expect(await ids({ status: 'running' })).toEqual(['eb', 'a']);
    expect(await ids({ flow: 'build', status: 'running' })).toEqual(['ea']);
    expect(await ids({ parent: 'a' })).toEqual(['cb']);
    expect(await ids({ parent: 'a', status: 'running', flow: 'zip' })).toEqual(['b']);
    expect(await ids({ flow: 'bu\0ld', parent: '\0' })).toEqual(['']);
  });

  test("a run's history is paged newest first", async () => {
    const store = await emptyStore(database);
    await store.write(async ({ runs }) => {
      for (const n of range(3))
        for (const id of 'abc') runs.record(id, { type: 'trace', time: 1, message: id + n });
    });
    const pages = await allPages((page) => store.runs.history('b', page));
    expect(pages.map((entries) => entries.map(({ message }) => message))).toEqual([['b2', 'b1'], ['b0']]);
  });

  test('events and results are paged newest first, also when their times are equal', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ log }) => log.raiseClock(Date.now() + 3_600_000));
    const other = { ...CHAT, name: 'Mail' };
    for (const entry of [
      {},
      {},
      { name: 'Other' },
      { pack: other },
      { kind: 'child' },
      { kind: 'result' },
    ] as const) {
      await append(store, entry);
    }
    await store.write(async ({ log }) => log.raiseClock(log.head.time + 1));
    await append(store);
    const positions = async (filter: object) =>
      (await allPages((page) => store.events.list(filter, page))).map((events) =>
        events.map(({ position }) => position).join(''),
      );

    expect(await positions({})).toEqual(['76', '43', '21']);
    expect(await positions({ packName: 'Chat' })).toEqual(['76', '32', '1']);
    expect(await positions({ packName: 'Chat', name: 'Message' })).toEqual(['76', '21']);
  });

  test('a page of events leaves out large payloads, and says so', async () => {
    const store = await emptyStore(database);
    const large = await append(store, { payload: '1'.repeat(40_000) });
    const rest = [await append(store), await append(store, { payload: '1' })];
    const { items } = await store.events.list({}, { limit: 3 });
    expect(items.toReversed()).toEqual([{ ...large, payload: undefined, payloadOmitted: true }, ...rest]);
    expect(await store.events.get(1)).toEqual(large);
  });

  test("an event's last notes are given in order", async () => {
    const store = await emptyStore(database);
    await store.write(async ({ log }) => {
      for (const flow of 'abc')
        for (const position of [1, 2, 3]) log.note({ position, type: 'woke', flow: flow + position });
    });
    expect((await store.events.notes(2, 2)).map(({ flow }) => flow)).toEqual(['b2', 'c2']);
  });

  test("the audit gives each step's last action, with its trigger and result", async () => {
    const store = await emptyStore(database);
    const [trigger, result] = [await append(store), await append(store, { kind: 'result' })];
    const last = action('third', { trigger: 1, result: 2 });
    const pruned = action('pruned', { stepId: 'other', trigger: 99 });
    await addActions(
      store,
      action('first'),
      pruned,
      action('second', { packLabels: [['env', 'test']] }),
      last,
    );

    expect(await store.audit.actionsOf('run-1')).toEqual([
      { action: pruned },
      { action: last, trigger, result },
    ]);
    expect(await store.write(({ actions }) => actions.untaken('run-1'))).toHaveLength(4);
  });

  test('an audit search agrees with filtering and sorting every action', async () => {
    const store = await emptyStore(database);
    const label = (name: string) => fc.constantFrom<Entries>([], [[name, 'x']], [[name, 'y']]);
    const fields = {
      flow: fc.constantFrom('build', 'a\0lert'),
      stepId: fc.constantFrom('one', 'two'),
      packName: fc.constantFrom('Chat', 'Mail'),
      name: fc.constantFrom('Say', 'Shout'.repeat(50)),
      packLabels: fc.tuple(label('zone'), label('env')).map((labels) => labels.flat()),
    };
    const drawn = fc.sample(fc.record({ ...fields, runId: fc.nat(40).map(String) }), {
      seed: 1,
      numRuns: 400,
    });
    const actions = drawn.map((own, n) =>
      action(`a${n}`, { ...own, states: [{ value: 'NEW', time: n >> 2 }] }),
    );
    expect(await store.audit.findRuns({}, 0, 50)).toEqual([]);
    await addActions(store, ...actions);

    const search = fc.tuple(fc.record(fields, { requiredKeys: [] }), fc.nat(5), fc.nat(12));
    for (const [filter, start, limit] of fc.sample(search, { seed: 2, numRuns: 60 })) {
      const { packLabels = [], ...names } = filter;
      const fitting = actions.filter(
        (candidate) =>
          Object.entries(names).every(([field, value]) => candidate[field as 'flow'] === value) &&
          packLabels.every(([name, value]) => new Map(candidate.packLabels).get(name) === value),
      );
      const expected = [...new Set(fitting.toReversed().map(({ runId }) => runId))].slice(
        start,
        start + limit,
      );
      expect(await store.audit.findRuns(filter, start, limit)).toEqual(expected);
    }
  });
});
