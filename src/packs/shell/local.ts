import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { explain } from '../network/explain';
import type { Config } from './config';
import { type Finished, finish, type Limits, signalGroup, start } from './process';

/** Between SIGTERM and SIGKILL. A command has one second in all to clean up. */
const GRACE_MS = 600;

export function checkFolder(cwd: string): void {
  if (!existsSync(cwd))
    throw new Error(`There is no folder ${cwd}. Check cwd, which is relative to the packs file.`);
}

export async function runLocally(
  line: string[],
  options: Pick<Config, 'cwd' | 'env'>,
  limits: Limits,
): Promise<Finished> {
  try {
    const child = start(line, options);
    child.stdin.end();
    return await finish(child, limits, async () => {
      signalGroup(child, 'SIGTERM');
      await sleep(GRACE_MS);
      signalGroup(child, 'SIGKILL');
    });
  } catch (error) {
    const fix =
      (error as NodeJS.ErrnoException).code === 'E2BIG'
        ? 'An input is too long for an argument.'
        : 'Check that it is installed and executable, or give its full path.';
    throw explain(`${line[0]} cannot be started`, error, fix);
  }
}
