import { readFlow, type Diagnostic, type ReadFlowOptions } from '../../src/language';

/** Marks, in a test's source, the place at which the diagnostic must point. */
const MARK = '§';

/** A rule's name, a source with one mark, and what the only diagnostic must say: "path: message fix". */
type Rule = [name: string, source: string, says: RegExp];

export function said({ path, message, fix }: Diagnostic) {
  return `${path}: ${message} ${fix}`;
}

function markedPlace(marked: string) {
  const lines = marked.slice(0, marked.indexOf(MARK)).split('\n');
  return { line: lines.length, column: Array.from(lines.at(-1)!).length + 1 };
}

export function testRules(severity: Diagnostic['severity'], rules: Rule[], options?: ReadFlowOptions) {
  test.each(rules)('%s', (_name, marked, says) => {
    const { flow, diagnostics } = readFlow(marked.replace(MARK, ''), options);
    expect(diagnostics.map(said)).toEqual([expect.stringMatching(says)]);
    expect(diagnostics[0]).toMatchObject({ severity, ...markedPlace(marked) });
    expect(flow === undefined).toBe(severity === 'error');
  });
}

export function accepted(source: string | Uint8Array) {
  const { flow, diagnostics } = readFlow(source);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return flow!;
}

export function stepsOf(source: string) {
  const flow = accepted(source);
  if (flow.kind !== 'steps') throw new Error('This is not a step flow.');
  return flow.steps;
}

export function scriptOf(source: string) {
  const flow = accepted(source);
  if (flow.kind !== 'script') throw new Error('This is not a script flow.');
  return flow;
}

export const EVENT = 'event: { packName: Chat, name: Message }';
export const COMMAND = 'command: { packName: Chat, name: Say }';
export const CATCH = 'catch: { packName: Chat, name: Message }';

/** A step flow. Each argument holds the lines of one step. */
export function steps(...each: string[][]) {
  return `name: f\nsteps:\n${each.map((lines) => `  - ${lines.join('\n    ')}\n`).join('')}`;
}

/** A step flow whose one command has these further lines. */
export function withCommand(...lines: string[]) {
  return steps([EVENT, 'command:', ...['packName: Chat', 'name: Say', ...lines].map((line) => `  ${line}`)]);
}

/** A script flow. Each argument is one statement. */
export function script(...statements: string[]) {
  return `name: f\ndo:\n${statements.map((text) => `  - ${text.replaceAll('\n', '\n    ')}\n`).join('')}`;
}
