import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { blocksOf, folderWith } from '../support/pages';
import { startServer } from '../support/server';

const ROOT = join(__dirname, '../..');
const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');

test("the README's quick start works as written", async () => {
  const section = read('README.md').split(/^## /m)[1]!;
  const [start, ...blocks] = [...section.matchAll(/^```sh\n(.*?)^```/gms)].map(([, code]) => code!.trim());
  expect(start).toBe('npm start');
  expect(JSON.parse(read('package.json')).scripts.start).toMatch(/ serve$/);

  // Only the port differs, since 8080 may be in use.
  const server = await startServer();
  const commands = blocks.join('\n').replaceAll('localhost:8080', new URL(server.url).host);
  await promisify(execFile)('bash', ['-ec', commands], { cwd: ROOT, env: { ...process.env, no_proxy: '*' } });

  const printed = /prints `(.+?)`/.exec(section)![1]!;
  await eventually(() => expect(server.output).toContain(printed));
  await eventually(async () => expect(await server.api.listRuns()).toMatchObject([{ status: 'completed' }]));
});

test("the README's flow rolls back after an alert, and only then", async () => {
  const deployed = [
    { send: 'Ci.Built', payload: { app: 'shop' } },
    { expectCommand: 'Deployer.Deploy', input: 'shop', answer: 'Deployed' },
    { wait: '59m' },
  ];
  const alerted = [
    { send: 'Monitor.Alert', payload: { app: 'shop' } },
    { expectCommand: 'Deployer.RollBack', input: 'shop', answer: 'RolledBack' },
    { expectRun: { status: 'failed' } },
  ];
  const quiet = [
    { send: 'Monitor.Alert', payload: { app: 'blog' } },
    { wait: '1m' },
    'expectNoCommand',
    { expectRun: { status: 'completed' } },
  ];
  const tests = Object.entries({ alerted, quiet }).map(([name, end]) => ({
    name,
    steps: [...deployed, ...end],
  }));
  const cwd = folderWith({
    'deploy.yaml': blocksOf('../README.md', 'yaml')[0]!,
    'deploy.test.yaml': JSON.stringify({ tests }),
  });

  expect(await runCatchflow(['validate', '--strict'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  expect((await runCatchflow(['test'], { cwd })).stdout).toContain('\n2 passed, 0 failed\n');
});
