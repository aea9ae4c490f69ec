import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describeError } from '../logging';
import { nameSetting, StartupError } from '../settings';

/**
 * Makes the folder and keeps every other `serve` out of it. Gives back the function that lets go.
 * Node has no file locks, so this borrows SQLite's, which the system releases however the process ends.
 */
export function lockDataFolder(dataDir: string): () => void {
  let lock: Sqlite.Database | undefined;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    // The wait covers a predecessor that was killed a moment ago.
    lock = new Sqlite(join(dataDir, 'serve.lock'), { timeout: 500 });
    lock.exec('pragma journal_mode = memory; begin exclusive');
    return lock.close.bind(lock);
  } catch (error) {
    lock?.close();
    throw new StartupError(
      error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY'
        ? `Another Catchflow is using the data folder ${dataDir}. Stop it, or name another folder in ${nameSetting('dataDir')}.`
        : `Cannot use the data folder ${dataDir}: ${describeError(error)}. Name a folder that you may write to in ${nameSetting('dataDir')}.`,
    );
  }
}
