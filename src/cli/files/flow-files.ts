import { dirname } from 'node:path';
import type { Flow } from '../../engine/flow';
import { type Catalog, readFlow, type ReadFlowResult } from '../../language';
import { formatSize, SETTINGS, yamlLimits } from '../../settings';
import { readBytes } from './files';
import { findFiles } from './find-files';
import type { FlowLimits } from './flow-limits';

export interface FlowFile extends ReadFlowResult {
  path: string;
}

/**
 * Checks flow files as an upload would, each knowing the others. A chained flow that is not among them is looked up
 * in `known`, by default the other files in the same folder. Two files with one flow name get a warning.
 *
 * @throws CliError if a file cannot be read at all
 */
export function readFlowFiles(paths: string[], limits: FlowLimits, known?: Catalog): FlowFile[] {
  const packs: Catalog['packs'] = (name) => known?.packs(name) ?? [];
  const packNames = (): Iterable<string> => known?.packNames?.() ?? [];
  const firstPass = paths.map((path) => {
    const bytes = readBytes(path);
    const named = new Set<string>();
    const result = readWithin(limits, path, bytes, {
      packs,
      packNames,
      flow: (name) => void named.add(name),
    });
    return { file: { ...result, path }, bytes, namesOthers: named.size > 0 };
  });
  const byName = new Map<string, FlowFile>();
  for (const { file } of firstPass.toReversed()) if (file.flow) byName.set(file.flow.name, file);
  const beside = neighbours(limits);

  return firstPass.map(({ file: alone, bytes, namesOthers }) => {
    const { path } = alone;
    const flow = (name: string): Flow | undefined =>
      byName.get(name)?.flow ?? (known ? known.flow(name) : beside(path).get(name));
    const file = namesOthers
      ? { ...readWithin(limits, path, bytes, { packs, packNames, flow }), path }
      : alone;
    const first = file.flow && byName.get(file.flow.name);
    if (first && first !== alone) warnOfNamesake(file, first.path);
    return file;
  });
}

function readWithin(limits: FlowLimits, path: string, bytes: Buffer, catalog?: Catalog): ReadFlowResult {
  if (bytes.length <= limits.maxFlowBytes)
    return readFlow(bytes, { catalog, limits: yamlLimits(limits), isJson: /\.json$/i.test(path) });
  const message = `The file is larger than the ${formatSize(limits.maxFlowBytes)} that a flow may have.`;
  const fix = `Move large values to the datastore, or raise ${SETTINGS.maxFlowBytes.env}.`;
  return { source: '', diagnostics: [{ severity: 'error', line: 1, column: 1, path: '', message, fix }] };
}

function neighbours(limits: FlowLimits): (path: string) => Map<string, Flow> {
  const folders = new Map<string, Map<string, Flow>>();
  return (path) => {
    const folder = dirname(path);
    const flows =
      folders.get(folder) ??
      new Map(
        findFiles([folder], { deep: false })
          .flows.flatMap((file) => readWithin(limits, file, readBytes(file)).flow ?? [])
          .map((flow) => [flow.name, flow]),
      );
    folders.set(folder, flows);
    return flows;
  };
}

function warnOfNamesake({ source, diagnostics }: FlowFile, other: string): void {
  const line = source.split(/\r\n?|\n/).findIndex((text) => /^["']?name["']?\s*:/i.test(text));
  diagnostics.unshift({
    severity: 'warning',
    line: Math.max(line, 0) + 1,
    column: 1,
    path: 'name',
    message: `The flow in ${other} has this name too, so on one server either would replace the other.`,
    fix: 'Rename one of them.',
  });
}
