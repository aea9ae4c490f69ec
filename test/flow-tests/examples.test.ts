import { join } from 'node:path';
import { findFiles } from '../../src/cli/files/find-files';
import { readFlowFiles } from '../../src/cli/files/flow-files';
import { TestFiles } from '../../src/cli/flow-tests/test-files';
import { playTest } from '../../src/flow-tests/play';
import { readSettings } from '../../src/settings';

const limits = readSettings({});

// `edition-1` holds the examples as release 0.1.0 had them. They must keep their meaning, so never edit them.
describe.each(['../../flows', 'edition-1'])('the examples in %s', (folder) => {
  const { flows, tests } = findFiles([join(__dirname, folder)]);

  test('have no diagnostics, and each has tests', () => {
    expect(readFlowFiles(flows, limits).flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
    expect(tests.map((path) => path.replace('.test.', '.')).sort()).toEqual(flows.toSorted());
  });

  test.each(tests.map((path) => [path.split('/').at(-1), path]))('%s passes', async (_name, path) => {
    for (const story of new TestFiles().read(path).tests!)
      expect(await playTest(story, { limits })).toBeUndefined();
  });
});
