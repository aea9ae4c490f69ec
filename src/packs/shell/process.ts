import {
  type ChildProcessWithoutNullStreams,
  spawn,
  type SpawnOptionsWithoutStdio,
} from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { CommandFailure, describeFailure, outputTooLarge } from '../command-failure';

export interface Finished {
  stdout: string;
  stderr: string;
  code: number;
}

export interface Limits {
  signal: AbortSignal;
  maxOutputBytes: number;
}

/** What a program needs to work at all. The rest of the server's environment may hold its secrets. */
const INHERITED = ['PATH', 'HOME', 'USER', 'LOGNAME', 'LANG', 'LC_ALL', 'TZ', 'TMPDIR'];
/** Of each stream, when a command is stopped. */
const KEPT_CHARACTERS = 65_536;

/** Starts a program in a process group of its own, so that its children can be ended with it. */
export function start(
  [program = '', ...args]: string[],
  { cwd, env }: Pick<SpawnOptionsWithoutStdio, 'cwd' | 'env'> = {},
): ChildProcessWithoutNullStreams {
  const inherited = Object.fromEntries(INHERITED.map((name) => [name, process.env[name]]));
  const child = spawn(program, args, { cwd, env: { ...inherited, ...env }, detached: true });
  // A program need not read its input.
  child.stdin.on('error', () => undefined);
  return child;
}

export function signalGroup({ pid }: ChildProcessWithoutNullStreams, signal: NodeJS.Signals): void {
  try {
    if (pid !== undefined) process.kill(-pid, signal);
  } catch {
    // The group has ended.
  }
}

/** Gathers a child's output until it ends. If it passes a limit, this waits for `stop`, and then rejects. */
export async function finish(
  child: ChildProcessWithoutNullStreams,
  { signal, maxOutputBytes }: Limits,
  stop: (closed: Promise<unknown>) => Promise<void>,
): Promise<Finished> {
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const textOf = (stream: keyof typeof chunks): string => Buffer.concat(chunks[stream]).toString();
  let size = 0;
  const passedLimit = new Promise<undefined>((resolve) => {
    signal.addEventListener('abort', () => resolve(undefined));
    if (signal.aborted) resolve(undefined);
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].on('data', (chunk: Buffer) => {
        if (size <= maxOutputBytes) chunks[stream].push(chunk);
        size += chunk.length;
        if (size > maxOutputBytes) resolve(undefined);
      });
    }
  });

  const closed = once(child, 'close') as Promise<[code: number | null, killedBy: NodeJS.Signals]>;
  const end = await Promise.race([closed, passedLimit]);
  if (end && size <= maxOutputBytes) {
    // A shell reports death by a signal in the same way.
    const code = end[0] ?? 128 + constants.signals[end[1]];
    return { stdout: textOf('stdout'), stderr: textOf('stderr'), code };
  }

  await stop(closed);
  child.stdout.destroy();
  child.stderr.destroy();
  const kept = Math.min(KEPT_CHARACTERS, maxOutputBytes);
  const soFar = { stdout: textOf('stdout').slice(0, kept), stderr: textOf('stderr').slice(0, kept) };
  throw signal.aborted
    ? new CommandFailure(describeFailure(signal.reason), soFar)
    : outputTooLarge(maxOutputBytes, soFar);
}
