import { JsonSyntaxError, parseJson, type JsonValue } from '../../template';
import { withoutMark } from '../decode-text';
import { Report } from '../diagnostics';
import { Field } from './field';
import { jsonNodes } from './json-nodes';
import { DEFAULT_LIMITS, type Limits, type Node } from './nodes';
import type { YamlVersion } from './scalars';
import { controlCharacterIn } from './typing-slips';
import { yamlNodes } from './yaml-nodes';

export interface ParsedDocument {
  root: Node;
  report: Report;
}

/**
 * Parses a text as JSON if it is JSON, since YAML 1.1 would read some JSON differently, and else as YAML.
 *
 * @throws SourceError
 */
export function parseDocument(text: string, limits: Partial<Limits> = {}): ParsedDocument {
  const report = new Report(withoutMark(text).replace(/\r\n?/g, '\n'));
  const { maxDepth = DEFAULT_LIMITS.maxDepth, maxAliasExpansion = DEFAULT_LIMITS.maxAliasExpansion } = limits;
  const bounds = { maxDepth, maxAliasExpansion };
  const control = controlCharacterIn(report.text);
  if (control) report.fail(control);
  return { root: jsonNodes(report, bounds) ?? yamlNodes(report, bounds), report };
}

/** Where a text stops being JSON. YAML accepts much of that, but reads `NaN` as text, and `1,250` as two things. */
export function jsonFaultIn(text: string): JsonSyntaxError | undefined {
  try {
    parseJson(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    return error.limit ? undefined : error;
  }
}

/** For a file that looks like JSON, or whose name says that it is. */
export function warnOfBrokenJson(report: Report, isJson = false): void {
  const fault = isJson || /^\s*\{\s*"/.test(report.text) ? jsonFaultIn(report.text) : undefined;
  if (!fault) return;
  report.add('warning', {
    offset: fault.offset,
    message: `This is not JSON (${fault.message}), so it is read as YAML, which may give other values.`,
    fix: 'Correct the JSON.',
  });
}

/**
 * Reads a YAML body that is not a flow. Keys are taken as typed; under 1.1 the last of two equal keys wins.
 *
 * @throws SourceError
 */
export function readYamlValue(text: string, version: YamlVersion, limits?: Partial<Limits>): JsonValue {
  const { root, report } = parseDocument(text, limits);
  const value = new Field({ report, version, lenient: version === '1.1' }, root).json();
  if (report.hasErrors) report.fail();
  return value;
}
