import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { probePort } from '../../src/temporal/ports';
import { tempDir } from '../support/cleanup';
import { type Env, spawnCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { FREE_PORTS } from '../support/server';
import { temporalCli } from '../support/temporal';

/** Every refusal exits with 1, shows no stack and leaves no process. Gives what it said. */
async function refusal(env: Env, args: string[] = []) {
  const { exited, seen, signalGroup } = await spawnCatchflow(['serve', ...args], {
    env: { ...FREE_PORTS, CATCHFLOW_DATA_DIR: tempDir(), ...env },
  });
  expect(await exited).toBe(1);
  expect(seen.stdout).toBe('');
  expect(seen.stderr).not.toMatch(/^\s+at /m);
  await eventually(() => !signalGroup(0));
  return seen.stderr;
}

async function oneLineRefusal(env: Env, args?: string[]) {
  const said = await refusal(env, args);
  expect(said).toMatch(/^catchflow: .*\n$/);
  return said;
}

beforeAll(temporalCli);

test.each(Object.keys(FREE_PORTS))('a port in use names %s', async (setting) => {
  const { port } = await serveOnLoopback();
  const said = await oneLineRefusal({ [setting]: String(port) });
  expect(said).toContain(`Port ${port} on 127.0.0.1 is in use`);
  expect(said).toContain(setting);
});

test('one port given twice', async () => {
  const port = String(await probePort(0));
  expect(await oneLineRefusal({ CATCHFLOW_PORT: port, CATCHFLOW_TEMPORAL_UI_PORT: port })).toContain(
    `are both ${port}`,
  );
});

test('a bad setting is named as it was given, before anything is written', async () => {
  const dataDir = join(tempDir(), 'data');
  expect(await oneLineRefusal({ CATCHFLOW_DATA_DIR: dataDir }, ['--port', 'eighty'])).toBe(
    'catchflow: --port is "eighty". It must be a whole number from 0 to 65535.\n',
  );
  expect(existsSync(dataDir)).toBe(false);
});

test('a mistyped flag gets a suggestion', async () => {
  expect(await refusal({}, ['--prot', '80'])).toContain('Did you mean --port?');
});

test('a data folder that is a file', async () => {
  const file = join(tempDir(), 'file');
  writeFileSync(file, '');
  expect(await oneLineRefusal({ CATCHFLOW_DATA_DIR: file })).toContain(`Cannot use the data folder ${file}`);
});

test('a database that is down, without its password', async () => {
  const url = `postgres://me:hunter2@127.0.0.1:${await probePort(0)}/flows`;
  const said = await oneLineRefusal({ CATCHFLOW_DATABASE_URL: url });
  expect(said).toContain('Cannot open the database');
  expect(said).not.toContain('hunter2');
});

test.each([
  ['is missing', () => join(tempDir(), 'temporal'), 'was not found'],
  ['is another program', () => process.execPath, 'is some other program'],
])('a named binary that %s', async (_, path, reason) => {
  const said = await oneLineRefusal({ CATCHFLOW_TEMPORAL_BIN: path() });
  expect(said).toContain('CATCHFLOW_TEMPORAL_BIN');
  expect(said).toContain(reason);
});

test('a binary that cannot be fetched gives the reason of each source, and the ways out', async () => {
  const mirror = await serveOnLoopback((_, response) => response.writeHead(404).end());
  const said = await refusal({
    CATCHFLOW_TEMPORAL_BIN: undefined,
    CATCHFLOW_TEMPORAL_DOWNLOAD_URL: mirror.url,
    XDG_CACHE_HOME: tempDir(),
    PATH: tempDir(),
  });
  expect(said).toMatch(
    /Could not fetch temporal 1\.9\.1\.\n.*status 404\n.*python3 was not found\n.*TEMPORAL_ADDRESS/,
  );
});

test('a Temporal database of another version', async () => {
  const dataDir = tempDir();
  writeFileSync(join(dataDir, 'temporal.db'), '');
  writeFileSync(join(dataDir, 'temporal.version'), '1.2.0\n');
  expect(await oneLineRefusal({ CATCHFLOW_DATA_DIR: dataDir })).toContain('made by the Temporal CLI 1.2.0');
});

test('a damaged Temporal database', async () => {
  const dataDir = tempDir();
  writeFileSync(join(dataDir, 'temporal.db'), 'not a database '.repeat(100));
  expect(await oneLineRefusal({ CATCHFLOW_DATA_DIR: dataDir })).toContain(
    `The embedded Temporal did not start on ${join(dataDir, 'temporal.db')}`,
  );
});
