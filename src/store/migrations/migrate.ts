import { sql } from 'kysely';
import { transact } from '../connection/connect';
import { OWN_SCHEMA, StoreOpenError } from '../connection/errors';
import { initial } from './001-initial';
import { commits } from './002-commits';
import { control } from './003-control';
import { operating } from './004-operating';
import type { Database, Dialect } from '../schema';

/** Migration N is at index N - 1. Only ever append: a released migration has already run on users' data. */
const MIGRATIONS: ((dialect: Dialect) => string[])[] = [initial, commits, control, operating];

/** An arbitrary number that names PostgreSQL's advisory lock on migrations. */
const MIGRATION_LOCK = 7_233_001;

/** Brings the schema up to date in one transaction. Kysely's migrator uses none on SQLite, so a crash could leave half. */
export async function migrate(database: Database, dialect: Dialect): Promise<void> {
  await transact(database, dialect, async (transaction) => {
    if (dialect === 'postgres')
      await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(transaction);
    await ensureMigrationsTable(transaction, dialect);
    const latest = await transaction
      .selectFrom('migrations')
      .select('number')
      .orderBy('number', 'desc')
      .executeTakeFirst();
    const applied = latest?.number ?? 0;
    if (applied > MIGRATIONS.length) {
      throw new StoreOpenError(
        `The database was written by a newer Catchflow (schema ${applied}; this one knows up to ` +
          `${MIGRATIONS.length}), and was left untouched. Upgrade Catchflow, or restore an older backup.`,
      );
    }
    for (const [index, migration] of [...MIGRATIONS.entries()].slice(applied)) {
      for (const statement of migration(dialect)) await sql.raw(statement).execute(transaction);
      await transaction
        .insertInto('migrations')
        .values({ number: index + 1, applied_at: Date.now() })
        .execute();
    }
  });
}

/** It looks first, since `if not exists` needs the right to create even where there is nothing to do. */
async function ensureMigrationsTable(transaction: Database, dialect: Dialect): Promise<void> {
  const columns =
    dialect === 'postgres'
      ? sql<{ name: string }>`
          select attname as name from pg_attribute
          where attrelid = to_regclass(quote_ident(current_schema()) || '.migrations') and attnum > 0 and not attisdropped`
      : sql<{ name: string }>`select name from pragma_table_info('migrations')`;
  const names = (await columns.execute(transaction)).rows.map(({ name }) => name);
  if (names.length === 0) {
    await sql`create table migrations (number integer primary key, applied_at bigint not null)`.execute(
      transaction,
    );
  } else if (!names.includes('number')) {
    const advice = dialect === 'postgres' ? OWN_SCHEMA : 'Name another folder in CATCHFLOW_DATA_DIR.';
    throw new StoreOpenError(
      `The database has another program's table "migrations" (${names.join(', ')}), and was left untouched. ${advice}`,
    );
  }
}
