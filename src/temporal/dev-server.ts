import { type ChildProcess, spawn } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Logger } from '../logging';
import { LOOPBACK } from './ports';
import { SEARCH_ATTRIBUTES } from './search-attributes';

export interface DevServerOptions {
  cliPath: string;
  databaseFile: string;
  namespace: string;
  port: number;
  uiPort: number;
}

/** Every commit is synced, so cutting a slow shutdown short loses nothing. */
const STOP_GRACE_MS = 2000;

/** One `temporal server start-dev` process. */
export class DevServer {
  /** Settles with true once it serves, or with false if it ends before that. */
  readonly started: Promise<boolean>;
  /** Settles when the process has ended, with the reason. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;

  constructor(options: DevServerOptions, logger: Logger) {
    const { cliPath, databaseFile } = options;
    // Temporal reads the path as a URI. One that this would change is given from its folder, and goes in the
    // process's name instead, by which a later start knows an orphan.
    const isPlain = !/[#?%]/.test(databaseFile);
    const args = commandLine({ ...options, databaseFile: isPlain ? databaseFile : basename(databaseFile) });
    const child = spawn(cliPath, args, {
      ...(isPlain ? {} : { cwd: dirname(databaseFile), argv0: databaseFile }),
      env: environment(),
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child = child;

    let fatalLine: string | undefined;
    let lastLine: string | undefined;
    // Temporal logs errors in the normal course of things, such as for each poll that a client drops.
    createInterface(child.stderr).on('line', (line) => {
      logger.debug({ source: 'temporal-server' }, '%s', line);
      if (/^(Error|panic|fatal error):/.test(line)) fatalLine ??= line;
      lastLine = line;
    });
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (code, signal) =>
        resolve(
          signal
            ? `it was ended by ${signal}`
            : code
              ? (fatalLine ?? lastLine ?? `exit code ${code}`)
              : 'it was told to stop',
        ),
      );
    });
    this.started = new Promise((resolve) => {
      createInterface(child.stdout).on('line', (line) => {
        if (line.includes(`:${options.port}`)) resolve(true);
      });
      void this.ended.then(() => resolve(false));
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    const timer = setTimeout(() => this.kill(), STOP_GRACE_MS);
    await this.ended;
    clearTimeout(timer);
  }
}

function commandLine({ databaseFile, namespace, port, uiPort }: DevServerOptions): string[] {
  return [
    'server',
    'start-dev',
    `--db-filename=${databaseFile}`,
    '--sqlite-pragma=journal_mode=wal',
    // A weaker sync could lose a signal whose outbox row is already gone.
    '--sqlite-pragma=synchronous=2',
    // On macOS, only this makes a sync empty the disk's cache.
    ...(process.platform === 'darwin' ? ['--sqlite-pragma=fullfsync=1'] : []),
    `--ip=${LOOPBACK}`,
    `--port=${port}`,
    `--ui-port=${uiPort}`,
    '--ui-disable-news-fetch',
    `--namespace=${namespace}`,
    ...SEARCH_ATTRIBUTES.map((name) => `--search-attribute=${name}=Keyword`),
    '--dynamic-config-value=system.enableActivityEagerExecution=true',
    '--log-level=error',
    '--disable-config-file',
    '--disable-config-env',
  ];
}

/** Leaves out our settings, which hold secrets, and Temporal's, which are meant for some other server. */
function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(CATCHFLOW|TEMPORAL)_/.test(name));
  return { ...Object.fromEntries(inherited), TEMPORAL_VERSION_CHECK_DISABLED: 'true' };
}
