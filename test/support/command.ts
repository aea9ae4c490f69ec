import { spawn } from 'node:child_process';
import { builtCommand } from './build';
import { atEndOfFile } from './cleanup';

export type Env = Record<string, string | undefined>;

/** Our own environment, less any setting that would point a test at the developer's own services. */
function cleanEnvironment() {
  const isSetting = /^(CATCHFLOW_(?!TEMPORAL_(BIN|DOWNLOAD_URL)$)|TEMPORAL_|FLYTE_|LOGLEVEL$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting.test(name)));
}

/** Starts a program in a process group of its own. The group is killed at the end of the test file. */
export function spawnProgram(
  program: string,
  args: string[],
  { env, cwd }: { env?: Env; cwd?: string } = {},
) {
  const child = spawn(program, args, {
    env: { ...cleanEnvironment(), ...env },
    cwd,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const seen = { stdout: '', stderr: '', output: '', ended: false };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      seen[stream] += text;
      seen.output += text;
    });
  }
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve)).finally(() => {
    seen.ended = true;
  });

  /** Gives false if no process of the group is left. */
  function signalGroup(signal: NodeJS.Signals | 0) {
    try {
      return process.kill(-child.pid!, signal);
    } catch {
      return false;
    }
  }

  // Once a group is empty its id may be given to somebody else's.
  let groupEnded = false;
  void exited.then(() => (groupEnded = !signalGroup(0)));
  async function killGroup() {
    if (!groupEnded) signalGroup('SIGKILL');
    groupEnded = true;
    await exited;
  }
  atEndOfFile(killGroup);
  return { child, seen, exited, signalGroup, killGroup };
}

export async function spawnCatchflow(args: string[], options: { env?: Env; cwd?: string } = {}) {
  return spawnProgram(process.execPath, [await builtCommand(), ...args], options);
}

/** Runs the built `catchflow` command to its end. */
export async function runCatchflow(args: string[], options: { env?: Env; cwd?: string } = {}) {
  const { exited, seen } = await spawnCatchflow(args, options);
  return { code: await exited, stdout: seen.stdout, stderr: seen.stderr };
}
