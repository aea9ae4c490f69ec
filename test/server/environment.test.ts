import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../support/cleanup';
import { runCatchflow, spawnCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { FREE_PORTS, startServer, type TestServer } from '../support/server';
import { startTemporal } from '../support/temporal';

test('a .env that is not read is named at the start, and --env-file reads it', async () => {
  const cwd = tempDir();
  writeFileSync(
    join(cwd, '.env'),
    'POSTGRES_PASSWORD=theirs\nCATCHFLOW_API_TOKEN=from#file\nCATCHFLOW_PORT=1\n',
  );
  const env = { ...FREE_PORTS, TEMPORAL_ADDRESS: (await startTemporal()).address };
  async function serve(...args: string[]) {
    const { seen, killGroup } = await spawnCatchflow(['serve', ...args], { cwd, env });
    await eventually(() => expect(seen.output).toContain('Ctrl-C'));
    const url = /API +(\S+)/.exec(seen.stdout)![1];
    const { status } = await fetch(`${url}/v1/flows`);
    const { code } = await runCatchflow(['flows', '--url', url, ...args], { cwd });
    await killGroup();
    return { status, code, banner: seen.stdout };
  }

  expect(await serve()).toEqual({
    status: 200,
    code: 0,
    banner: expect.stringContaining('.env here is not read, so CATCHFLOW_API_TOKEN is not set'),
  });
  expect(await serve('--env-file', '.env')).toEqual({
    status: 401,
    code: 0,
    banner: expect.not.stringContaining('.env'),
  });
});

describe('a data folder whose path a URI would change', () => {
  const parent = tempDir();
  const dataDir = join(parent, 'team #1?%41');
  let server: TestServer;
  beforeAll(async () => {
    mkdirSync(dataDir);
    server = await startServer({ dataDir });
    await server.api.uploadFlow(
      'name: gate\ndo:\n  - catch: { packName: Door, name: Open }\n  - fail: Stuck\n',
    );
  });
  async function waitingRun(): Promise<string> {
    const { id } = (await server.api.expectStatus([201], 'POST', '/v1/flows/gate/runs')).json;
    await eventually(async () => expect((await server.api.getRun(id)).waitingFor).toHaveLength(1));
    return id;
  }
  async function expectToGoOn(id: string) {
    await (await server.api.registerPack('Door')).send('Open');
    expect(await server.api.runWithStatus(id, 'failed')).toMatchObject({
      error: expect.stringContaining('Stuck'),
    });
  }

  test("holds Temporal's file, whose orphan the next start ends", async () => {
    const id = await waitingRun();
    expect(existsSync(join(dataDir, 'temporal.db'))).toBe(true);
    server.process.child.kill('SIGKILL');
    await server.process.exited;
    await server.start();
    expect(server.output).toContain('Ending the Temporal that an earlier start left running');
    await expectToGoOn(id);
  });

  test('a failed run is logged once, under its own id', async () => {
    const [{ id }] = await server.api.listRuns();
    await server.stop();
    const lines = server.process.seen.stderr.split('\n').filter((line) => /fail/i.test(line));
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ msg: 'Run failed', runId: id }]);
  });

  test('gets back the file that release 0.1.0 put outside it', async () => {
    await server.start();
    const id = await waitingRun();
    await server.kill();
    const misplaced = join(parent, 'team ');
    for (const suffix of ['', '-wal', '-shm'])
      renameSync(join(dataDir, `temporal.db${suffix}`), misplaced + suffix);
    await server.start();
    await expectToGoOn(id);
    expect(existsSync(misplaced)).toBe(false);
  });
});
