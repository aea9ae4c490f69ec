import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { eventually } from '../support/eventually';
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
