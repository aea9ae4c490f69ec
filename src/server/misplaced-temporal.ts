import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unescape } from 'node:querystring';
import { backup, DatabaseSync } from '@photostructure/sqlite';
import type { Logger } from '../logging';

/**
 * Release 0.1.0 gave Temporal the path of its file, which Temporal reads as a URI: it ends at a # or ?, and %41 is an A.
 * This brings such a file into the data folder. Call it with the folder locked.
 */
export async function recoverMisplacedTemporal(database: string, logger: Logger): Promise<void> {
  const folder = dirname(database);
  const misplaced = unescape(database.replace(/[#?].*/s, ''));
  const hasRun = existsSync(join(folder, 'temporal.version'));
  if (misplaced === database || !hasRun || existsSync(database)) return;
  if (!statSync(misplaced, { throwIfNoEntry: false })?.isFile() || !belongsTo(folder, misplaced)) return;

  const file = new DatabaseSync(misplaced);
  // Unlike a rename, this takes in the write-ahead log, and crosses file systems.
  await backup(file, `${database}.partial`).finally(() => file.close());
  renameSync(`${database}.partial`, database);
  for (const suffix of ['', '-wal', '-shm']) rmSync(misplaced + suffix, { force: true });
  logger.warn({ from: misplaced, to: database }, "Moved Temporal's file into the data folder");
}

/** Two folders can lead to one place, so the file must have the namespace that this folder's runs are in. */
function belongsTo(folder: string, misplaced: string): boolean {
  const namespaces = column(misplaced, 'select lower(hex(id)) from namespaces');
  const ours = join(folder, 'catchflow.db');
  if (!existsSync(ours))
    return namespaces.length > 0 && !existsSync(join(dirname(misplaced), 'temporal.version'));
  return column(ours, "select replace(namespace_id, '-', '') from temporal_home").some((id) =>
    namespaces.includes(id),
  );
}

/** Nothing, for a file of another kind. */
function column(path: string, query: string): unknown[] {
  const file = new DatabaseSync(path, { readOnly: true, returnArrays: true });
  try {
    return (file.prepare(query).all() as unknown[][]).flat();
  } catch {
    return [];
  } finally {
    file.close();
  }
}
