import { sql } from 'kysely';
import { isDatabaseFailure } from '../../src/store';
import { tempDir } from '../support/cleanup';
import { connectDirectly } from './records';

let database: ReturnType<typeof connectDirectly>;
beforeEach(() => {
  database = connectDirectly({ dataDir: tempDir(), databaseUrl: undefined });
});
const rowsOf = async (query: string) => (await sql.raw(query).execute(database)).rows;

test('every commit is synced, in full where the system has a weaker sync too', async () => {
  const pragmas = await Promise.all(
    ['journal_mode', 'synchronous', 'fullfsync'].map((name) => rowsOf(`pragma ${name}`)),
  );
  expect(pragmas.flat()).toEqual([{ journal_mode: 'wal' }, { synchronous: 2 }, { fullfsync: 1 }]);
});

test('bytes come back as a Buffer, and text is never cut at a NUL', async () => {
  const { rows } = await sql`select ${Buffer.of(0, 255)} as bytes, ${2 ** 45} as time`.execute(database);
  expect(rows).toEqual([{ bytes: Buffer.of(0, 255), time: 2 ** 45 }]);
  await expect(sql`select ${'a\0b'}`.execute(database)).rejects.toThrow('NUL');
});

test('a full disk is an outage, also for a statement that has rows, and a broken constraint is not', async () => {
  await rowsOf('create table items (value blob not null)');
  await rowsOf('pragma max_page_count = 5');
  const outages = [];
  for (const values of ['(zeroblob(100000))', '(zeroblob(100000)) returning 1', '(null)']) {
    outages.push(await rowsOf(`insert into items values ${values}`).catch(isDatabaseFailure));
  }
  expect(outages).toEqual([true, true, false]);
});
