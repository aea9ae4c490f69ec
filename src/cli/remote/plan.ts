import type { FlowSource, Pack } from '../../api/responses';
import type { Flow } from '../../engine/flow';
import type { Catalog, Diagnostic } from '../../language';
import { CliError } from '../cli-error';
import { type FlowFile, readFlowFiles } from '../files/flow-files';
import { localLimits, readLocalFlow } from '../files/flow-limits';
import { chainedBy, childrenFirst } from '../files/flow-order';
import { type ApiClient, Refused, route, type Upload } from './api-client';
import { quoted } from '../views/output';

export interface PlannedFlow extends FlowFile {
  flow: Flow;
  change: 'create' | 'update' | 'none';
  /** The text that the server has. */
  before?: string;
  /** The file that the server itself loads this flow from. */
  followedFile?: string;
}

/** With errors in `files`, there is no plan. */
interface Checked {
  files: FlowFile[];
  /** In the order to upload. */
  plan?: PlannedFlow[];
}

export const flowUpload = (source: string): Upload => ({
  body: source,
  type: 'application/yaml; charset=utf-8',
});

export const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

export async function sourceOnServer(api: ApiClient, name: string): Promise<string | undefined> {
  return (await api.find<FlowSource>(route`/v1/flows/${name}/source`))?.fields.source;
}

/** Checks the files together, then against the server's flows and packs, then on the server itself. Changes nothing. */
export async function planUploads(api: ApiClient, paths: string[]): Promise<Checked> {
  const packNames = new Set<string>();
  const packs = (name: string): [] => (packNames.add(name), []);
  // The server judges the size, by its own setting.
  const limits = { ...localLimits(), maxFlowBytes: Infinity };
  const alone = readFlowFiles(paths, limits, { packs, flow: () => undefined });
  const sound = alone.filter((file): file is FlowFile & { flow: Flow } => file.flow !== undefined);
  if (sound.length < alone.length) return { files: alone.filter(({ flow }) => !flow) };
  refuseNamesakes(sound);

  const flows = new Map(sound.map(({ flow }) => [flow.name, flow]));
  const stored = new Map<string, FlowSource | undefined>();
  for (const name of new Set([...flows.keys(), ...[...flows.values()].flatMap(chainedBy)])) {
    stored.set(name, (await api.find<FlowSource>(route`/v1/flows/${name}/source`))?.fields);
  }
  const catalog: Catalog = {
    ...(await registeredPacks(api, packNames)),
    flow: (name) => flows.get(name) ?? readLocalFlow(stored.get(name)?.source ?? '').flow,
  };

  const files: PlannedFlow[] = [];
  let isSound = true;
  for (const file of sound) {
    const { source: before, file: followedFile } = stored.get(file.flow.name) ?? {};
    const isSame = before !== undefined && withPlainLineEnds(before) === withPlainLineEnds(file.source);
    const refusal = isSame ? undefined : await refusalOf(api, file);
    const diagnostics = refusal ?? readLocalFlow(file.source, catalog).diagnostics;
    files.push({
      ...file,
      diagnostics,
      before,
      followedFile,
      change: isSame ? 'none' : before === undefined ? 'create' : 'update',
    });
    isSound &&= !refusal;
  }
  return { files, plan: isSound ? childrenFirst(files) : undefined };
}

function refuseNamesakes(files: { path: string; flow: Flow }[]): void {
  const seen = new Map<string, string>();
  for (const { path, flow } of files) {
    const other = seen.get(flow.name);
    if (other)
      throw new CliError(`${other} and ${path} both hold the flow ${quoted(flow.name)}. Rename one of them.`);
    seen.set(flow.name, path);
  }
}

async function registeredPacks(api: ApiClient, names: Set<string>): Promise<Omit<Catalog, 'flow'>> {
  const packs: Pack[] = [];
  const all = new Set<string>();
  try {
    for (const { id, name } of await api.list<Pack>('packs')) {
      all.add(name);
      const found = names.has(name) ? await api.find<Pack>(route`/v1/packs/${id}`) : undefined;
      if (found) packs.push(found.fields);
    }
  } catch (error) {
    // Packs lead only to warnings, and a policy may let this token touch flows alone.
    if (!(error instanceof Refused)) throw error;
  }
  return {
    packNames: () => all,
    packs: (name) =>
      packs
        .filter((pack) => pack.name === name)
        .map(({ commands = [], events = [] }) => ({ commands, events })),
  };
}

/** The server has the last word: it has its own limits, and may be of another version. */
async function refusalOf(api: ApiClient, { source }: FlowFile): Promise<Diagnostic[] | undefined> {
  try {
    await api.send('POST', '/v1/flows?dryRun=true', flowUpload(source));
    return undefined;
  } catch (error) {
    if (!(error instanceof Refused && [400, 413].includes(error.status))) throw error;
    return (
      error.problem.diagnostics ?? [
        { severity: 'error', line: 1, column: 1, path: '', message: error.message },
      ]
    );
  }
}
