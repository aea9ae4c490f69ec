import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { atEndOfFile, tempDir } from './cleanup';
import { eventually } from './eventually';
import { lastingPort } from './ports';
import { describeNeeding, findProgram } from './tier';

export type Database = 'sqlite' | 'postgres';

/** Debian, Red Hat and Homebrew keep the server's programs off PATH, in a folder for each version. */
const versionFolders = ['/usr/lib/postgresql', '/usr', '/opt/homebrew/opt', '/usr/local/opt']
  .filter((parent) => existsSync(parent))
  .flatMap((parent) =>
    readdirSync(parent)
      .filter((name) => /^(\d+$|pgsql-|postgresql)/.test(name))
      .map((name) => join(parent, name, 'bin')),
  );
const postgres = findProgram(['postgres'], versionFolders);

/** PostgreSQL refuses to run as root. */
function unprivilegedUser() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** One of PostgreSQL's own programs, such as pg_dump. */
export const postgresProgram = (name: string) => join(dirname(realpathSync(postgres!)), name);

export async function execute(url: string, sql: string) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

/** A PostgreSQL server of the caller's own, for tests that take it away. Others use `createPostgresDatabase`. */
export async function startPostgres({ fsync = false } = {}) {
  if (!postgres) throw new Error('PostgreSQL is not installed.');
  const folder = tempDir();
  const user = unprivilegedUser();
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  const setUp = ['-D', folder, '-U', 'catchflow', '--auth=trust', '--encoding=UTF8', '--no-sync'];
  await promisify(execFile)(postgresProgram('initdb'), setUp, options);

  const port = await lastingPort();
  const urlOf = (database: string) => `postgres://catchflow@127.0.0.1:${port}/${database}`;
  const config = [
    'listen_addresses=127.0.0.1',
    `port=${port}`,
    `unix_socket_directories=${folder}`,
    `fsync=${fsync}`,
    'max_connections=300',
  ];
  let stop = async () => {};
  let databases = 0;
  let pid = 0;
  let paused: number[] = [];

  async function start() {
    const args = ['-D', folder, ...config.flatMap((line) => ['-c', line])];
    const child = spawn(postgres!, args, { ...options, stdio: 'ignore' });
    const exited = once(child, 'exit');
    pid = child.pid!;
    stop = async () => {
      resume();
      child.kill('SIGQUIT');
      await exited;
    };
    await eventually(() => execute(urlOf('postgres'), 'select 1'));
  }

  /** Each session is a process with a group of its own. */
  function pause() {
    process.kill(pid, 'SIGSTOP');
    const children = execFileSync('ps', ['-A', '-o', 'ppid=,pid='], { encoding: 'utf8' })
      .split('\n')
      .map((line) => line.trim().split(/ +/).map(Number))
      .flatMap(([parent, child]) => (parent === pid ? [child] : []));
    // A stopped parent reaps nobody, so these ids stay theirs.
    for (const child of children) process.kill(child, 'SIGSTOP');
    paused = [...children, pid];
  }

  function resume() {
    for (const each of paused.splice(0)) process.kill(each, 'SIGCONT');
  }

  async function createDatabase() {
    const name = `test_${++databases}`;
    await execute(urlOf('postgres'), `create database ${name} template template0`);
    return urlOf(name);
  }

  atEndOfFile(() => stop());
  await start();
  return { port, folder, createDatabase, start, stop: () => stop(), pause, resume };
}

let shared: ReturnType<typeof startPostgres> | undefined;

/** The URL of a new, empty database. The calls of one test file share a server. */
export async function createPostgresDatabase() {
  return (await (shared ??= startPostgres())).createDatabase();
}

/** What `openStore` needs for an empty database of either kind. */
export async function freshDatabase(database: Database) {
  return {
    dataDir: tempDir(),
    databaseUrl: database === 'postgres' ? await createPostgresDatabase() : undefined,
  };
}

export function describeWithPostgres(title: string, suite: () => void) {
  describeNeeding('PostgreSQL', postgres !== undefined, title, suite);
}

export function describeOnBothDatabases(title: string, suite: (database: Database) => void) {
  describe(`${title}, on SQLite`, () => suite('sqlite'));
  describeWithPostgres(`${title}, on PostgreSQL`, () => suite('postgres'));
}
