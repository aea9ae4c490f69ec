import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { flagOf, SETTINGS } from '../../src/settings';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';

test('--version', async () => {
  expect(await runCatchflow(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test.each(['serve --help', 'help serve'])('%s lists every setting', async (args) => {
  const { stdout } = await runCatchflow(args.split(' '));
  for (const setting of Object.values(SETTINGS)) expect(stdout).toContain(`${flagOf(setting)} <`);
});

test('a mistyped command gets a suggestion', async () => {
  expect(await runCatchflow(['srve'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Did you mean serve?'),
  });
});

test('the command line itself loads no package but commander', async () => {
  const listModules = join(tempDir(), 'list-modules.js');
  writeFileSync(
    listModules,
    `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`,
  );
  const { stderr } = await runCatchflow(['--help'], { env: { NODE_OPTIONS: `--require "${listModules}"` } });
  expect(new Set(stderr.match(/(?<=node_modules\/)[^/]+/g))).toEqual(new Set(['commander']));
});
