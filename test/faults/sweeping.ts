import { sql } from 'kysely';
import type { StoreOptions } from '../../src/store';
import { connect } from '../../src/store/connection/connect';

/** Retention deletes from these while the trial runs. The checker needs the whole log, so a trigger keeps copies. */
const TABLES = ['events', 'event_notes'];

async function execute(store: StoreOptions, statements: string[]) {
  const database = connect(store);
  try {
    const results = [];
    for (const statement of statements)
      results.push(await sql.raw<{ count: number }>(statement).execute(database));
    return results;
  } finally {
    await database.destroy();
  }
}

export async function keepWhatIsSwept(store: StoreOptions) {
  const copying = (table: string) =>
    store.databaseUrl === undefined
      ? [
          `create trigger keep_${table} before delete on ${table}
          begin insert into swept_${table} select * from ${table} where rowid = old.rowid; end`,
        ]
      : [
          `create function keep_${table}() returns trigger language plpgsql as
          'begin insert into swept_${table} select old.*; return old; end'`,
          `create trigger keep_${table} before delete on ${table} for each row execute function keep_${table}()`,
        ];
  await execute(
    store,
    TABLES.flatMap((table) => [
      `create table swept_${table} as select * from ${table} where false`,
      ...copying(table),
    ]),
  );
}

export async function countSwept(store: StoreOptions) {
  const [{ rows }] = await execute(store, ['select count(*) as count from swept_events']);
  return Number(rows[0].count);
}

/** Call it once retention has been turned down. */
export async function putBackWhatWasSwept(store: StoreOptions) {
  const keepingIds = store.databaseUrl === undefined ? '' : 'overriding system value';
  await execute(
    store,
    TABLES.map((table) => `insert into ${table} ${keepingIds} select * from swept_${table}`),
  );
}
