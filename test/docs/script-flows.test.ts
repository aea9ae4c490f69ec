import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { allStatements } from '../../src/engine/flow-tree';
import type { ScriptFlow } from '../../src/engine/flow';
import { readFlow } from '../../src/language';
import { STATEMENT_TYPES } from '../../src/language/statements';
import { runCatchflow } from '../support/command';
import { blocksOf, folderWith } from '../support/pages';

/** Every test passes, and together they reach every statement. */
async function expectSound(cwd: string, count: number) {
  expect(await runCatchflow(['validate', '--strict'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  const { stdout } = await runCatchflow(['test'], { cwd });
  expect(stdout).toContain(`\n${count} passed, 0 failed\n`);
  expect(stdout).not.toContain('No test reached');
}

describe('the reference', () => {
  const sources = blocksOf('script-flows.md', 'yaml');

  test('has an example of every statement', () => {
    const statements = sources.flatMap((source) => allStatements(readFlow(source).flow as ScriptFlow));
    expect(new Set(statements.map(({ type }) => type))).toEqual(new Set(STATEMENT_TYPES));
  });

  test('has examples that do what it says', async () => {
    const stories: Record<string, object[]> = parse(readFileSync(join(__dirname, 'stories.yaml'), 'utf8'));
    const files = sources.flatMap((source) => {
      const { name } = parse(source);
      const tests = stories[name]!.map((story, index) => ({
        name: index,
        ...(Array.isArray(story) ? { steps: story } : story),
      }));
      const flows = name === 'order' ? ['price.yaml'] : [];
      return [
        [`${name}.yaml`, source],
        [`${name}.test.yaml`, JSON.stringify({ flows, tests })],
      ];
    });
    await expectSound(folderWith(Object.fromEntries(files)), Object.values(stories).flat().length);
  });
});

test.each([
  ['waits.md', 3],
  ['failure.md', 5],
])('the examples in %s pass', async (page, count) => {
  const files = blocksOf(page, 'yaml').map((source, index) => [`${index}.test.yaml`, source]);
  await expectSound(folderWith(Object.fromEntries(files)), count);
});

describe('the page on testing', () => {
  const [flow, tests, setUp] = blocksOf('testing-flows.md', 'yaml') as [string, string, string];

  test('has tests that pass', async () => {
    await expectSound(
      folderWith({ 'restart.yaml': flow, 'restart.test.yaml': tests, 'page.test.yaml': setUp }),
      3,
    );
  });

  test('shows a real failure', async () => {
    const cwd = folderWith({ 'restart.yaml': flow, 'restart.test.yaml': tests.replace('59m', '61m') });
    const { stdout } = await runCatchflow(['test'], { cwd });
    expect(stdout).toContain(blocksOf('testing-flows.md', 'text')[0]);
  });
});
