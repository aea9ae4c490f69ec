import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Setting, SETTINGS } from '../../src/settings';
import { ROOT } from '../support/build';

test('docs/settings.md has one row for each setting, with its default, help and aliases', () => {
  const documented = readFileSync(join(ROOT, 'docs/settings.md'), 'utf8')
    .split('\n')
    .filter((line) => /^\| `[A-Z_]+` /.test(line))
    .map((line) => line.replace(/ +/g, ' '));
  const expected = Object.values<Setting>(SETTINGS).map(({ env, default: fallback, help, aliases = [] }) => {
    const meaning = [help, ...aliases.map((alias) => `Also read from \`${alias}\`.`)].join(' ');
    return `| \`${env}\` | ${fallback === undefined ? '' : `\`${fallback}\` `}| ${meaning} |`;
  });
  expect(documented.sort()).toEqual(expected.sort());
});
