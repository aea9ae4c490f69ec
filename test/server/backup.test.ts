import { appendFileSync, cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pack } from '../support/api';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { FREE_PORTS, isListening, startServer } from '../support/server';

const FLOW = `
name: approval
trigger: { packName: P, name: Request, context: { what: '{{ Event.Payload }}' } }
do:
  - command: { packName: P, name: Ask }
  - catch: { packName: P, name: Approve }
  - command: { packName: P, name: Deploy, input: '{{ Context.what }} for {{ Event.Payload }}' }`;

const backup = join(tempDir(), 'backup');
const run = (command: string, folder: string, dataDir: string, env = {}) =>
  runCatchflow([command, folder, '--data-dir', dataDir], { env });
const refusal = (text: string) => ({ code: 1, stderr: expect.stringContaining(text) });

test('a backup needs the server stopped, and its waiting run goes on in another folder', async () => {
  const server = await startServer();
  const pack = await server.api.registerPack('P');
  await server.api.uploadFlow(FLOW);
  await pack.send('Request', 'app');
  await pack.answer(await pack.take(), 'Asked');
  const [{ id }] = await server.api.listRuns();
  await eventually(async () => JSON.stringify((await server.api.getRun(id)).waitingFor).includes('Approve'));
  expect(await run('backup', backup, server.dataDir)).toMatchObject(refusal('Stop it first'));
  expect(existsSync(backup)).toBe(false);

  // This leaves commits in the write-ahead logs, and Temporal running.
  server.process.child.kill('SIGKILL');
  await server.process.exited;
  expect(await run('backup', backup, server.dataDir)).toMatchObject({ code: 0 });
  expect(await isListening(server.temporalAddress)).toBe(false);
  expect(readdirSync(backup).sort()).toEqual([
    'backup.json',
    'catchflow.db',
    'temporal.db',
    'temporal.version',
  ]);
  expect(await run('backup', backup, server.dataDir)).toMatchObject(refusal('is not empty'));
  expect(await run('restore', backup, server.dataDir)).toMatchObject(refusal('already holds data'));

  const dataDir = join(tempDir(), 'restored');
  expect(await run('restore', backup, dataDir)).toMatchObject({ code: 0 });
  const { api } = await startServer({ dataDir });
  const samePack = new Pack(api, 'P');
  await samePack.send('Approve', 'Ada');
  const deploy = await samePack.take();
  expect(deploy).toMatchObject({ command: 'Deploy', input: 'app for Ada' });
  await samePack.answer(deploy, 'Deployed');
  await api.runWithStatus(id, 'completed');
}, 180_000);

test('a backup that has changed, or was never finished, restores nothing', async () => {
  const [copy, dataDir] = [tempDir(), tempDir()];
  cpSync(backup, copy, { recursive: true });
  appendFileSync(join(copy, 'temporal.db'), 'x');
  expect(await run('restore', copy, dataDir)).toMatchObject(
    refusal('temporal.db is missing, or has changed'),
  );
  rmSync(join(copy, 'backup.json'));
  expect(await run('restore', copy, dataDir)).toMatchObject(refusal('has no backup.json'));
  expect(readdirSync(dataDir)).toEqual([]);
});

test('a restore that was cut short keeps the server from starting, until it is repeated', async () => {
  const dataDir = tempDir();
  for (const file of ['restore.unfinished', 'catchflow.db']) writeFileSync(join(dataDir, file), '');
  expect(await runCatchflow(['serve', '--data-dir', dataDir], { env: FREE_PORTS })).toMatchObject(
    refusal('was cut short'),
  );
  expect(await run('restore', backup, dataDir)).toMatchObject({ code: 0 });
  expect(readdirSync(dataDir)).not.toContain('restore.unfinished');
});

test('a damaged database, a folder without data and outside services are refused', async () => {
  const [damaged, target] = [tempDir(), tempDir()];
  cpSync(backup, damaged, { recursive: true });
  writeFileSync(join(damaged, 'temporal.db'), 'These are notes, and no database.');
  expect(await run('backup', target, damaged)).toMatchObject(refusal('not a database'));
  expect(await run('backup', target, tempDir())).toMatchObject(refusal('has no catchflow.db'));
  const env = { TEMPORAL_ADDRESS: '127.0.0.1:1' };
  expect(await run('backup', target, damaged, env)).toMatchObject(refusal('TEMPORAL_ADDRESS'));
  expect(readdirSync(target)).toEqual([]);
});
