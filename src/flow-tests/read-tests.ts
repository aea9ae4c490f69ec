import { decodeText, type Diagnostic, SourceError } from '../language';
import { quote } from '../language/diagnostics';
import { compileFlow } from '../language/read-flow';
import { parseDocument, warnOfBrokenJson } from '../language/yaml/document';
import { Field } from '../language/yaml/field';
import { readKeys, type Fields } from '../language/yaml/keys';
import type { FlowTest, LoadedFlow, SetUp } from './flow-test';
import { readSteps } from './read-steps';
import { readName, readTexts, readTime, readWholeNumber } from './read-values';
import { TEST, TEST_FILE, type SetUpKey } from './test-keys';

/** Gives the flow at a path from the test file, or says in a sentence why not. Without a path, the file's own flow. */
export type FlowLoader = (path?: string) => LoadedFlow | string;

export interface ReadTestsResult {
  /** Present only if there is no error. */
  tests?: FlowTest[];
  source: string;
  diagnostics: Diagnostic[];
}

export const DEFAULT_SET_UP: SetUp = {
  flows: [],
  datastore: new Map(),
  secrets: new Map(),
  now: Date.UTC(2030, 0, 1),
  seed: 0,
};

/** Checks a test file. Whatever is wrong with it is in the diagnostics. */
export function readTests(bytes: Uint8Array, load: FlowLoader): ReadTestsResult {
  let source = '';
  try {
    source = decodeText(bytes);
    const { root, report } = parseDocument(source);
    warnOfBrokenJson(report);
    const tests = new TestFileReader(load).read(new Field({ report, version: '1.2', lenient: false }, root));
    return { tests: report.hasErrors ? undefined : tests, source, diagnostics: report.diagnostics() };
  } catch (error) {
    if (error instanceof SourceError) return { source, diagnostics: error.diagnostics };
    throw error;
  }
}

class TestFileReader {
  private everyFlowLoaded = true;

  constructor(private readonly load: FlowLoader) {}

  read(file: Field): FlowTest[] {
    if (file.node.kind !== 'map') {
      file.expected('a map', 'Begin with "tests:", and list each test under it with its "name" and "steps".');
      return [];
    }
    const fields = readKeys(file, TEST_FILE);
    const flow = fields.flow
      ? this.flow(fields.flow)
      : this.loaded(this.load(), file, 'Correct that file, or name another with "flow".');
    const shared = this.setUp(fields, DEFAULT_SET_UP);
    const items = fields.tests?.items() ?? [];
    if (items.length === 0)
      fields.tests?.error('There are no tests.', 'List one, with its "name" and "steps".');

    const lines = new Map<string, number>();
    return items.flatMap((item) => {
      const own = readKeys(item, TEST);
      const name = readName(own.name);
      if (name !== '' && lines.has(name))
        own.name?.error(`The test on line ${lines.get(name) ?? 0} has this name too.`, 'Rename one of them.');
      lines.set(name, item.line);
      const setUp = this.setUp(own, shared);
      const flows = flow && [flow, ...setUp.flows].map((loaded) => loaded.flow);
      const steps = readSteps(own.steps, this.everyFlowLoaded ? flows : undefined);
      return flow ? [{ ...setUp, name, line: item.line, flow, steps }] : [];
    });
  }

  private setUp(fields: Fields<SetUpKey>, outer: SetUp): SetUp {
    const items = fields.datastore?.entries().map((item) => [item.key, item.json()] as const) ?? [];
    const now = readTime(fields.now);
    return {
      flows: [...outer.flows, ...(fields.flows?.items().flatMap((item) => this.flow(item) ?? []) ?? [])],
      datastore: new Map([...outer.datastore, ...items]),
      secrets: new Map([...outer.secrets, ...(readTexts(fields.secrets) ?? [])]),
      now: now === undefined ? outer.now : Date.parse(now),
      seed: readWholeNumber(fields.seed, 0) ?? outer.seed,
    };
  }

  private flow(field: Field): LoadedFlow | undefined {
    if (field.node.kind === 'map') return this.writtenOut(field);
    const path = readName(field);
    const fix = `${quote(path)} must be the path of a sound flow file, from the folder of this file.`;
    return path === '' ? undefined : this.loaded(this.load(path), field, fix);
  }

  private loaded(flow: LoadedFlow | string, field: Field, fix: string): LoadedFlow | undefined {
    if (typeof flow !== 'string') return flow;
    this.everyFlowLoaded = false;
    field.error(flow, fix);
    return undefined;
  }

  private writtenOut({ node, reading }: Field): LoadedFlow | undefined {
    try {
      return compileFlow({ root: node, report: reading.report });
    } catch (error) {
      // Its problems are in this file's report already.
      if (!(error instanceof SourceError)) throw error;
      this.everyFlowLoaded = false;
      return undefined;
    }
  }
}
