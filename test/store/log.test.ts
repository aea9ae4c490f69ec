import { sql } from 'kysely';
import { openStore, StoreUnavailableError } from '../../src/store';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import {
  describeOnBothDatabases,
  describeWithPostgres,
  freshDatabase,
  startPostgres,
} from '../support/postgres';
import {
  addRuns,
  append,
  CHAT,
  connectDirectly,
  emptyStore,
  MESSAGES,
  open,
  range,
  readTopic,
  run,
  START,
} from './records';

afterEach(() => jest.restoreAllMocks());

describeOnBothDatabases('the log', (database) => {
  test('concurrent writes keep their order, and share commits', async () => {
    const store = await emptyStore(database);
    let commits = 0;
    store.onCommit(() => commits++);
    const written = await Promise.all(range(600).map((n) => append(store, { payload: String(n) })));

    expect(commits).toBeLessThan(600);
    expect(written.map(({ position }) => position)).toEqual(range(600).map((n) => n + 1));
    expect(await readTopic(store)).toEqual(written);
  });

  test('times do not go backward when the clock does, even across a restart', async () => {
    const options = await freshDatabase(database);
    const before = await openStore(options);
    const first = await append(before);
    await before.close();

    jest.spyOn(Date, 'now').mockReturnValue(first.time - 60_000);
    expect((await append(await open(options))).time).toBe(first.time);
  });

  test('no entry is earlier than a settled deadline', async () => {
    const store = await emptyStore(database);
    const deadline = Date.now() + 3_600_000;
    await store.write(async ({ log }) => log.raiseClock(deadline));
    expect((await append(store)).time).toBe(deadline);
  });

  test('a reserved position is never given again', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ log }) => log.reserve());
    expect((await append(store)).position).toBe(2);
    expect(await store.write(({ log }) => log.get(1))).toBeUndefined();
  });

  test('a read gives the events and results of one topic, after a position and from a time', async () => {
    const store = await emptyStore(database);
    const first = await append(store);
    await append(store, { name: 'Other' });
    await append(store, { kind: 'child' });
    await append(store, { kind: 'timeout' });
    const time = Date.now() + 60_000;
    await store.write(async ({ log }) => log.raiseClock(time));
    const result = await append(store, { kind: 'result' });

    expect(await readTopic(store)).toEqual([first, result]);
    expect(await readTopic(store, MESSAGES, first)).toEqual([result]);
    expect(await readTopic(store, MESSAGES, { position: 0, time })).toEqual([result]);
    expect(await readTopic(store, MESSAGES, { position: 0, time: time + 1 })).toEqual([]);
  });

  test('a write reads what it has just appended', async () => {
    const store = await emptyStore(database);
    await store.write(async ({ log }) => {
      const entry = log.append({ kind: 'event', pack: CHAT, name: 'Message' });
      expect(await log.read(MESSAGES, START)).toEqual({ entries: [entry], last: true });
    });
  });

  test('a page holds at most one large payload, and none is lost', async () => {
    const store = await emptyStore(database);
    const large = JSON.stringify('x'.repeat(3_000_000));
    const payloads = ['1', large, large, '2'];
    for (const payload of payloads) await append(store, { payload });

    expect((await store.write(({ log }) => log.read(MESSAGES, START))).entries).toHaveLength(2);
    expect((await readTopic(store)).map(({ payload }) => payload?.length)).toEqual(
      payloads.map(({ length }) => length),
    );
  });

  test('a failing write leaves nothing, and does not harm the rest of its batch', async () => {
    const store = await emptyStore(database);
    await addRuns(store, run('taken'));
    const outcomes = await Promise.allSettled([
      append(store, { payload: '1' }),
      store.write(async ({ log, runs }) => {
        log.append({ kind: 'event', pack: CHAT, name: 'Message', payload: '"lost"' });
        await runs.add(run('lost'));
        throw new Error('refused');
      }),
      append(store, { payload: '2' }),
      addRuns(store, run('taken')),
      append(store, { payload: '3' }),
    ]);

    expect(outcomes).toMatchObject([
      { value: { position: 1 } },
      { reason: { message: 'refused' } },
      { value: { position: 2 } },
      { reason: { message: expect.stringMatching(/^(UNIQUE|duplicate key)/) } },
      { value: { position: 3 } },
    ]);
    expect((await readTopic(store)).map(({ payload }) => payload)).toEqual(['1', '2', '3']);
    expect(await store.deliveries.getRun('lost')).toBeUndefined();
  });

  test('many failing writes do not make the others run over and over', async () => {
    const store = await emptyStore(database);
    let attempts = 0;
    const outcomes = await Promise.allSettled(
      range(100).map((n) =>
        store.write(async ({ log }) => {
          attempts++;
          if (n % 2) throw new Error('refused');
          return log.reserve().position;
        }),
      ),
    );
    expect(outcomes.flatMap((outcome) => ('value' in outcome ? [outcome.value] : []))).toEqual(
      range(50).map((n) => n + 1),
    );
    expect(attempts).toBeLessThanOrEqual(150);
  });

  test('a row that the database refuses at the end of a batch fails only its own write', async () => {
    const store = await emptyStore(database);
    const timeless = { type: 'trace', message: 'no time', time: null as never } as const;
    const outcomes = await Promise.allSettled([
      append(store),
      store.write(async ({ runs }) => runs.record('a', timeless)),
      append(store),
    ]);
    expect(outcomes).toMatchObject([
      { value: { position: 1 } },
      { reason: { message: expect.stringMatching(/^(NOT NULL|null value)/) } },
      { value: { position: 2 } },
    ]);
  });

  test('closing waits for the writes under way', async () => {
    const options = await freshDatabase(database);
    const store = await openStore(options);
    const writes = range(300).map(() => append(store));
    await store.close();
    expect(await readTopic(await open(options))).toEqual(await Promise.all(writes));
  });
});

test('a full disk is reported as an outage, and writing resumes once there is room', async () => {
  const store = await emptyStore('sqlite');
  const limitPages = (pages: number) =>
    store.write(({ database }) => sql`pragma max_page_count = ${sql.lit(pages)}`.execute(database));
  const write = () =>
    store.write(async ({ log }) => {
      const { position } = log.append({
        kind: 'event',
        pack: CHAT,
        name: 'Message',
        payload: '1'.repeat(100_000),
      });
      return (await log.get(position))?.position;
    });

  await limitPages(1);
  await expect(write()).rejects.toThrow(StoreUnavailableError);
  await expect(append(store, { payload: '1'.repeat(100_000) })).rejects.toThrow('database or disk is full');
  await limitPages(100_000);
  expect(await write()).toBe(1);
});

describeWithPostgres('the log on a PostgreSQL server', () => {
  test('with two writers whose clocks differ, a reader that follows the log misses nothing', async () => {
    const options = await freshDatabase('postgres');
    const [one, two] = await Promise.all([open(options), open(options)]);
    const events = connectDirectly(options)
      .selectFrom('events')
      .select(['position', 'time'])
      .orderBy('position');
    const now = Date.now();
    let calls = 0;
    jest.spyOn(Date, 'now').mockImplementation(() => now + ++calls - (calls % 2) * 5000);

    const writing = Promise.all(
      [one, two, one, two].map(async (store) => {
        for (let n = 0; n < 50; n++) await append(store);
      }),
    );
    const seen: { position: number; time: number }[] = [];
    const follow = async () =>
      seen.push(...(await events.where('position', '>', seen.at(-1)?.position ?? 0).execute()));
    let done = false;
    const written = writing.finally(() => (done = true));
    while (!done) await follow();
    await written;
    await follow();

    expect(seen.map(({ position }) => position)).toEqual(range(200).map((n) => n + 1));
    const times = seen.map(({ time }) => time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  test('writes fail as an outage while the server is down, and resume when it is back', async () => {
    const server = await startPostgres();
    const store = await open({ dataDir: tempDir(), databaseUrl: await server.createDatabase() });
    await append(store);

    const interrupted = store.write(async ({ runs }) => {
      await server.stop();
      await runs.add(run('lost'));
    });
    await expect(interrupted).rejects.toThrow(StoreUnavailableError);
    await expect(append(store)).rejects.toThrow(StoreUnavailableError);
    await expect(store.ping()).rejects.toThrow();

    await server.start();
    expect((await eventually(() => append(store))).position).toBe(2);
  });
});
