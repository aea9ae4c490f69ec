import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { on } from '../rules/world';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { flow, send } from './histories';

const greet = (over: number, text: string) =>
  flow('greet', on('Came', { where: `{{ Event.Payload.n > ${over} }}` }), [send('Say', text)]);
const cwd = tempDir();
let server: TestServer;

function catchflow(draft: object, ...args: string[]) {
  writeFileSync(join(cwd, 'greet.yaml'), JSON.stringify(draft));
  return runCatchflow(['backtest', 'greet.yaml', ...args], { cwd, env: { CATCHFLOW_URL: server.url } });
}

beforeAll(async () => {
  server = await startServer();
  const pack = await server.api.registerPack('P', { commands: ['Say'] });
  await server.api.uploadFlow(greet(1, 'hello'));
  for (const n of [1, 2, 3]) await pack.send('Came', { n });
  for (let count = 0; count < 2; count++) await pack.answer(await pack.take(), 'Said');
  await eventually(async () => (await server.api.listRuns({ status: 'completed' })).length === 2);
});

test('the live flow against itself passes --fail-on-change, and a range past the log is said to be', async () => {
  const { code, stdout } = await catchflow(greet(1, 'hello'), '--since', '7d', '--json', '--fail-on-change');
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    {
      events: 3,
      runs: { same: 2, changed: 0, added: 0, removed: 0 },
      differences: [],
      unlikeReal: 0,
      notes: [expect.stringContaining('reaches past the kept events')],
    },
  ]);
});

test('a change is shown with both versions, and can be saved as a test that passes', async () => {
  const [run] = await server.api.listRuns();
  const { code, stdout } = await catchflow(greet(0, 'hi'), '--fail-on-change', '--save', run!.id);
  expect(code).toBe(1);
  expect(stdout).toContain('Runs: 0 the same, 2 changed, 1 added, 0 removed.');
  expect(stdout).toMatch(
    /2 runs of greet: Sends P.Say, with another input\n.*\n.*live.*"hello"\n.*draft.*"hi"/,
  );
  expect(stdout).toContain('1 run of greet: Not followed past P.Say');
  expect(readdirSync(cwd)).toContain(`${run!.id}.test.yaml`);
  expect(await runCatchflow(['test', '.'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 '),
  });
});

test('a run that no longer starts is saved as a test that expects none', async () => {
  const [run] = await server.api.listRuns();
  const body = { flows: [JSON.stringify(greet(9, 'hello'))], save: { runId: run!.id } };
  expect((await server.api.expectStatus([200], 'POST', '/v1/backtests', body)).json.test).toContain(
    'expectRuns: 0',
  );
});

test.each([
  [{ flows: [] }, '"flows" is missing'],
  [{ flows: ['{ name: x, do: [leap] }'] }, 'leap'],
  [{ flows: ['{ name: x, do: [exit] }'], since: '7' }, 'Give a duration such as 7d'],
  [{ flows: ['{ name: x, do: [exit] }'], since: '1h', until: '2h' }, 'must be before'],
])('%j is refused', async (body, reason) => {
  expect((await server.api.expectStatus([400], 'POST', '/v1/backtests', body)).json.detail).toContain(reason);
});

test('hanging up stops it, and meanwhile the server goes on', async () => {
  const endless = JSON.stringify(
    flow('busy', on('Came'), [{ while: true, do: [{ timeout: 1 }, { trace: '{{ range(20000)|sum }}' }] }]),
  );
  const stop = new AbortController();
  const body = JSON.stringify({ flows: [endless] });
  const start = () =>
    fetch(`${server.url}/v1/backtests?progress=true`, { method: 'POST', body, signal: stop.signal });
  await Promise.all([start(), start()]);
  const another = () =>
    server.api.request('POST', '/v1/backtests', { flows: [JSON.stringify(greet(1, 'hello'))] });
  expect((await another()).status).toBe(409);
  stop.abort();
  await eventually(async () => (await another()).status === 200);
});

test('a schedule fires each second once, through a kill of the server', async () => {
  await server.api.uploadFlow(
    flow('tick', { schedule: '* * * * * *', missed: 'all' }, ['exit'], { title: '{{ Event.Payload.time }}' }),
  );
  const times = async () =>
    (await server.api.listRuns({ flow: 'tick', limit: '500' }))
      .map(({ title }) => Date.parse(title as string))
      .reverse();
  await eventually(async () => (await times()).length > 0);
  await server.kill();
  await server.start();
  const restartedAt = Date.now();
  await eventually(async () => (await times()).at(-1)! > restartedAt);
  const fired = await times();
  expect(fired).toEqual(fired.map((_, index) => fired[0]! + index * 1000));
});
