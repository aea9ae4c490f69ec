import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Api } from './api';
import { tempDir } from './cleanup';
import { type Env, spawnCatchflow } from './command';
import { eventually } from './eventually';
import { createPostgresDatabase, type Database } from './postgres';
import { temporalCli } from './temporal';

export const FREE_PORTS = {
  CATCHFLOW_PORT: '0',
  CATCHFLOW_TEMPORAL_PORT: '0',
  CATCHFLOW_TEMPORAL_UI_PORT: '0',
};

interface ServerOptions {
  /** A gateway needs PostgreSQL, a Temporal and a worker from the test. */
  command?: 'serve' | 'gateway';
  env?: Env;
  database?: Database;
  dataDir?: string;
  /** Whether to wait for /ready as well as for the API. Turn it off while Temporal is meant to be down. */
  ready?: boolean;
}

/** The built `catchflow serve`, on free ports and a temporary data folder. It ends with the test file. */
export async function startServer({
  command,
  env,
  database,
  dataDir = tempDir(),
  ready,
}: ServerOptions = {}) {
  await temporalCli();
  const databaseUrl = database === 'postgres' ? await createPostgresDatabase() : undefined;
  const server = new TestServer(
    dataDir,
    { ...FREE_PORTS, CATCHFLOW_DATABASE_URL: databaseUrl, ...env },
    command,
  );
  await server.start({ ready });
  return server;
}

export async function startWorker(env: Env) {
  const worker = await spawnCatchflow(['worker'], { env });
  await eventually(() => worker.seen.ended || worker.seen.output.includes('Ctrl-C'));
  if (worker.seen.ended) throw new Error(`The worker did not come up. It printed:\n${worker.seen.output}`);
  return worker;
}

export function isListening(address: string) {
  const { hostname, port } = new URL(address.includes('//') ? address : `tcp://${address}`);
  return new Promise<boolean>((resolve) => {
    const socket = connect(Number(port), hostname).on('error', () => resolve(false));
    socket.on('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}

export class TestServer {
  url = '';
  temporalAddress = '';
  /** Undefined with a Temporal of the test's own. */
  uiUrl?: string;
  api!: Api;
  process!: Awaited<ReturnType<typeof spawnCatchflow>>;

  constructor(
    readonly dataDir: string,
    readonly env: Env,
    private readonly command = 'serve',
  ) {}

  /** What the latest process has printed, on both streams. */
  get output() {
    return this.process.seen.output;
  }

  get temporalPid() {
    return Number(readFileSync(join(this.dataDir, 'temporal.pid'), 'utf8'));
  }

  /** Starts again after `stop()` or `kill()`, with the same data and addresses. */
  async start({ env, ready = true }: Pick<ServerOptions, 'env' | 'ready'> = {}) {
    Object.assign(this.env, env);
    this.process = await spawnCatchflow([this.command], {
      env: { CATCHFLOW_DATA_DIR: this.dataDir, ...this.env },
    });
    await this.until(() => this.process.seen.stdout.includes('Ctrl-C'));

    const bannerLine = (label: string) =>
      new RegExp(`^ +${label} {2,}(\\S+)`, 'm').exec(this.process.seen.stdout)?.[1];
    this.url = bannerLine('API')!;
    this.temporalAddress = bannerLine('Temporal')!;
    this.uiUrl = bannerLine('Temporal UI');
    this.api = new Api(this.url);
    this.env.CATCHFLOW_PORT = new URL(this.url).port;
    if (this.uiUrl) {
      this.env.CATCHFLOW_TEMPORAL_PORT = this.temporalAddress.split(':')[1];
      this.env.CATCHFLOW_TEMPORAL_UI_PORT = new URL(this.uiUrl).port;
    }
    if (ready) await this.untilReady();
  }

  untilReady() {
    return this.until(async () => (await this.api.request('GET', '/ready')).status === 200);
  }

  /** SIGTERM. Gives the exit code. */
  stop() {
    this.process.child.kill('SIGTERM');
    return this.process.exited;
  }

  /** SIGKILL, of Catchflow and its Temporal at once. */
  async kill() {
    await this.process.killGroup();
    if (this.uiUrl) await eventually(async () => !(await isListening(this.temporalAddress)));
  }

  /** Stops, if it is running, and starts. */
  async restart(options: Pick<ServerOptions, 'env' | 'ready'> = {}) {
    await this.stop();
    await this.start(options);
  }

  private async until(condition: () => boolean | Promise<boolean>) {
    const { seen } = this.process;
    const settled = await eventually(() => seen.ended || condition(), { timeoutMs: 90_000 }).catch(
      () => false,
    );
    if (!settled || seen.ended) throw new Error(`The server did not come up. It printed:\n${seen.output}`);
  }
}
