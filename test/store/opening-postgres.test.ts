import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDatabaseFailure, openStore } from '../../src/store';
import { eventually } from '../support/eventually';
import { describeWithPostgres, execute, startPostgres } from '../support/postgres';
import { append, open } from './records';

describeWithPostgres('PostgreSQL as people have it set up', () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let admin: string;
  beforeAll(async () => {
    postgres = await startPostgres();
    admin = await postgres.createDatabase();
  });

  const expectToWork = async (databaseUrl: string) => append(await open({ dataDir: '', databaseUrl }));
  const refusalOf = (databaseUrl: string) =>
    openStore({ dataDir: '', databaseUrl }).then(
      (store) => store.close(),
      (error: Error) => error.message,
    );
  async function set(name: string, value: string) {
    await execute(admin, `alter system set ${name} = ${value}`);
    await execute(admin, 'select pg_reload_conf()');
    await eventually(async () => (await execute(admin, `show ${name}`))[0][name] === value);
  }

  test('a Unix socket needs no host', async () => {
    const { pathname } = new URL(await postgres.createDatabase());
    await expectToWork(
      `postgres://catchflow:unused@${pathname}?host=${postgres.folder}&port=${postgres.port}`,
    );
  });

  test('the right to create is asked for, and is needed only while there is something to create', async () => {
    const url = await postgres.createDatabase();
    const asGuest = url.replace('catchflow@', 'guest@');
    await execute(url, 'create role guest login; revoke create on schema public from public');
    expect(await refusalOf(asGuest)).toContain('GRANT USAGE, CREATE ON SCHEMA');
    await execute(url, 'grant create on schema public to guest');
    await expectToWork(asGuest);
    await execute(url, 'revoke create on schema public from guest');
    await expectToWork(asGuest);
  });

  test("another program's migrations table is left alone, and the advice works", async () => {
    const url = await postgres.createDatabase();
    await execute(url, 'create table migrations (id serial, name text)');
    const refusal = String(await refusalOf(url));
    expect(refusal).toContain('another program\'s table "migrations" (id, name)');
    const [, statement, query] = /run "(.+)", and add (\S+)/.exec(refusal)!;
    await execute(url, statement);
    await expectToWork(`${url}?${query}`);
  });

  test('a connection that was made to a standby is not kept, and the health check fails meanwhile', async () => {
    const databaseUrl = await postgres.createDatabase();
    const name = new URL(databaseUrl).pathname.slice(1);
    const store = await open({ dataDir: '', databaseUrl });
    await append(store);
    // Like a standby's, these sessions stay read-only for as long as they live.
    await execute(admin, `alter database ${name} set default_transaction_read_only = on`);
    await execute(admin, `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${name}'`);
    await eventually(() => expect(store.ping()).rejects.toThrow('read-only'));
    expect(await append(store).catch(isDatabaseFailure)).toBe(true);
    await Promise.all(Array.from({ length: 10 }, () => store.packs.list()));
    expect(await refusalOf(databaseUrl)).toBeUndefined();

    await execute(admin, `alter database ${name} reset default_transaction_read_only`);
    await Promise.all(Array.from({ length: 10 }, () => store.ping()));
    expect(await append(store)).toMatchObject({ position: 2 });
  });

  test('sslmode means what it means to psql', async () => {
    const url = await postgres.createDatabase();
    await expectToWork(`${url}?sslmode=prefer`);
    expect(await refusalOf(`${url}?sslmode=require`)).toContain('Turn TLS on in the server');

    const { folder } = postgres;
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout server.key -out server.crt -subj /CN=db -addext subjectAltName=DNS:db.example';
    execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'pipe' });
    const { uid, gid } = statSync(folder);
    for (const file of ['server.key', 'server.crt']) chownSync(join(folder, file), uid, gid);
    chmodSync(join(folder, 'server.key'), 0o600);
    const rules = [`host ${new URL(admin).pathname.slice(1)} all all trust`, 'hostssl all all all trust'];
    writeFileSync(join(folder, 'pg_hba.conf'), rules.join('\n'));
    await set('ssl', 'on');

    const authority = `sslrootcert=${join(folder, 'server.crt')}`;
    for (const query of [
      '',
      '?sslmode=allow',
      '?sslmode=require',
      '?sslmode=no-verify',
      `?sslmode=verify-ca&${authority}`,
    ]) {
      await expectToWork(url + query);
    }
    expect(await refusalOf(`${url}?sslmode=verify-full`)).toContain('Add sslrootcert=FILE');
    expect(await refusalOf(`${url}?sslmode=verify-full&${authority}`)).toContain(
      'the host name that the certificate has',
    );
    expect(await refusalOf(`${url}?sslmode=disable`)).toContain('pg_hba.conf');
  });
});
