import type { PackDefinition } from '../../src/store';
import { describeOnBothDatabases } from '../support/postgres';
import { append, CHAT, emptyStore, upload } from './records';

const pack: PackDefinition = {
  ...CHAT,
  commands: [{ name: 'Say', events: ['Said'] }],
  events: [],
  links: [],
};
const item = { key: 'logo', description: '', contentType: 'image/png', value: Uint8Array.of(0, 255, 128) };

describeOnBothDatabases('the catalog', (database) => {
  test('a pack is replaced by registering again, marked as seen, and deleted once', async () => {
    const store = await emptyStore(database);
    await store.packs.put({ ...pack, commands: [] });
    const stored = await store.packs.put(pack);
    expect(await store.packs.list()).toEqual([stored]);

    await store.packs.markSeen(['Chat'], 4_000_000_000_000);
    expect(await store.packs.get('Chat')).toEqual({ ...pack, lastSeen: 4_000_000_000_000 });
    expect([await store.packs.delete('Chat'), await store.packs.delete('Chat')]).toEqual([true, false]);
    expect(await store.packs.get('Chat')).toBeUndefined();
  });

  test('a version outlives the replacement and the deletion of its flow', async () => {
    const store = await emptyStore(database);
    const first = await store.flows.put(upload('build', 'first'), []);
    const second = await store.flows.put(upload('build', 'second'), []);
    expect(await store.flows.get('build')).toMatchObject({ id: second, ...upload('build', 'second') });
    expect(await store.write((transaction) => store.flows.liveIds(transaction))).toEqual([second]);

    expect([await store.flows.delete('build'), await store.flows.delete('build')]).toEqual([true, false]);
    expect(await store.flows.list()).toEqual([]);
    expect(await store.flows.getVersion(first)).toMatchObject(upload('build', 'first'));
  });

  test('each event is tied to the versions that were live when it came', async () => {
    const store = await emptyStore(database);
    await Promise.all([
      append(store),
      store.flows.put(upload('build', 'first'), []),
      append(store),
      store.flows.put(upload('build', 'saw no event'), []),
      store.flows.put(upload('build', 'second'), []),
      append(store),
      store.flows.delete('build'),
      append(store),
    ]);
    const liveAt = async (position: number) =>
      (await store.flows.list(position)).map(({ flow }) => flow.description);
    expect(await Promise.all([1, 2, 3, 4].map(liveAt))).toEqual([[], ['first'], ['second'], []]);
  });

  test('wait shapes are kept once each, also after their flow is gone', async () => {
    const store = await emptyStore(database);
    const shape = { packName: 'Chat', name: 'Message', paths: ['thread'] };
    await store.flows.put(upload('build'), [shape, shape]);
    await store.flows.put(upload('build'), [shape]);
    await store.flows.delete('build');
    expect(await store.write((transaction) => store.flows.waitShapes(transaction))).toEqual([shape]);
  });

  test('a datastore item keeps its bytes, and is listed without them', async () => {
    const { datastore } = await emptyStore(database);
    expect(await datastore.put({ ...item, value: Uint8Array.of(1) })).toBe('created');
    expect(await datastore.put(item)).toBe('replaced');

    expect([...(await datastore.get('logo'))!.value]).toEqual([0, 255, 128]);
    expect(await datastore.list()).toEqual([
      { ...item, value: undefined, size: 3, updatedAt: expect.any(Number) },
    ]);
    expect([await datastore.delete('logo'), await datastore.delete('logo')]).toEqual([true, false]);
  });

  test('its version changes with every flow and pack, and not with items or events', async () => {
    const store = await emptyStore(database);
    const version = () => store.write(async ({ catalogVersion }) => catalogVersion);
    const versions = [await version()];
    for (const change of [
      () => store.packs.put(pack),
      () => store.packs.delete('Chat'),
      () => store.flows.put(upload('build'), []),
      () => store.flows.delete('build'),
    ]) {
      await change();
      versions.push(await version());
    }
    expect(new Set(versions).size).toBe(5);
    await append(store);
    await store.datastore.put(item);
    expect(await version()).toBe(versions.at(-1));
  });

  test('it tells which items have been stored or deleted since a commit', async () => {
    const store = await emptyStore(database);
    await store.datastore.put({ ...item, key: 'old' });
    await store.datastore.put({ ...item, key: 'kept' });
    const known = await store.write(async ({ committedItemChanges }) => committedItemChanges);
    await store.datastore.put(item);
    await store.datastore.delete('old');
    const changed = await store.write((transaction) => transaction.itemsChangedSince(known));
    expect(changed?.sort()).toEqual(['logo', 'old']);
  });
});
