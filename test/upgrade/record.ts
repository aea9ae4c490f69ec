// `npm run record:upgrade` replaces the current version's saved data folder and PostgreSQL dump.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { version } from '../../package.json';
import { ROOT } from '../support/build';
import { eventually } from '../support/eventually';
import { type Database, postgresProgram } from '../support/postgres';
import { startServer } from '../support/server';
import { openSqlite } from '../support/sqlite';
import { leaveRuns } from './edition-2';
import { DATABASES, DUMP, SAVED } from './saved';

const FOLDER = join(SAVED, version);

const FLOWS = [
  `
name: release
steps:
  - id: build
    event: { packName: Ci, name: Pushed }
    context: { branch: "{{ Event.Payload }}" }
    command: { packName: Ci, name: Build }
  - dependsOn: [build]
    event: { packName: Ci, name: Built }
    command: { packName: Ci, name: Ship, input: "{{ Context.branch }} to {{ datastore('target') }}" }`,
  `
name: inner
do:
  - do:
      - catch: { packName: Chat, name: Reply, match: { thread: "{{ Input }}" } }
    expire: 18250d
  - exit: done
    output: "{{ Event.Payload.word }}"`,
  ...[
    ['middle', 'inner'],
    ['outer', 'middle'],
  ].map(
    ([name, child]) => `
name: ${name}
do:
  - chain: { flow: ${child}, input: "{{ Input }}" }
    as: child
  - exit: done
    output: "${name} {{ child.Output }}"`,
  ),
  `
name: tally
concurrency: { key: only, mode: queue }
do:
  - state: next
  - catch: { packName: Chat, name: Count }
  - if: "{{ Event.Payload == 'stop' }}"
    then: [{ exit: done, output: "{{ Context.last }}" }]
  - context: { last: "{{ Event.Payload }}" }
  - jump: next`,
];

/** Leaves a step flow with a taken command and one with an untaken, a chain three deep, a loop and a queued run. */
async function fill(database: Database) {
  const preload = JSON.stringify(join(__dirname, 'no-host-name.js'));
  const env = { NODE_OPTIONS: `--require ${preload}`, CATCHFLOW_CONTINUE_AS_NEW_AFTER: '20' };
  const server = await startServer({ database, env });
  const { api } = server;
  const [ci, chat] = [await api.registerPack('Ci'), await api.registerPack('Chat')];
  await api.expectStatus([201], 'PUT', '/v1/datastore/target', 'production');
  for (const flow of FLOWS) await api.uploadFlow(flow);
  const start = async (flow: string) =>
    (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input: 't1' })).json.id;

  await ci.send('Pushed', 'taken');
  await ci.take();
  await ci.send('Pushed', 'untaken');
  await start('outer');
  const [tally] = [await start('tally'), await start('tally')];
  for (const last of '12345678') {
    await chat.send('Count', last);
    await eventually(async () => expect((await api.getRun(tally)).context).toEqual({ last }));
  }
  await eventually(async () => {
    const runs = await api.listRuns({ status: 'running' });
    expect(runs.filter(({ waitingFor }) => (waitingFor as object[]).length > 0)).toHaveLength(6);
  });
  await api.expectStatus([204], 'DELETE', '/v1/flows/middle');
  await leaveRuns(api);
  expect(await server.stop()).toBe(0);
  return server;
}

/** Temporal notes its file's path, and names its own workers and their queues after the host. Any of equal length do. */
function anonymous(bytes: Buffer, dataDir: string) {
  const host = hostname().replaceAll('.', '[.]');
  const text = bytes
    .toString('latin1')
    .replaceAll(dataDir, '/'.padEnd(dataDir.length, 'x'))
    .replace(new RegExp(`(?<=@)${host}(?=@)|${host}(?=:[0-9a-f]{8}-)`, 'g'), (name) =>
      'x'.repeat(name.length),
    );
  return Buffer.from(text, 'latin1');
}

function expectNothingOfThisMachine(content: Buffer | string) {
  for (const word of [ROOT, join(tmpdir(), 'catchflow'), `@${hostname()}`].filter(
    (each) => each !== '@localhost',
  )) {
    expect([word, content.includes(word)]).toEqual([word, false]);
  }
}

beforeAll(() => {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
});

test('a data folder', async () => {
  const { dataDir } = await fill('sqlite');
  copyFileSync(join(dataDir, 'temporal.version'), join(FOLDER, 'temporal.version'));
  for (const file of DATABASES) {
    const database = openSqlite(join(dataDir, file));
    database.pragma('wal_checkpoint(truncate)');
    database.close();
    const bytes = anonymous(readFileSync(join(dataDir, file)), dataDir);
    expectNothingOfThisMachine(bytes);
    writeFileSync(join(FOLDER, `${file}.gz`), gzipSync(bytes, { level: 9 }));
  }
});

test('a PostgreSQL dump', async () => {
  const { env } = await fill('postgres');
  const flags = ['--inserts', '--no-owner', '--no-privileges', env.CATCHFLOW_DATABASE_URL!];
  // Comments, psql's own commands and the settings of one server version are of no use to another.
  const dump = execFileSync(postgresProgram('pg_dump'), flags, { encoding: 'utf8' }).replace(
    /^(--.*|\\.*|SET .*|)\n/gm,
    '',
  );
  expectNothingOfThisMachine(dump);
  writeFileSync(join(FOLDER, DUMP), dump);
});
