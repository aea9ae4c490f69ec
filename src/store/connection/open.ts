import { sql } from 'kysely';
import { migrate } from '../migrations/migrate';
import type { Database, Dialect } from '../schema';
import { connect, describeLocation, dialectOf, type StoreOptions } from './connect';
import { codeOf, messageOf, OWN_SCHEMA, READ_ONLY, StoreOpenError } from './errors';
import { settleTls } from './postgres-url';

export interface OpenDatabase {
  database: Database;
  dialect: Dialect;
  /** For any further connection. */
  databaseUrl: string | undefined;
}

/** Connects and migrates. Every failure is a `StoreOpenError`. */
export async function openDatabase({ dataDir, databaseUrl: given }: StoreOptions): Promise<OpenDatabase> {
  const dialect = dialectOf({ dataDir, databaseUrl: given });
  let database: Database | undefined;
  try {
    const databaseUrl = given === undefined ? undefined : await settleTls(given);
    database = connect({ dataDir, databaseUrl }, { patient: true });
    await migrate(database, dialect);
    if (dialect === 'sqlite') return { database, dialect, databaseUrl };
    await database.destroy();
    return { database: connect({ dataDir, databaseUrl }), dialect, databaseUrl };
  } catch (error) {
    await database?.destroy();
    if (error instanceof StoreOpenError) throw error;
    const advice = dialect === 'postgres' ? postgresAdvice(error) : sqliteAdvice(error);
    const location = describeLocation({ dataDir, databaseUrl: given });
    throw new StoreOpenError(`Cannot open the database ${location}: ${messageOf(error)}. ${advice}`, {
      cause: error,
    });
  }
}

/** Rejects unless the database answers, and would take a write. It changes nothing, and locks no row. */
export async function ping(database: Database, dialect: Dialect): Promise<void> {
  const probe =
    dialect === 'postgres'
      ? sql`update log_state set position = position where false`
      : sql`select position from log_state`;
  await probe.execute(database);
}

const GRANT =
  'Its user must be able to create tables. As the owner of the database, run ' +
  '"GRANT USAGE, CREATE ON SCHEMA public TO the_user", or the same for the schema in its search_path, which must exist.';

/** By SQLSTATE. */
const POSTGRES_ADVICE: Record<string, string> = {
  '42501': `${GRANT} It must also own any tables that Catchflow made before.`,
  '3F000': GRANT,
  '42P07': `Another program has a table of that name. ${OWN_SCHEMA}`,
  '28P01':
    'Check the user and password in CATCHFLOW_DATABASE_URL. Write a # / ? or % in them as %23 %2F %3F or %25.',
  '28000': "Check the user and sslmode in CATCHFLOW_DATABASE_URL, and the server's pg_hba.conf.",
  [READ_ONLY]: 'It is a standby, or has been made read-only. Name the primary in CATCHFLOW_DATABASE_URL.',
  ERR_TLS_CERT_ALTNAME_INVALID:
    'In CATCHFLOW_DATABASE_URL, use the host name that the certificate has, or sslmode=verify-ca with sslrootcert.',
};

function postgresAdvice(error: unknown): string {
  const code = codeOf(error) ?? '';
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return "Add sslrootcert=FILE to CATCHFLOW_DATABASE_URL, with the certificate of the authority that signed the server's.";
  }
  if (messageOf(error).includes('does not support SSL')) {
    return 'Turn TLS on in the server, or take sslmode out of CATCHFLOW_DATABASE_URL.';
  }
  return (
    POSTGRES_ADVICE[code] ?? 'Check CATCHFLOW_DATABASE_URL, and that the database exists and is running.'
  );
}

function sqliteAdvice(error: unknown): string {
  const message = messageOf(error);
  if (/not a database|malformed/.test(message))
    return 'Restore a backup, or name another folder in CATCHFLOW_DATA_DIR.';
  if (message.includes('disk is full')) return 'Make room on its disk.';
  if (message.includes('is locked')) return 'Close the other program that has it open.';
  return 'Check that CATCHFLOW_DATA_DIR is a folder that Catchflow may write to.';
}
