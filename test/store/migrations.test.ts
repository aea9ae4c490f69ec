import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import { openStore, StoreOpenError } from '../../src/store';
import { tempDir } from '../support/cleanup';
import { describeOnBothDatabases, describeWithPostgres, freshDatabase } from '../support/postgres';
import { append, connectDirectly, open, range, readTopic } from './records';

describeOnBothDatabases('migrations', (database) => {
  test('a second start keeps the data, and the log goes on from where it was', async () => {
    const options = await freshDatabase(database);
    const first = await openStore(options);
    await append(first, { payload: '"kept"' });
    await first.close();

    const second = await open(options);
    await append(second);
    expect(await readTopic(second)).toMatchObject([{ position: 1, payload: '"kept"' }, { position: 2 }]);
  });

  test('a database from a newer release is refused, untouched', async () => {
    const options = await freshDatabase(database);
    const direct = connectDirectly(options);
    await direct.schema.createTable('migrations').addColumn('number', 'integer').execute();
    await direct.insertInto('migrations').values({ number: 99 }).execute();

    const opening = openStore(options);
    await expect(opening).rejects.toThrow(StoreOpenError);
    await expect(opening).rejects.toThrow(/newer Catchflow \(schema 99/);
    expect((await direct.introspection.getTables()).map(({ name }) => name)).toEqual(['migrations']);
    expect(await direct.selectFrom('migrations').selectAll().execute()).toEqual([{ number: 99 }]);
  });

  test('processes that start together migrate once, and share one log', async () => {
    const options = await freshDatabase(database);
    // Settles SQLite's journal mode, whose change does not wait for other connections.
    await connectDirectly(options).introspection.getTables();
    const program = `require(process.argv[1]).openStore(JSON.parse(process.argv[2])).then(async (store) => {
      for (let n = 0; n < 50; n++) await store.write(async ({ log }) => log.reserve());
      await store.close();
    })`;
    const args = ['-e', program, join(__dirname, '../../dist/src/store'), JSON.stringify(options)];
    await Promise.all(range(3).map(() => promisify(execFile)(process.execPath, args)));
    expect((await append(await open(options))).position).toBe(151);
  });

  test('a migration that fails part-way leaves nothing behind', async () => {
    const options = await freshDatabase(database);
    const direct = connectDirectly(options);
    await direct.schema.createTable('outbox').addColumn('theirs', 'integer').execute();

    await expect(openStore(options)).rejects.toThrow(/outbox.* already exists/);
    expect((await direct.introspection.getTables()).map(({ name }) => name)).toEqual(['outbox']);
  });
});

describeWithPostgres('opening PostgreSQL', () => {
  test('servers that start together migrate once, whatever the default isolation', async () => {
    const options = await freshDatabase('postgres');
    const setUp = connectDirectly(options);
    const name = sql.id(new URL(options.databaseUrl!).pathname.slice(1));
    await sql`alter database ${name} set default_transaction_isolation = 'serializable'`.execute(setUp);

    await Promise.all(range(6).map(() => open(options)));
    expect(await connectDirectly(options).selectFrom('log_state').select('position').execute()).toEqual([
      { position: 0 },
    ]);
  });

  test('a missing database is named, and the password is not', async () => {
    const { dataDir, databaseUrl } = await freshDatabase('postgres');
    const url = Object.assign(new URL(databaseUrl!), { password: 'hunter2', pathname: '/absent' });
    const error = await openStore({ dataDir, databaseUrl: url.href }).catch((thrown) => thrown);
    expect(error.message).toMatch(/\/absent.*Check CATCHFLOW_DATABASE_URL/);
    expect(error.message).not.toContain('hunter2');
  });
});

test('a URL of another kind of database is refused', async () => {
  await expect(openStore({ dataDir: tempDir(), databaseUrl: 'mysql://127.0.0.1/flows' })).rejects.toThrow(
    'must look like postgres://',
  );
});

test('a file that is not a database is named', async () => {
  const dataDir = tempDir();
  writeFileSync(join(dataDir, 'catchflow.db'), 'These are notes, and no database.');
  await expect(openStore({ dataDir })).rejects.toThrow(/catchflow\.db: file is not a database/);
});
