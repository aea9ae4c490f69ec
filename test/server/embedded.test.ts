import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Connection } from '@temporalio/client';
import { temporal } from '@temporalio/proto';
import { tempDir } from '../support/cleanup';
import { runCatchflow, spawnCatchflow, spawnProgram } from '../support/command';
import { eventually } from '../support/eventually';
import { FREE_PORTS, isListening, startServer, type TestServer } from '../support/server';
import { temporalCli } from '../support/temporal';

const DAY_IN_SECONDS = 86_400;
let server: TestServer;

beforeAll(async () => {
  server = await startServer();
});
beforeEach(async () => {
  if (server.process.seen.ended) await server.start();
});

async function describeNamespace() {
  const connection = await Connection.connect({ address: server.temporalAddress });
  const { config } = await connection.workflowService.describeNamespace({ namespace: 'default' });
  const { customAttributes } = await connection.operatorService.listSearchAttributes({
    namespace: 'default',
  });
  await connection.close();
  return {
    retentionDays: Number(config?.workflowExecutionRetentionTtl?.seconds) / DAY_IN_SECONDS,
    customAttributes,
  };
}

test('it prints addresses that answer, and nothing else', async () => {
  const [, toTry] = /^ +Console +(http\S+)/m.exec(server.output)!;
  expect((await fetch(toTry!)).status).toBe(200);
  expect((await fetch(server.uiUrl!)).status).toBe(200);
  expect(server.process.seen.stderr).toBe('');
});

test('it registers the search attributes, and sets the retention at each start', async () => {
  const keyword = temporal.api.enums.v1.IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD;
  expect(await describeNamespace()).toMatchObject({
    retentionDays: 30,
    customAttributes: { CatchflowFlow: keyword, CatchflowTrigger: keyword },
  });
  await server.restart({ env: { CATCHFLOW_TEMPORAL_RETENTION: '3d' } });
  expect(await describeNamespace()).toMatchObject({ retentionDays: 3 });
});

test('a second serve on the same data folder is refused, and harms nothing', async () => {
  const pid = server.temporalPid;
  const second = await runCatchflow(['serve', '--data-dir', server.dataDir], { env: FREE_PORTS });
  expect(second.code).toBe(1);
  expect(second.stderr).toMatch(/^catchflow: Another Catchflow is using the data folder .*\n$/);
  await server.untilReady();
  expect(server.temporalPid).toBe(pid);
});

test('a Temporal that dies is started again', async () => {
  const pid = server.temporalPid;
  process.kill(pid, 'SIGKILL');
  await eventually(() => server.temporalPid !== pid);
  await server.untilReady();
  expect(server.output).toContain('The embedded Temporal stopped');
});

test('the Temporal that a killed Catchflow left behind is replaced', async () => {
  const orphan = server.temporalPid;
  const killed = server.process;
  // Left to run, it may end by itself, when it next writes to the pipe that it shared with us.
  process.kill(orphan, 'SIGSTOP');
  killed.child.kill('SIGKILL');
  await killed.exited;
  expect(await isListening(server.temporalAddress)).toBe(true);

  await server.start();
  expect(server.temporalPid).not.toBe(orphan);
  expect(server.output).toContain('Ending the Temporal that an earlier start left running');
});

test.each([
  ['Ctrl-C', () => server.process.signalGroup('SIGINT')],
  ['SIGTERM', () => server.process.child.kill('SIGTERM')],
])('%s stops everything, quietly', async (_, signal) => {
  signal();
  expect(await server.process.exited).toBe(0);
  expect(server.process.signalGroup(0)).toBe(false);
  expect(server.output).not.toMatch(/"level":"(warn|error|fatal)"|^catchflow:/m);
});

test("a recorded process id that is now another program's is left alone", async () => {
  await server.stop();
  const other = spawnProgram(process.execPath, ['-e', 'setInterval(() => {}, 1000)']);
  writeFileSync(join(server.dataDir, 'temporal.pid'), String(other.child.pid));
  await server.start();
  expect(other.seen.ended).toBe(false);
});

test('Ctrl-C during the very first start leaves no process, and a folder that still works', async () => {
  await server.stop();
  const dataDir = tempDir();
  const starting = await spawnCatchflow(['serve', '--data-dir', dataDir], { env: FREE_PORTS });
  await eventually(() => existsSync(join(dataDir, 'temporal.pid')));
  starting.signalGroup('SIGINT');
  expect(await starting.exited).toBe(0);
  expect(starting.signalGroup(0)).toBe(false);
  expect(await (await startServer({ dataDir })).stop()).toBe(0);
});

test('a Temporal that crashes while it boots is tried again', async () => {
  const folder = tempDir();
  const [program, crashed] = [join(folder, 'temporal'), join(folder, 'crashed')];
  const script = `#!/bin/sh
if [ "$1" = server ] && [ ! -e "${crashed}" ]; then : > "${crashed}"; echo 'panic: at boot' >&2; exit 2; fi
exec "${(await temporalCli()).path}" "$@"`;
  writeFileSync(program, script, { mode: 0o755 });
  const second = await startServer({ env: { CATCHFLOW_TEMPORAL_BIN: program } });
  expect([existsSync(crashed), await second.stop()]).toEqual([true, 0]);
});
