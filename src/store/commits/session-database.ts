import {
  type DatabaseConnection,
  type Driver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import type { Database } from '../schema';
import type { Session } from './session';

const DIALECTS = {
  sqlite: { Adapter: SqliteAdapter, Compiler: SqliteQueryCompiler, Introspector: SqliteIntrospector },
  postgres: { Adapter: PostgresAdapter, Compiler: PostgresQueryCompiler, Introspector: PostgresIntrospector },
};

/** Kysely on a session, for the queries that are not on every run's path. Each sees all writes before it. */
export function databaseOf(session: Session): Database {
  const { Adapter, Compiler, Introspector } = DIALECTS[session.dialect];
  const unsupported = (): never => {
    throw new Error('This is inside a transaction already.');
  };
  const connection: DatabaseConnection = {
    executeQuery: (query) => session.execute(query, !/^\s*select\b/i.test(query.sql)),
    streamQuery: unsupported,
  };
  const done = (): Promise<void> => Promise.resolve();
  const driver: Driver = {
    init: done,
    acquireConnection: () => Promise.resolve(connection),
    releaseConnection: done,
    destroy: done,
    beginTransaction: unsupported,
    commitTransaction: unsupported,
    rollbackTransaction: unsupported,
  };
  return new Kysely({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new Adapter(),
      createQueryCompiler: () => new Compiler(),
      createIntrospector: (database) => new Introspector(database),
    },
  });
}
