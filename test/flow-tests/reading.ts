import { readFlow } from '../../src/language';
import { readSettings } from '../../src/settings';
import { Coverage } from '../../src/flow-tests/coverage';
import { playTest } from '../../src/flow-tests/play';
import { readTests } from '../../src/flow-tests/read-tests';

/** Reads a test file whose own flow is `flow`. No other file exists. */
export function read(source: string, flow = 'name: main\ndo: [exit]') {
  const own = readFlow(flow);
  if (!own.flow) throw new Error(JSON.stringify(own.diagnostics));
  return readTests(Buffer.from(source), (path) =>
    path ? `There is no ${path}.` : { flow: own.flow!, document: own.document! },
  );
}

/** A file with one test, whose steps begin on line 4. */
export const story = (steps: string[], top = '') =>
  `tests:\n  - name: one\n    steps:\n${steps.map((step) => `      - ${step}\n`).join('')}${top}`;

export async function play(flow: string, steps: string[], top = '') {
  const { tests, diagnostics } = read(story(steps, top), flow);
  expect(diagnostics).toEqual([]);
  const coverage = new Coverage();
  const failure = await playTest(tests![0]!, { limits: readSettings({}), coverage });
  return { failure, unreached: coverage.unreached(tests![0]!.flow.flow) };
}
