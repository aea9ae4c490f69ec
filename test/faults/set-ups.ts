import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLogger } from '../../src/logging';
import type { StoreOptions } from '../../src/store';
import { SQLITE_FILE } from '../../src/store/connection/connect';
import { DevServer } from '../../src/temporal/dev-server';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { type Env, spawnCatchflow } from '../support/command';
import { behindRelay } from '../support/delaying-relay';
import { eventually } from '../support/eventually';
import { startFullTemporal } from '../support/full-temporal';
import { lastingPort } from '../support/ports';
import { execute, startPostgres } from '../support/postgres';
import { isListening } from '../support/server';
import { openSqlite } from '../support/sqlite';
import { temporalCli } from '../support/temporal';
import { startProxy } from './proxy';
import type { Random } from './random';

export interface Fault {
  kind: string;
  /** Faults that come together have different targets. */
  target: string;
  /** Gives the function that ends it. */
  inflict(): Promise<() => unknown> | (() => unknown);
}

export interface SetUp {
  urls: string[];
  temporalAddress: string;
  store: StoreOptions;
  faults: Fault[];
  processes: Catchflow[];
}

const SETTINGS = {
  CATCHFLOW_CONTINUE_AS_NEW_AFTER: '40',
  CATCHFLOW_PACKS: 'none',
  CATCHFLOW_EVENT_RETENTION: '2s',
  NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, '../clock/stepped-clock.js'))}`,
};
const HOUR_MS = 3_600_000;
const BOOT = { timeoutMs: 180_000 };

/** One role, across its restarts. */
class Catchflow {
  readonly mishaps: string[] = [];
  private readonly lives: Awaited<ReturnType<typeof spawnCatchflow>>[] = [];
  private wanted = false;
  private readonly clockFile = join(tempDir(), 'clock-step');

  constructor(
    private readonly command: string,
    private readonly env: Env,
  ) {
    this.stepClock(0);
  }

  get output() {
    return this.lives.map(({ seen }) => seen.output).join('');
  }

  /** Like a supervisor, it tries again if the start fails, as it does while the database is away. */
  async start() {
    await eventually(async () => {
      const life = await spawnCatchflow([this.command], {
        env: { ...SETTINGS, CLOCK_STEP_FILE: this.clockFile, ...this.env },
      });
      this.lives.push(life);
      await eventually(() => life.seen.ended || life.seen.stdout.includes('Ctrl-C'), BOOT);
      if (life.seen.ended) throw new Error(life.seen.output);
      void life.exited.then(() => {
        if (this.wanted && life === this.lives.at(-1))
          this.mishaps.push(`A ${this.command} ended by itself: ${life.seen.stderr.slice(-2000)}`);
      });
    }, BOOT);
    this.wanted = true;
  }

  /** `group` takes an embedded Temporal with it. */
  async end(signal: NodeJS.Signals, group = false) {
    const { child, exited, killGroup } = this.lives.at(-1)!;
    this.wanted = false;
    if (group) await killGroup();
    else child.kill(signal);
    await exited;
    return () => this.start();
  }

  async restartWith(env: Env) {
    await this.end('SIGTERM');
    Object.assign(this.env, env);
    await this.start();
  }

  private stepClock(ms: number): () => void {
    writeFileSync(this.clockFile, String(ms));
    return () => this.stepClock(0);
  }

  faults(target: string): Fault[] {
    const { command } = this;
    return [
      { kind: `${command} killed`, target, inflict: () => this.end('SIGKILL') },
      { kind: `${command} stopped`, target, inflict: () => this.end('SIGTERM') },
      { kind: `${command} paused`, target, inflict: () => pause(this.lives.at(-1)!.child.pid!) },
      { kind: 'clock ahead', target, inflict: () => this.stepClock(HOUR_MS) },
      { kind: 'clock back', target, inflict: () => this.stepClock(-HOUR_MS) },
    ];
  }
}

function pause(pid: number) {
  process.kill(pid, 'SIGSTOP');
  return () => process.kill(pid, 'SIGCONT');
}

function cuts(name: string, ...proxies: { cut(): () => unknown }[]): Fault {
  const inflict = () => {
    const ends = proxies.map((proxy) => proxy.cut());
    return () => ends.forEach((end) => end());
  };
  return { kind: `${name} connections cut`, target: `${name} connections`, inflict };
}

/** `catchflow serve` on SQLite, with its embedded Temporal. */
export async function embedded(random: Random): Promise<SetUp> {
  const dataDir = tempDir();
  const [port, temporalPort, uiPort] = await Promise.all([lastingPort(), lastingPort(), lastingPort()]);
  const temporalAddress = `127.0.0.1:${temporalPort}`;
  const server = new Catchflow('serve', {
    CATCHFLOW_DATA_DIR: dataDir,
    CATCHFLOW_PORT: String(port),
    CATCHFLOW_TEMPORAL_PORT: String(temporalPort),
    CATCHFLOW_TEMPORAL_UI_PORT: String(uiPort),
  });
  await server.start();
  const http = await startProxy(port, random);
  const temporalPid = () => Number(readFileSync(join(dataDir, 'temporal.pid'), 'utf8'));
  const target = 'serve';
  const killTemporal = () => {
    const pid = temporalPid();
    process.kill(pid, 'SIGKILL');
    return () => eventually(() => temporalPid() !== pid && isListening(temporalAddress), BOOT);
  };
  // An open SQLite file cannot be made read-only. Another program's lock keeps writes out as well.
  const lockSqlite = () => {
    const file = openSqlite(join(dataDir, SQLITE_FILE));
    file.exec('begin immediate');
    return () => file.close();
  };
  const faults = [
    { kind: 'SQLite locked', target, inflict: lockSqlite },
    ...server.faults(target),
    { kind: 'serve and Temporal killed', target, inflict: () => server.end('SIGKILL', true) },
    { kind: 'Temporal killed', target, inflict: killTemporal },
    { kind: 'Temporal paused', target, inflict: () => pause(temporalPid()) },
    cuts('HTTP', http),
  ];
  return {
    urls: [`http://${http.address}`],
    temporalAddress,
    store: { dataDir },
    faults,
    processes: [server],
  };
}

async function developmentTemporal() {
  const options = {
    cliPath: (await temporalCli()).path,
    databaseFile: join(tempDir(), 'temporal.db'),
    namespace: 'default',
    port: await lastingPort(),
    uiPort: await lastingPort(),
  };
  let server!: DevServer;
  const start = () =>
    eventually(() => (server = new DevServer(options, createLogger({ logLevel: 'silent' }))).started, BOOT);
  const kill = () => {
    server.kill();
    return server.ended;
  };
  atEndOfFile(kill);
  await start();
  return { address: `127.0.0.1:${options.port}`, start, kill, pid: () => server.pid! };
}

/**
 * Two gateways and two workers on PostgreSQL, which is `delayMs` away. The full Temporal server keeps its data there too,
 * as in docker-compose.yml.
 */
export async function scaled(random: Random, server: 'full' | 'development', delayMs = 0): Promise<SetUp> {
  const postgres = await startPostgres();
  const temporal = await (server === 'full' ? startFullTemporal(postgres) : developmentTemporal());
  const databaseUrl = await postgres.createDatabase();
  const { url: reached } = delayMs > 0 ? await behindRelay(databaseUrl, delayMs) : { url: databaseUrl };
  const toPostgres = await startProxy(Number(new URL(reached).port), random);
  const toTemporal = await startProxy(Number(temporal.address.split(':')[1]), random);
  const env = {
    CATCHFLOW_DATABASE_URL: databaseUrl.replace(/127[^/]+/, toPostgres.address),
    TEMPORAL_ADDRESS: toTemporal.address,
  };
  const ports = [await lastingPort(), await lastingPort()];
  const processes = ports.flatMap((port) => [
    new Catchflow('gateway', { ...env, CATCHFLOW_PORT: String(port) }),
    new Catchflow('worker', env),
  ]);
  await Promise.all(processes.map((each) => each.start()));
  const http = await Promise.all(ports.map((port) => startProxy(port, random)));

  const pausePostgres = () => {
    postgres.pause();
    return postgres.resume;
  };
  const setReadOnly = async (value: 'on' | 'off') => {
    await execute(databaseUrl, `alter system set default_transaction_read_only = ${value}`);
    await execute(databaseUrl, 'select pg_reload_conf()');
  };
  const faults = [
    {
      kind: 'PostgreSQL read-only',
      target: 'PostgreSQL',
      inflict: () => setReadOnly('on').then(() => () => setReadOnly('off')),
    },
    ...processes.flatMap((each, index) => each.faults(`process ${index}`)),
    {
      kind: 'Temporal killed',
      target: 'Temporal',
      inflict: () => temporal.kill().then(() => temporal.start),
    },
    { kind: 'Temporal paused', target: 'Temporal', inflict: () => pause(temporal.pid()) },
    {
      kind: 'PostgreSQL killed',
      target: 'PostgreSQL',
      inflict: () => postgres.stop().then(() => postgres.start),
    },
    { kind: 'PostgreSQL paused', target: 'PostgreSQL', inflict: pausePostgres },
    cuts('HTTP', ...http),
    cuts('PostgreSQL', toPostgres),
    cuts('Temporal', toTemporal),
  ];
  const urls = http.map(({ address }) => `http://${address}`);
  return { urls, temporalAddress: temporal.address, store: { dataDir: '', databaseUrl }, faults, processes };
}
