import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';

const project = tempDir();
const built = (file: string) => join(project, 'dist', file);

function write(file: string, text: string) {
  mkdirSync(dirname(join(project, file)), { recursive: true });
  writeFileSync(join(project, file), text);
}

function build() {
  const { status, stderr } = spawnSync(process.execPath, [join(project, 'scripts/build.js')], {
    encoding: 'utf8',
  });
  return { status, said: stderr };
}

beforeAll(() => {
  for (const file of ['scripts', 'package-lock.json']) {
    cpSync(join(ROOT, file), join(project, file), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(project, 'node_modules'));
  write('src/engine/word.ts', "export const word: string = 'first-word';");
  write('workflows/index.ts', "export { word } from '../src/engine/word';");
  expect(build()).toEqual({ status: 0, said: 'Compiling 2 files\nBundling the workflows\n' });
});

test('a build that is current does nothing', () => {
  build();
  expect(build()).toEqual({ status: 0, said: '' });
});

test('a change to the engine reaches the workflow bundle', () => {
  write('src/engine/word.ts', "export const word: string = 'second-word';");
  expect(build().status).toBe(0);
  expect(readFileSync(built('workflow-bundle.js'), 'utf8')).toContain('second-word');
});

test('a file elsewhere is compiled alone, and its output goes when it does', () => {
  write('src/other.ts', 'export const other = 1;');
  expect(build()).toEqual({ status: 0, said: 'Compiling 1 file\n' });
  expect(existsSync(built('src/other.js'))).toBe(true);
  rmSync(join(project, 'src/other.ts'));
  build();
  expect(existsSync(built('src/other.js'))).toBe(false);
});

test('a syntax error fails every build until it is mended', () => {
  write('src/broken.ts', 'export const = ;');
  const failure = { status: 1, said: expect.stringContaining('broken.ts') };
  expect([build(), build()]).toEqual([failure, failure]);
  write('src/broken.ts', 'export const mended = 1;');
  expect(build().status).toBe(0);
});
