import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { SqliteDialect, type SqliteStatement } from 'kysely';
import { LRUCache } from 'lru-cache';

/** How long a statement waits for another connection's lock. */
const LOCK_WAIT_MS = 5000;

export function sqliteDialect(path: string): SqliteDialect {
  const file = openDurably(path);
  const statements = new LRUCache<string, SqliteStatement>({
    max: 500,
    // A plain `begin` locks at the first write, and then fails at once if another connection has written.
    memoMethod: (text) => prepare(file, text === 'begin' ? 'begin immediate' : text),
  });
  return new SqliteDialect({
    database: { prepare: (text) => statements.memo(text), close: () => file.close() },
  });
}

function openDurably(path: string): DatabaseSyncInstance {
  mkdirSync(dirname(path), { recursive: true });
  const file = new DatabaseSync(path, { timeout: LOCK_WAIT_MS });
  try {
    file.exec('pragma journal_mode = wal');
    // A 202 must survive a power cut, so every commit is synced. On macOS only a full sync empties the disk's cache.
    file.exec('pragma synchronous = full; pragma fullfsync = on');
    // 16 MB, where the default is 2.
    file.exec('pragma cache_size = -16000');
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

function prepare(file: DatabaseSyncInstance, text: string): SqliteStatement {
  const statement = file.prepare(text);
  // The driver's own rows have no prototype, and are slower to make and to read.
  statement.setReturnArrays(true);
  const namesOf = (): string[] => statement.columns().map(({ name }) => name);
  let names = namesOf();
  const all = (parameters: readonly unknown[]): object[] => {
    const rows = statement.all(...parameters.map(bindable)) as unknown[][];
    // A `select *` gains the columns that are added to its table.
    if (rows[0] && rows[0].length !== names.length) names = namesOf();
    return rows.map((values) => rowOf(names, values));
  };
  return {
    reader: names.length > 0,
    all,
    iterate: (parameters) => all(parameters).values(),
    run: (parameters) => statement.run(...parameters.map(bindable)),
  };
}

function bindable(value: unknown): unknown {
  // The driver would silently cut the text there. PostgreSQL refuses it too.
  if (typeof value === 'string' && value.includes('\0')) throw new TypeError('SQL text cannot hold a NUL.');
  return value ?? null;
}

function rowOf(names: string[], values: unknown[]): object {
  const row: Record<string, unknown> = {};
  let index = 0;
  for (const name of names) {
    const value = values[index++];
    row[name] = ArrayBuffer.isView(value)
      ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
      : value;
  }
  return row;
}
