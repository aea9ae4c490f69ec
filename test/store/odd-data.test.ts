import { randomBytes } from 'node:crypto';
import type { Entries } from '../../src/engine/flow';
import { describeOnBothDatabases } from '../support/postgres';
import { action, addActions, addRuns, append, emptyStore, readTopic, run, upload, wait } from './records';

// Random, since PostgreSQL would compress repeated text until it fitted an index.
const long = randomBytes(50_000).toString('hex');
/** Each with a twin that careless storage would confuse with it. */
const NAMES = [
  ['NUL', 'a\0b', 'a\0c'],
  ['a lone surrogate', 'a\ud800', 'a\ufffd'],
  ['100,000 characters', `${long}a`, `${long}b`],
  ['quotes and wildcards', `'";--%_\\`, `'";--%x\\`],
  ['a combining accent', 'e\u0301', '\u00e9'],
  ['a capital', 'Chat', 'chat'],
  ['digits alone', '1.0', '1'],
  ['the look of a prototype', '__proto__', 'constructor'],
  ['nothing', '', ' '],
];

describeOnBothDatabases('odd data', (database) => {
  test.each(NAMES)('a name with %s is kept, and told from its twin', async (_, odd, twin) => {
    const store = await emptyStore(database);
    const recordsNamed = (name: string, id: string) => {
      const labels: Entries = [[name, name]];
      return {
        name,
        pack: { id: name, name, labels, commands: [], events: [], links: [] },
        run: run(id, { flow: name, key: name, context: labels }),
        action: action(id, { runId: id, flow: name, stepId: name, packName: name, name, packLabels: labels }),
        wait: wait(id, 1, { key: name, match: labels }),
      };
    };
    const both = [recordsNamed(odd, 'odd'), recordsNamed(twin, 'twin')];
    for (const { name, ...records } of both) {
      await store.packs.put(records.pack);
      await store.flows.put(upload(name, name), [{ packName: name, name, paths: [name] }]);
      await store.datastore.put({ key: name, description: name, contentType: name, value: Uint8Array.of(1) });
      await append(store, { pack: records.pack, name });
      await addRuns(store, records.run);
      await addActions(store, records.action);
      await store.write(async ({ waits, outbox, idempotencyKeys }) => {
        await waits.put(records.wait);
        await outbox.start(records.run);
        await idempotencyKeys.remember([name], records.run.id, 1);
      });
    }

    for (const { name, ...records } of both) {
      expect(await store.packs.get(name)).toMatchObject(records.pack);
      expect(await store.flows.get(name)).toMatchObject(upload(name, name));
      expect(await store.datastore.get(name)).toMatchObject({ key: name, description: name });
      expect(await readTopic(store, { packName: name, name })).toMatchObject([{ name }]);
      expect(await store.flows.getVersion(name)).toBeUndefined();
      await store.write(async ({ admission, runs, actions, waits, idempotencyKeys }) => {
        expect((await admission.withKey(name, name, 'running', 1))[0]).toEqual(records.run);
        expect(await actions.get((await actions.offers.next(records.pack, name, 1000)).id!)).toEqual(
          records.action,
        );
        expect(await waits.find([name])).toEqual([records.wait]);
        expect(await idempotencyKeys.recall([name], 0)).toBe(records.run.id);
        expect([await runs.get(name), await actions.get(name)]).toEqual([undefined, undefined]);
      });
    }
  });

  test("users' JSON keeps its key order, digits and escapes", async () => {
    const store = await emptyStore(database);
    const json = String.raw`{"z":1.10,"2":12345678901234567890123,"1":1e400,"__proto__":"\u0000\ud800😀"}`;
    const { position } = await append(store, { payload: json });
    await addActions(store, action('a', { input: json }));
    await store.flows.put({ ...upload('build'), document: json }, []);
    await store.write(({ runs }) => runs.putValue('a', 'input', json));

    expect((await store.flows.get('build'))?.document).toBe(json);
    await store.write(async ({ log, actions, runs }) => {
      expect((await log.get(position))?.payload).toBe(json);
      expect((await actions.get('a'))?.input).toBe(json);
      expect(await runs.getValue('a', 'input')).toBe(json);
    });
  });
});
