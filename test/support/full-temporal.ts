import { existsSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { Connection } from '@temporalio/client';
import { ROOT } from './build';
import { tempDir } from './cleanup';
import { type Env, spawnProgram } from './command';
import { eventually } from './eventually';
import { lastingPort } from './ports';
import { temporalCli } from './temporal';

export const SERVER_VERSION = '1.32.0';
const DEPLOY = join(ROOT, 'deploy');

async function run(program: string, args: string[], env: Env) {
  const { exited, seen } = spawnProgram(program, args, { env });
  if ((await exited) !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${seen.output}`);
}

/** The folder with Temporal's `server` and `sql` programs: TEMPORAL_SERVER_DIR, or else the cache, where Go builds them. */
async function temporalServerPrograms() {
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  const folder =
    process.env.TEMPORAL_SERVER_DIR ?? join(cache, 'catchflow', `temporal-server-${SERVER_VERSION}`);
  if (!['server', 'sql'].every((name) => existsSync(join(folder, name)))) {
    process.stderr.write(`Building the Temporal server into ${folder}. This needs Go, and some minutes.\n`);
    const packages = ['server', 'tools/sql'].map(
      (name) => `go.temporal.io/server/cmd/${name}@v${SERVER_VERSION}`,
    );
    await run('env', ['go', 'install', ...packages], { GOBIN: folder, CGO_ENABLED: '0' });
  }
  return folder;
}

/**
 * The full Temporal server on a `startPostgres()`, set up by the scripts that docker-compose.yml runs. It has the
 * namespace `default`, and ends with the test file. After `kill()`, `start()` brings it back as it was.
 */
export async function startFullTemporal(postgres: { port: number }) {
  const programs = await temporalServerPrograms();
  const tools = tempDir();
  symlinkSync(join(programs, 'sql'), join(tools, 'temporal-sql-tool'));
  symlinkSync((await temporalCli()).path, join(tools, 'temporal'));
  const PATH = `${tools}${delimiter}${process.env.PATH}`;
  const [host, port, user] = ['127.0.0.1', String(postgres.port), 'catchflow'];
  const env: Env = {
    DB: 'postgres12',
    POSTGRES_SEEDS: host,
    DB_PORT: port,
    POSTGRES_USER: user,
    POSTGRES_PWD: 'unused',
    NUM_HISTORY_SHARDS: '16',
    BIND_ON_IP: host,
    TEMPORAL_BROADCAST_ADDRESS: host,
    DYNAMIC_CONFIG_FILE_PATH: join(DEPLOY, 'temporal-dynamic-config.yaml'),
    LOG_LEVEL: 'fatal',
    FRONTEND_HTTP_PORT: String(await lastingPort()),
  };
  for (const service of ['FRONTEND', 'HISTORY', 'MATCHING', 'WORKER']) {
    for (const kind of ['GRPC', 'MEMBERSHIP']) env[`${service}_${kind}_PORT`] = String(await lastingPort());
  }
  const address = `${host}:${env.FRONTEND_GRPC_PORT}`;
  let server!: ReturnType<typeof spawnProgram>;

  const spawnServer = () =>
    (server = spawnProgram(join(programs, 'server'), ['--allow-no-auth', 'start'], { env }));

  async function start() {
    spawnServer();
    await eventually(
      async () => {
        // It gives up if PostgreSQL is away, and then a supervisor would start it again.
        if (server.seen.ended) spawnServer();
        await (await Connection.connect({ address, connectTimeout: 1000 })).close();
      },
      { timeoutMs: 180_000 },
    );
  }

  async function setUpSchema() {
    const database = { SQL_HOST: host, SQL_PORT: port, SQL_USER: user, SQL_PASSWORD: 'unused' };
    await run('sh', [join(DEPLOY, 'temporal-schema.sh')], { PATH, ...database });
  }

  async function setUpNamespace() {
    const namespace = { TEMPORAL_ADDRESS: address, TEMPORAL_NAMESPACE: 'default', RETENTION: '30d' };
    await run('sh', [join(DEPLOY, 'temporal-namespace.sh')], { PATH, ...namespace });
  }

  await setUpSchema();
  await start();
  await setUpNamespace();
  return {
    address,
    start,
    setUpSchema,
    setUpNamespace,
    kill: () => server.killGroup(),
    pid: () => server.child.pid!,
  };
}
