import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../logging';
import { nameSetting, StartupError } from '../settings';
import { runProgram } from './binary/run-program';

/** What the embedded Temporal keeps in the data folder. Use it only while holding that folder's lock. */
export class TemporalFiles {
  readonly database: string;
  private readonly pidFile: string;
  private readonly versionFile: string;

  constructor(dataDir: string) {
    const folder = realpathSync(dataDir);
    this.database = join(folder, 'temporal.db');
    this.pidFile = join(folder, 'temporal.pid');
    this.versionFile = join(folder, 'temporal.version');
  }

  /** The dev server does not migrate its file, so only the version that made it may open it. */
  claimForVersion(version: string): void {
    const recorded = existsSync(this.database) ? readIfThere(this.versionFile) : '';
    if (recorded === '') writeFileSync(this.versionFile, `${version}\n`);
    else if (recorded !== version) {
      throw new StartupError(
        `${this.database} was made by the Temporal CLI ${recorded}, and ${version} cannot migrate it. ` +
          `Name a CLI of version ${recorded} in ${nameSetting('temporalBin')}, or move the runs to a new file as docs/upgrading.md describes.`,
      );
    }
  }

  recordProcess(pid: number | undefined): void {
    if (pid === undefined) rmSync(this.pidFile, { force: true });
    else writeFileSync(this.pidFile, `${pid}\n`);
  }

  /** Ends the Temporal that a killed Catchflow left running on this folder. */
  async endOrphan(logger: Logger): Promise<void> {
    const pid = Number(readIfThere(this.pidFile));
    if (!Number.isInteger(pid) || pid <= 0 || !(await this.isOurs(pid))) return;
    logger.info({ pid }, 'Ending the Temporal that an earlier start left running');
    try {
      process.kill(pid, 'SIGKILL');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ESRCH') return;
      throw new StartupError(
        `Another user's Temporal (process ${pid}) still has ${this.database} open. End it first.`,
      );
    }
    // Its command line vanishes before its ports close, so wait for the process itself.
    for (let waited = 0; waited < 5000 && isRunning(pid); waited += 20) await sleep(20);
  }

  /** Process ids are reused, so the id alone proves nothing. */
  private async isOurs(pid: number): Promise<boolean> {
    const command =
      process.platform === 'linux'
        ? readIfThere(`/proc/${pid}/cmdline`).replaceAll('\0', ' ')
        : await runProgram('ps', ['-ww', '-o', 'args=', '-p', String(pid)]).catch(() => '');
    return (
      command.includes(` start-dev --db-filename=${this.database} `) ||
      command.startsWith(`${this.database} server start-dev `)
    );
  }
}

function isRunning(pid: number): boolean {
  // In a container without an init process, nothing reaps an orphan, and it stays a zombie.
  if (/^State:\sZ[^]*^Threads:\s1$/m.test(readIfThere(`/proc/${pid}/status`))) return false;
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}
