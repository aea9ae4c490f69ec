import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { describeError } from '../../logging';
import { StartupError } from '../../settings';
import type { PinnedBinary } from './pins';

export const PLATFORM = `${process.platform}-${process.arch}`;

export type Report = (line: string) => void;

/** A place to get a binary from. Its archive is unpacked only if it has the pinned digest. */
export interface Source {
  name: string;
  /** Undefined where there is no build for this platform. */
  digest: string | undefined;
  /** Gives the path of the archive that it saved in the folder. */
  download(folder: string, report: Report, signal?: AbortSignal): Promise<string>;
  /** Gives the path of the executable. */
  unpack(archive: string, folder: string): Promise<string>;
}

function cachePath({ name, version }: PinnedBinary): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  return join(cache, 'catchflow', `${name}-${version}-${PLATFORM}`, name);
}

export function cachedBinary(binary: PinnedBinary): string | undefined {
  const path = cachePath(binary);
  return existsSync(path) ? path : undefined;
}

/** Puts the binary in the user's cache, from the first source that has it, and gives its path. */
export async function installBinary(
  binary: PinnedBinary,
  sources: Source[],
  report: Report,
  signal?: AbortSignal,
): Promise<string> {
  const failures: string[] = [];
  for (const source of sources) {
    report(`Fetching ${binary.name} ${binary.version} from ${source.name}`);
    try {
      return await installFrom(source, cachePath(binary), report, signal);
    } catch (error) {
      signal?.throwIfAborted();
      failures.push(`  ${source.name}: ${describeError(error)}`);
      if (source !== sources.at(-1)) report(`That did not work: ${describeError(error)}`);
    }
  }
  throw new StartupError([`Could not fetch ${binary.name} ${binary.version}.`, ...failures].join('\n'));
}

async function installFrom(
  source: Source,
  path: string,
  report: Report,
  signal?: AbortSignal,
): Promise<string> {
  if (source.digest === undefined) throw new Error(`it has no build for ${PLATFORM}`);
  await mkdir(dirname(path), { recursive: true });
  // The last step is a rename within one folder, so that no other process sees half a file.
  const folder = await mkdtemp(join(dirname(path), 'partial-'));
  try {
    const archive = await source.download(folder, report, signal);
    const hash = createHash('sha256');
    await pipeline(createReadStream(archive), hash);
    const digest = hash.digest('hex');
    if (digest !== source.digest)
      throw new Error(`its SHA-256 is ${digest}, not the pinned ${source.digest}`);
    const executable = await source.unpack(archive, folder);
    await chmod(executable, 0o755);
    await rename(executable, path);
    report(`Saved as ${path}`);
    return path;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
