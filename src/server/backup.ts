import { createHash } from 'node:crypto';
import { createReadStream, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { copyFile, open, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { backup, DatabaseSync } from '@photostructure/sqlite';
import { z } from 'zod';
import { createLogger, describeError } from '../logging';
import { nameSetting, type Settings, StartupError } from '../settings';
import { TemporalFiles } from '../temporal/temporal-files';
import { lockDataFolder, UNFINISHED_RESTORE } from './data-folder';

const DATABASES = ['catchflow.db', 'temporal.db'] as const;
const TEMPORAL_VERSION = 'temporal.version';
const FILES = [...DATABASES, TEMPORAL_VERSION] as const;
/** It is written last, so a backup that was cut short has none. */
const MANIFEST = 'backup.json';
const STOP_FIRST = 'Stop it first: the two databases agree only while nothing writes to them.';

const manifestSchema = z.object({
  format: z.literal(1),
  createdAt: z.iso.datetime(),
  sha256: z.record(z.enum(FILES), z.string()),
});

type Manifest = z.infer<typeof manifestSchema>;

/** Copies the databases of a stopped server into a new folder. */
export async function backUp(settings: Settings, folder: string): Promise<void> {
  const { dataDir } = settings;
  requireEmbedded(settings);
  const missing = FILES.find((file) => !existsSync(join(dataDir, file)));
  if (missing) {
    throw new StartupError(
      `${dataDir} has no ${missing}. Name the server's data folder in ${nameSetting('dataDir')}.`,
    );
  }
  await withDataFolder(settings, `Cannot back up to ${folder}`, false, async () => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (readdirSync(folder).length > 0) throw new StartupError(`${folder} is not empty. Name a new folder.`);
    try {
      await copyOut(dataDir, folder);
    } catch (error) {
      for (const file of readdirSync(folder)) await rm(join(folder, file));
      throw error;
    }
  });
}

/** Fills a data folder that holds no data. Gives the time of the backup. */
export async function restore(settings: Settings, folder: string): Promise<string> {
  const { dataDir } = settings;
  requireEmbedded(settings);
  const { createdAt } = await verify(folder);
  await withDataFolder(settings, `Cannot restore to ${dataDir}`, true, async () => {
    const marker = join(dataDir, UNFINISHED_RESTORE);
    if (!existsSync(marker) && DATABASES.some((file) => existsSync(join(dataDir, file)))) {
      throw new StartupError(
        `${dataDir} already holds data, and a restore overwrites nothing. Move it away, or name another folder in ${nameSetting('dataDir')}.`,
      );
    }
    await writeFile(marker, '');
    await sync(dataDir);
    for (const file of FILES) {
      // SQLite would apply another database's leftover log to this one.
      for (const suffix of ['-wal', '-shm']) await rm(join(dataDir, file + suffix), { force: true });
      await copyFile(join(folder, file), join(dataDir, file));
      await sync(join(dataDir, file));
    }
    await rm(marker);
    await sync(dataDir);
  });
  return createdAt;
}

function requireEmbedded(settings: Settings): void {
  const outside = (['databaseUrl', 'temporalAddress'] as const).find((name) => settings[name] !== undefined);
  if (!outside) return;
  throw new StartupError(
    `${nameSetting(outside)} is set, so the data folder does not hold all of the data. ` +
      "Back up and restore Catchflow's database with that database's tools, as docs/operations.md describes.",
  );
}

async function withDataFolder(
  settings: Settings,
  failure: string,
  restoring: boolean,
  work: () => Promise<void>,
): Promise<void> {
  const unlock = lockDataFolder(settings.dataDir, { whenInUse: STOP_FIRST, restoring });
  try {
    // A Temporal that outlived a killed server still writes.
    await new TemporalFiles(settings.dataDir).endOrphan(createLogger(settings));
    await work();
  } catch (error) {
    throw error instanceof StartupError ? error : new StartupError(`${failure}: ${describeError(error)}`);
  } finally {
    unlock();
  }
}

async function copyOut(dataDir: string, folder: string): Promise<void> {
  for (const file of DATABASES) {
    // A plain copy would miss the commits that are still in the write-ahead log.
    const database = new DatabaseSync(join(dataDir, file), { timeout: 5000 });
    try {
      const { quick_check: verdict } = database.prepare('pragma quick_check(1)').get() as {
        quick_check: string;
      };
      if (verdict !== 'ok') throw new Error(`${file} is damaged: ${verdict}`);
      await backup(database, join(folder, file));
    } finally {
      database.close();
    }
  }
  await copyFile(join(dataDir, TEMPORAL_VERSION), join(folder, TEMPORAL_VERSION));

  const sha256: Record<string, string> = {};
  for (const file of FILES) {
    await sync(join(folder, file));
    sha256[file] = await digestOf(join(folder, file));
  }
  const draft = join(folder, `${MANIFEST}.draft`);
  await writeFile(draft, `${JSON.stringify({ format: 1, createdAt: new Date(), sha256 }, null, 2)}\n`);
  await sync(draft);
  await rename(draft, join(folder, MANIFEST));
  await sync(folder);
}

async function verify(folder: string): Promise<Manifest> {
  let manifest: Manifest;
  try {
    manifest = manifestSchema.parse(JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')));
  } catch {
    throw new StartupError(
      `${folder} has no ${MANIFEST} that this Catchflow can read. Name a folder that "catchflow backup" finished.`,
    );
  }
  for (const file of FILES) {
    if ((await digestOf(join(folder, file)).catch(() => undefined)) === manifest.sha256[file]) continue;
    throw new StartupError(
      `${join(folder, file)} is missing, or has changed since the backup. Nothing was restored. Use another backup.`,
    );
  }
  return manifest;
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function sync(path: string): Promise<void> {
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}
