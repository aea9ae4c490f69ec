import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtCommand } from '../support/build';
import { tempDir } from '../support/cleanup';

let folder: string;
const write = (file: string, text: string) => writeFileSync(join(folder, file), text);
const cacheFiles = () =>
  readdirSync(join(folder, 'cache'), { recursive: true, encoding: 'utf8' })
    .map((file) => join(folder, 'cache', file))
    .filter((file) => statSync(file).isFile());

async function run(file: string) {
  const compileCache = join(dirname(await builtCommand()), 'cli/compile-cache.js');
  const code = `require(process.argv[1]).enableCompileCache('cache', 'test'); require('./${file}')`;
  return execFileSync(process.execPath, ['-e', code, compileCache], { cwd: folder, encoding: 'utf8' }).trim();
}

beforeEach(() => {
  folder = tempDir();
  write('word.js', "console.log('one')");
});

test('the first start writes the cache, and the second finds nothing to add', async () => {
  const stamps = () => cacheFiles().map((file) => statSync(file).mtimeMs);
  await run('word.js');
  const written = stamps();
  expect(written).toHaveLength(1);
  expect(await run('word.js')).toBe('one');
  expect(stamps()).toEqual(written);
});

test('a change that keeps the length of a file is noticed', async () => {
  await run('word.js');
  write('word.js', "console.log('two')");
  expect(await run('word.js')).toBe('two');
});

test('a damaged cache is not used', async () => {
  await run('word.js');
  const [file] = cacheFiles();
  writeFileSync(file!, readFileSync(file!, 'latin1').replace('one', 'bad'), 'latin1');
  expect(await run('word.js')).toBe('one');
});

test('a cache that cannot be written does no harm', async () => {
  write('cache', '');
  expect(await run('word.js')).toBe('one');
});

test('ES modules, dynamic imports, cycles and require.resolve work as usual', async () => {
  write('modern.mjs', "export const kind = 'esm';");
  write('dynamic.js', "module.exports = import('./modern.mjs');");
  write('cycle.js', "module.exports = require('./main').early;");
  write(
    'main.js',
    `exports.early = 'cycle';
     const seen = [require('./modern.mjs').kind, require('./cycle'), require.resolve('./main') === __filename];
     require('./dynamic').then(({ kind }) => console.log(...seen, kind));`,
  );
  expect([await run('main.js'), await run('main.js')]).toEqual(Array(2).fill('esm cycle true esm'));
});
