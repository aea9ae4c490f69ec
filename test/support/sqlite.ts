import { DatabaseSync, enhance } from '@photostructure/sqlite';

/** A SQLite file, beside whoever else has it open. It has `pragma()` and `transaction()`, and its statements `pluck()`. */
export function openSqlite(path: string, { readonly = false } = {}) {
  return enhance(new DatabaseSync(path, { readOnly: readonly, timeout: 5000 }));
}

export type SqliteFile = ReturnType<typeof openSqlite>;
