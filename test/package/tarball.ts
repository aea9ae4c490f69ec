// `npm run test:package` runs this file. It is no part of `npm test`, since it installs from the registry.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMANDS } from '../../src/cli/command-table';
import { ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';
import { spawnProgram } from '../support/command';
import { eventually } from '../support/eventually';
import { FREE_PORTS } from '../support/server';

const INSTALL_TIMEOUT_MS = 900_000;
const PACK = `
import { createPack } from 'catchflow/sdk';

await createPack({
  name: 'Dice',
  commands: { Roll: { events: ['Rolled'], handle: () => ({ event: 'Rolled', payload: 4 }) } },
}).run();
`;
const FLOW = `name: roll
do:
  - command: { packName: Dice, name: Roll }
    as: rolled
  - exit: done
    output: 'Rolled {{ rolled.Payload }}'
`;

const folder = tempDir();
const catchflow = join(folder, 'node_modules/.bin/catchflow');
let shipped: string[];

async function run(program: string, args: string[], cwd = folder) {
  const { exited, seen } = spawnProgram(program, args, { cwd });
  if ((await exited) !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${seen.output}`);
  return seen.stdout;
}

beforeAll(async () => {
  const packed = await run('npm', ['pack', '--json', '--pack-destination', folder], ROOT);
  const { filename, files } = Object.values<{ filename: string; files: { path: string }[] }>(
    JSON.parse(packed),
  )[0]!;
  shipped = files.map(({ path }) => path);
  writeFileSync(join(folder, 'package.json'), '{}');
  await run('npm', [
    'install',
    `./${filename}`,
    '--ignore-scripts',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
  ]);
}, INSTALL_TIMEOUT_MS);

test('it ships what is built, and none of our own tests, sources or leftovers', () => {
  expect(shipped).toEqual(
    expect.arrayContaining([
      'LICENSE',
      'dist/workflow-bundle.js',
      'dist/console/index.html',
      'dist/schemas/flow.json',
      'dist/schemas/flow-test.json',
      'dist/src/sdk/index.d.ts',
      'docs/packs/slack-manifest.yaml',
    ]),
  );
  expect(shipped.filter((path) => /^(test|src|scripts)\/|\.test\.ts|\.partial|(^|\/)\./.test(path))).toEqual(
    [],
  );
});

test('every command loads with the production dependencies alone', async () => {
  for (const name of Object.keys(COMMANDS))
    expect(await run(catchflow, [name, '--help'])).toContain(`catchflow ${name}`);
});

test('init writes a flow whose test passes', async () => {
  await run(catchflow, ['init', 'first']);
  expect(await run(catchflow, ['test', 'first'])).toMatch(/2 passed/);
});

test('the example flows come with their tests, which pass', async () => {
  expect(await run(catchflow, ['test', 'node_modules/catchflow/flows'])).toMatch(/[1-9]\d+ passed/);
});

test("the SDK's types check a pack", async () => {
  const misuse = '// @ts-expect-error A name is text.\ncreatePack({ name: 1 });\n';
  writeFileSync(join(folder, 'typed.mts'), PACK + misuse);
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  const options = ['--noEmit', '--strict', '--module', 'node20', ...types];
  expect(await run(join(ROOT, 'node_modules/.bin/tsc'), [...options, 'typed.mts'])).toBe('');
});

test('serve runs a flow with a pack made from the SDK, and serves its pages', async () => {
  mkdirSync(join(folder, 'flows'));
  writeFileSync(join(folder, 'flows/roll.yaml'), FLOW);
  writeFileSync(join(folder, 'pack.mjs'), PACK);
  const { seen } = spawnProgram(catchflow, ['serve', '--flows', 'flows'], { cwd: folder, env: FREE_PORTS });
  await eventually(() => seen.ended || seen.stdout.includes('Ctrl-C'), { timeoutMs: 90_000 });
  expect(seen.output).toContain('Catchflow is running');
  const url = /API +(\S+)/.exec(seen.stdout)![1]!;

  spawnProgram(process.execPath, ['pack.mjs'], { cwd: folder, env: { CATCHFLOW_URL: url } });
  const ended = await run(catchflow, ['start', 'roll', '--follow', '--json', '--url', url]);
  expect(JSON.parse(ended)).toMatchObject({ status: 'completed', output: 'Rolled 4' });
  for (const page of ['/console/', '/swagger', '/v1/schemas/flow']) {
    expect([page, (await fetch(url + page)).status]).toEqual([page, 200]);
  }
});
