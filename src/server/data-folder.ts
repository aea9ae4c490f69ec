import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { describeError } from '../logging';
import { nameSetting, StartupError } from '../settings';

/** While this file is in the data folder, the two databases may not agree. */
export const UNFINISHED_RESTORE = 'restore.unfinished';

/** Makes the folder and keeps every other Catchflow out of it. Gives back the function that lets go. */
export function lockDataFolder(
  dataDir: string,
  { whenInUse = `Stop it, or name another folder in ${nameSetting('dataDir')}.`, restoring = false } = {},
): () => void {
  const unlock = lock(dataDir, whenInUse);
  if (restoring || !existsSync(join(dataDir, UNFINISHED_RESTORE))) return unlock;
  unlock();
  throw new StartupError(`A restore to ${dataDir} was cut short. Run "catchflow restore" again.`);
}

/** Node has no file locks, so this borrows SQLite's, which the system releases however the process ends. */
function lock(dataDir: string, whenInUse: string): () => void {
  let file: DatabaseSyncInstance | undefined;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    // The wait covers a predecessor that was killed a moment ago.
    file = new DatabaseSync(join(dataDir, 'serve.lock'), { timeout: 500 });
    file.exec('pragma journal_mode = memory; begin exclusive');
    return file.close.bind(file);
  } catch (error) {
    file?.close();
    throw new StartupError(
      describeError(error).includes('database is locked')
        ? `Another Catchflow is using the data folder ${dataDir}. ${whenInUse}`
        : `Cannot use the data folder ${dataDir}: ${describeError(error)}. Name a folder that you may write to in ${nameSetting('dataDir')}.`,
    );
  }
}
