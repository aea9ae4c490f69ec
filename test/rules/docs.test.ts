import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';

test('the examples of starting runs and of flows that work together pass', async () => {
  const cwd = tempDir();
  const pages = ['starting-runs', 'between-flows'].map((name) =>
    readFileSync(join(__dirname, `../../docs/${name}.md`), 'utf8'),
  );
  const examples = pages.flatMap((page) => [...page.matchAll(/^```yaml\n(.*?)^```/gms)]);
  for (const [index, [, text]] of examples.entries()) writeFileSync(join(cwd, `${index}.test.yaml`), text!);
  const { code, stdout } = await runCatchflow(['test', '.'], { cwd });
  expect([code, stdout]).toEqual([0, expect.stringContaining(`${examples.length} passed`)]);
});
