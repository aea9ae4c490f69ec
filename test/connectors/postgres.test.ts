import { runPack } from '../packs/harness';
import { eventually } from '../support/eventually';
import { describeWithPostgres, execute, startPostgres } from '../support/postgres';
import { payloadsOf, type Served, serveWith, upTo } from './setup';

describeWithPostgres('a postgres pack', () => {
  let served: Served;
  let postgres: Awaited<ReturnType<typeof startPostgres>>;
  let url: string;
  const query = (sql: string, params?: unknown[]) => served.call('Orders', 'Query', { sql, params });
  const heard = async (channel: string) =>
    (await payloadsOf(served.api, 'Orders', 'Notified')).flatMap((each) =>
      each.channel === channel ? [each.payload] : [],
    );

  beforeAll(async () => {
    postgres = await startPostgres();
    url = await postgres.createDatabase();
    await execute(url, 'create table orders (id bigint primary key, note text)');
    served = await serveWith(
      {
        Orders: {
          type: 'postgres',
          url: { secret: 'DB' },
          listen: ['New "Orders"', 'burst', 'pair'],
          concurrency: 1,
        },
        Hasty: { type: 'postgres', url, timeout: '2s' },
        Lost: { type: 'postgres', url: `${url}_missing` },
      },
      { secrets: { DB: url } },
    );
    await served.untilLive('Orders');
  });

  test('keeps every digit, on the way in and out', async () => {
    const sql = 'select $1::bigint as id, $2::numeric as price, $3::jsonb as doc, $4::bigint[] as ids';
    const params =
      '[9007199254740993, 0.12345678901234567890, {"n": 12345678901234567890}, [9007199254740993, null]]';
    await served.call('Orders', 'Query', `{"sql": ${JSON.stringify(sql)}, "params": ${params}}`);
    const { text } = await served.api.request('GET', '/v1/events?packName=Orders&name=Rows');
    expect(text.replaceAll(' ', '')).toContain(
      '{"id":9007199254740993,"price":0.12345678901234567890,"doc":{"n":12345678901234567890},"ids":[9007199254740993,null]}',
    );
  });

  test('gives other types as a flow expects them', async () => {
    const { payload } =
      await query(`select true as yes, null as nothing, 'NaN'::numeric as nan, date '2030-01-02' as day,
      timestamptz '2030-01-02 03:04:05.123456Z' as at, timestamp '2030-01-02 03:04' as local,
      array[['a,"b', null]] as texts, 1 as id, 2 as id, 3 as id_2`);
    const [row] = payload.rows;
    expect(row).toMatchObject({
      yes: true,
      nothing: null,
      nan: 'NaN',
      day: '2030-01-02',
      texts: [['a,"b', null]],
    });
    expect(row).toMatchObject({ local: '2030-01-02T03:04:00', id: 1, id_3: 2, id_2: 3 });
    expect(row.at).toMatch(/T.*\.123456(Z|[+-]\d\d:\d\d)$/);
    expect(new Date(row.at).toISOString()).toBe('2030-01-02T03:04:05.123Z');
  });

  test('keeps a value a value, and counts changed rows', async () => {
    const note = "'); delete from orders; --";
    expect((await query('insert into orders values ($1, $2), (2, null)', ['1', note])).payload).toEqual({
      rows: [],
      count: 2,
    });
    expect((await query('select note from orders where id = any($1)', [[1, 7]])).payload.rows).toEqual([
      { note },
    ]);
    expect(await query('insert into orders values (1)')).toMatchObject({
      event: 'FATAL',
      payload: { code: '23505', constraint: 'orders_pkey', detail: 'Key (id)=(1) already exists.' },
    });
  });

  test('warns of a template in the SQL', async () => {
    const command = { packName: 'Orders', name: 'Query', input: { sql: 'select {{ Input.id }}' } };
    expect(JSON.stringify(await served.api.uploadFlow({ name: 'spliced', do: [{ command }] }))).toMatch(
      /put the value in params/,
    );
  });

  test('carries nothing from one command to the next', async () => {
    expect((await query('select 1; select 2')).payload.error).toMatch(/one statement/);
    expect((await query('begin')).payload.error).toMatch(/transaction of its own/);
    await query("set application_name = 'changed'");
    expect((await query('show application_name')).payload.rows).toEqual([
      { application_name: 'catchflow Orders' },
    ]);
  });

  test('ends a statement that gives too much, or takes too long', async () => {
    expect((await query('select generate_series(1, 1000000000)')).payload.error).toMatch(/maxOutput/);
    expect((await served.call('Hasty', 'Query', { sql: 'select pg_sleep(600)' })).payload.error).toMatch(
      /time/,
    );
    const busy =
      "select query from pg_stat_activity where state = 'active' and application_name like 'catchflow %'";
    await eventually(async () => expect(await execute(url, busy)).toEqual([]));
  });

  test('passes notifications on, in order', async () => {
    await execute(url, `select pg_notify('New "Orders"', '{"id": 7}'), pg_notify('New "Orders"', 'plain')`);
    await execute(url, "select pg_notify('burst', n::text) from generate_series(0, 2999) n");
    await eventually(async () => expect(await heard('burst')).toEqual(upTo(3000)));
    expect(await heard('New "Orders"')).toEqual([{ id: 7 }, 'plain']);
  });

  test('has only one of two processes listen', async () => {
    const second = await runPack(['Orders'], { ...served.file.env, CATCHFLOW_URL: served.server.url });
    await eventually(() => expect(second.seen.output).toMatch(/Another process of this pack listens/));
    await execute(url, "notify pair, 'once'");
    await eventually(async () => expect(await heard('pair')).toContain('once'));
    second.signalGroup('SIGTERM');
    await second.exited;
    expect(await heard('pair')).toEqual(['once']);
  });

  test('says why it is down, and comes back with the database', async () => {
    await served.untilDown('Lost', /database ".*_missing" does not exist\. Check the user/);
    await postgres.stop();
    await served.untilDown('Orders', /connection to PostgreSQL failed.*Check url/);
    expect((await query('select 1')).event).toBe('FATAL');
    await postgres.start();
    await served.untilLive('Orders');
    await query("notify pair, 'again'");
    await eventually(async () => expect(await heard('pair')).toContain('again'));
  });
});
