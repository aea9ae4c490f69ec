import { Client, Connection } from '@temporalio/client';
import { readSettings } from '../../src/settings';
import { ROOT } from '../support/build';
import { atEndOfFile } from '../support/cleanup';
import { spawnProgram } from '../support/command';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';
import { startServer, type TestServer } from '../support/server';
import { startTemporal } from '../support/temporal';
import { refusingProxy } from './refusing-proxy';

const STATUSES = { PERMISSION_DENIED: 7, RESOURCE_EXHAUSTED: 8, UNAVAILABLE: 14 };

let address: string;
let proxy: Awaited<ReturnType<typeof refusingProxy>>;
let server: TestServer;
beforeAll(async () => {
  ({ address } = await startTemporal());
  proxy = await refusingProxy(address);
  proxy.rule = (method) =>
    /^(Count|List)WorkflowExecutions$/.test(method) ? STATUSES.UNAVAILABLE : undefined;
  server = await startServer({ env: { TEMPORAL_ADDRESS: proxy.address } });
  for (const name of ['welcome', 'refused']) await server.api.uploadFlow({ name, do: ['exit'] });
});

const start = async (flow: string): Promise<string> =>
  (await server.api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`)).json.id;
const warnings = () =>
  server.process.seen.stderr.split('\n').filter((line) => line.includes('"level":"warn"'));

test('runs go on while the visibility store is down, and get their attributes once it is back', async () => {
  const connection = await Connection.connect({ address });
  atEndOfFile(() => connection.close());
  async function attributesOfNewRun() {
    const { id } = await server.api.runWithStatus(await start('welcome'), 'completed');
    const { typedSearchAttributes } = await new Client({ connection }).workflow.getHandle(id).describe();
    return typedSearchAttributes.getAll().map(({ key }) => key.name);
  }
  expect(await attributesOfNewRun()).not.toContain('CatchflowFlow');
  expect(warnings()).toContainEqual(expect.stringContaining('visibility store'));

  proxy.rule = () => undefined;
  await eventually(() => server.output.includes('New runs have search attributes'));
  expect(await attributesOfNewRun()).toContain('CatchflowFlow');
});

test.each(['PERMISSION_DENIED', 'RESOURCE_EXHAUSTED'] as const)(
  '%s is warned of, and holds up only its own run',
  async (status) => {
    proxy.rule = (method, request) =>
      method === 'StartWorkflowExecution' && request.includes('refused') ? STATUSES[status] : undefined;
    const refused = await start('refused');
    await server.api.runWithStatus(await start('welcome'), 'completed');
    await eventually(() =>
      expect(warnings()).toContainEqual(expect.stringContaining(`"status":"${status}"`)),
    );
    await server.api.runWithStatus(await start('welcome'), 'completed');
    expect(await server.api.getRun(refused)).toMatchObject({ status: 'running' });

    proxy.rule = () => undefined;
    await server.api.runWithStatus(refused, 'completed');
  },
);

test("a gateway's probe passes over http_proxy, as a worker does", async () => {
  const program = `const probe = new (require('./dist/src/temporal/probe').TemporalProbe)(...JSON.parse(process.argv[1]));
    probe.namespaceId().then((id) => console.log(id) ?? probe.close())`;
  const env = { http_proxy: `http://127.0.0.1:${await lastingPort()}`, no_proxy: '', no_grpc_proxy: '' };
  const args = ['-e', program, JSON.stringify([address, readSettings()])];
  const { exited, seen } = spawnProgram(process.execPath, args, { cwd: ROOT, env });
  await exited;
  expect(seen.stdout).toMatch(/^[\da-f-]{36}\n$/);
});
