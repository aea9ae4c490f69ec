import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readFlow } from '../../src/language';
import { ROOT } from '../support/build';
import { blocksOf } from '../support/pages';

// The tutorial has a mistake on purpose, and its own test follows it step by step.
const flows = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((page) => page.endsWith('.md') && page !== 'tutorial.md')
  .flatMap((page) =>
    blocksOf(page, 'yaml').flatMap((source) => {
      const name = /^name: (.+)/.exec(source)?.[1];
      return name ? [{ page, name, source }] : [];
    }),
  );

test.each(flows)('the flow $name in $page has no error or warning', ({ source }) => {
  expect(readFlow(source).diagnostics.filter(({ severity }) => severity !== 'hint')).toEqual([]);
});
