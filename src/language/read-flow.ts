import type { Flow } from '../engine/flow';
import type { JsonValue } from '../template';
import { warnOfCatalog, type Catalog } from './catalog/catalog-checks';
import { hintAtRetries } from './catalog/own-packs';
import { decodeText, withoutMark } from './decode-text';
import { SourceError, type Diagnostic, type Report } from './diagnostics';
import { FlowReader } from './flow-reader';
import { readScriptFlow } from './script-flow';
import { stepDocument } from './step-document';
import { readStepFlow } from './step-flow';
import { parseDocument, warnOfBrokenJson, type ParsedDocument } from './yaml/document';
import { Field } from './yaml/field';
import type { Limits, MapNode } from './yaml/nodes';
import { ONE_TO_A_FILE } from './yaml/syntax-errors';

export interface ReadFlowOptions {
  /** Without it, there are no warnings about other flows and packs. */
  catalog?: Catalog;
  limits?: Partial<Limits>;
  /** Whether the file's name says that it is JSON. */
  isJson?: boolean;
}

export interface ReadFlowResult {
  /** Present only if there is no error. */
  flow?: Flow;
  /** The decoded text. Empty if the bytes could not be decoded. */
  source: string;
  /** The flow as the API shows it. Present with `flow`, and reading it gives that flow again. */
  document?: JsonValue;
  diagnostics: Diagnostic[];
}

/** A run carries its flow in one Temporal payload, which may have 2 MB with all else in it. */
const MAX_FLOW_BYTES = 1_400_000;

/** Checks and compiles a flow file, in YAML or JSON. Whatever is wrong with it is in the diagnostics. */
export function readFlow(input: string | Uint8Array, options: ReadFlowOptions = {}): ReadFlowResult {
  let source = '';
  try {
    source = typeof input === 'string' ? withoutMark(input) : decodeText(input);
    const parsed = parseDocument(source, options.limits);
    warnOfBrokenJson(parsed.report, options.isJson);
    return { ...compileFlow(parsed, options.catalog), source };
  } catch (error) {
    if (error instanceof SourceError)
      return { source, diagnostics: sendingMistake(source) ?? error.diagnostics };
    throw error;
  }
}

/** The two ways in which a sound file is spoilt by the command that uploads it. */
function sendingMistake(source: string): Diagnostic[] | undefined {
  if (/[\r\n]|^\s*[[{]/.test(source)) return undefined;
  const whole = { severity: 'error', line: 1, column: 1, path: '' } as const;
  if (source.includes('name:') && /(steps|do):/.test(source)) {
    const fix = "curl's -d removes them: send the file with --data-binary @FILE.";
    return [{ ...whole, message: 'The flow has lost its line breaks.', fix }];
  }
  if (source.length < 1000 && /^\S+\.(ya?ml|json)$/.test(source)) {
    const fix = 'Send what the file holds. With curl, write --data-binary @FILE.';
    return [{ ...whole, message: "This is a file's name, not a flow.", fix }];
  }
  return undefined;
}

/**
 * Compiles a parsed flow, which may be a part of a larger file.
 *
 * @throws SourceError
 */
export function compileFlow(
  parsed: ParsedDocument,
  catalog?: Catalog,
): Required<Omit<ReadFlowResult, 'source'>> {
  const report: Report = parsed.report;
  const { root } = parsed;
  if (root.kind !== 'map') {
    const isEmpty = root.kind === 'scalar' && root.text === '';
    const found = root.kind === 'list' ? 'a list' : 'plain text';
    report.fail({
      offset: root.offset,
      message: isEmpty ? 'The file holds no flow.' : `A flow is a map of keys, but this is ${found}.`,
      fix: 'Write one flow to a file, with "name:" and then "steps:" or "do:".',
    });
  }
  refuseSecondFlow(root, report);
  const isScript = isScriptFlow(root, report);
  const field = new Field({ report, version: isScript ? '1.2' : '1.1', lenient: !isScript }, root);
  const reader = new FlowReader();
  const flow = isScript ? readScriptFlow(reader, field) : readStepFlow(reader, field);
  hintAtRetries(reader, flow);
  if (catalog) warnOfCatalog(reader, flow, catalog);
  if (report.hasErrors) report.fail();
  checkSize(flow, report);
  const document = flow.kind === 'steps' ? stepDocument(flow) : field.asRead();
  if (document instanceof Map) document.delete('links');
  return { flow, document, diagnostics: report.diagnostics() };
}

/** Two files joined without a "---" make one map, in which the second flow would replace the first. */
function refuseSecondFlow({ entries, repeated }: MapNode, report: Report): void {
  const name = repeated.find(({ text }) => text === 'name');
  const bodies = [...repeated.map(({ text }) => text), ...entries.keys()].filter((key) =>
    /^(steps|do)$/.test(key),
  );
  if (name && bodies.length > 1) {
    report.fail({ offset: name.offset, message: 'A second flow begins here.', fix: ONE_TO_A_FILE });
  }
}

function isScriptFlow({ entries }: MapNode, report: Report): boolean {
  const keys = Array.from(entries.values(), ({ key }) => key);
  const find = (name: string): (typeof keys)[number] | undefined =>
    keys.find(({ text }) => text.toLowerCase() === name);
  const [steps, body] = [find('steps'), find('do')];
  if (steps && body) {
    report.fail({
      offset: Math.max(steps.offset, body.offset),
      message: 'A flow has "steps" or "do", never both.',
      fix: 'Make it two flows. A step can run a script flow with "chain".',
    });
  }
  return !steps && ['do', 'trigger', 'results'].some(find);
}

function checkSize(flow: Flow, report: Report): void {
  const bytes = Buffer.byteLength(JSON.stringify(flow));
  if (bytes <= MAX_FLOW_BYTES) return;
  report.fail({
    offset: 0,
    message: `Compiled, the flow has ${bytes.toLocaleString('en')} bytes; the limit is ${MAX_FLOW_BYTES.toLocaleString('en')}.`,
    fix: 'Move large values to the datastore, or split the flow.',
  });
}
