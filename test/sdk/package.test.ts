import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commander } from '../packs/harness';
import { builtCommand, ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';
import { spawnProgram } from '../support/command';
import { startServer } from '../support/server';

/** A user's project, with Catchflow installed in it. */
const project = tempDir();

function node(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

const TYPED_USE = `
import { createPack, type Pack } from 'catchflow/sdk';
import { z } from 'zod';
export const pack: Pack = createPack({
  name: 'Typed',
  fetch,
  commands: {
    Checked: {
      input: z.object({ count: z.string().transform(Number) }),
      events: ['Done'],
      handle: async (input) => {
        // @ts-expect-error The schema has no such field.
        input.other;
        return { event: 'Done', payload: input.count.toFixed() };
      },
    },
    // @ts-expect-error Without a schema, nothing is known of the input.
    Unchecked: { events: ['Done'], handle: (input) => ({ event: 'Done', payload: input.count }) },
  },
});
`;

let compiled: ReturnType<typeof node>;

beforeAll(async () => {
  await builtCommand();
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/catchflow'));
  for (const name of ['zod', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name));
  cpSync(join(ROOT, 'examples/dice-pack.mts'), join(project, 'dice-pack.mts'));
  writeFileSync(join(project, 'typed.cts'), TYPED_USE);
  const options = ['--strict', '--skipLibCheck', '--module', 'node20', '--lib', 'es2023', '--types', 'node'];
  compiled = node(require.resolve('typescript/bin/tsc'), ...options, 'dice-pack.mts', 'typed.cts');
});

test("its declarations type a handler's input, in ES modules and CommonJS", () => {
  expect(compiled).toEqual({ status: 0, output: '' });
});

test('both kinds of module get the same few names', () => {
  const print =
    'console.log(Object.keys(sdk).filter((name) => !/^(__|default|module)/.test(name)).sort().join())';
  const expected = { status: 0, output: 'GatewayError,RawJson,createPack\n' };
  expect(node('-e', `const sdk = require('catchflow/sdk'); ${print}`)).toEqual(expected);
  expect(node('--input-type=module', '-e', `import * as sdk from 'catchflow/sdk'; ${print}`)).toEqual(
    expected,
  );
});

test('it loads no dependency and no server code', () => {
  const files: string[] = JSON.parse(
    node('-p', "require('catchflow/sdk'); JSON.stringify(Object.keys(require.cache))").output,
  );
  const outside = files
    .map((file) => file.replace(join(ROOT, 'dist/src/'), ''))
    .filter((file) => !file.startsWith('sdk/'));
  expect(outside.sort()).toEqual([
    'logging/describe-error.js',
    'logging/escape.js',
    'template/json.js',
    'template/position.js',
  ]);
});

test('the guide shows the example packs as they are', () => {
  const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');
  const code = (file: string) => read(`examples/${file}`).replace(/^((#|\/\/).*\n)+/, '');
  expect(read('docs/writing-a-pack.md')).toContain(code('dice-pack.mts'));
  expect(read('docs/wire-protocol.md')).toContain(code('clock-pack.sh'));
});

test('the example packs answer, and the one on the SDK stops on a signal', async () => {
  const { api } = await startServer();
  const env = { CATCHFLOW_URL: api.url };
  const dice = spawnProgram(process.execPath, ['dice-pack.mjs'], { env, cwd: project });
  spawnProgram('sh', [join(ROOT, 'examples/clock-pack.sh')], { env });

  expect(await (await commander(api, 'Dice', 'Roll'))({ sides: '1' })).toMatchObject({
    event: 'Rolled',
    payload: { number: 1 },
  });
  expect(await (await commander(api, 'Clock', 'Now'))({ href: 'a decoy' })).toMatchObject({
    event: 'Time',
    payload: { utc: expect.stringMatching(/^\d{4}-.*Z$/) },
  });
  dice.child.kill('SIGTERM');
  expect(await dice.exited).toBe(0);
});
