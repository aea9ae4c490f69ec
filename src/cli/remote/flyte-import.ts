import { join } from 'node:path';
import type { FlowSummary, Item, Link, Pack, Uploaded } from '../../api/responses';
import type { Flow } from '../../engine/flow';
import { type Diagnostic, writeYaml } from '../../language';
import { stringifyJson } from '../../template/json';
import { CliError } from '../cli-error';
import { writeText } from '../files/files';
import { readLocalFlow } from '../files/flow-limits';
import { type ApiClient, jsonUpload, Refused, route, Unreachable, withQuery } from './api-client';
import { localTime, quoted } from '../views/output';
import { flowUpload, sourceOnServer } from './plan';

export interface ImportOptions {
  dryRun?: true;
  overwrite?: true;
  /** A folder for the flows' files. */
  save?: string;
}

export interface Imported {
  kind: 'pack' | 'item' | 'flow';
  name: string;
  /** `kept` means that another of that name was here, and still is. */
  outcome: 'copied' | 'unchanged' | 'kept' | 'failed';
  attention: string[];
}

type FlytePack = Omit<Pack, 'links'> & { links?: Link[] };

type Copy = (attention: string[]) => Promise<Imported['outcome']>;

/** Flyte is only ever read. */
type Source = Pick<ApiClient, 'list' | 'get'> & { read(path: string): Promise<Buffer> };

const OVERWRITE = 'A different one of this name is here already. --overwrite replaces it.';

export class FlyteImport {
  private readonly flyte: Source;
  private readonly packNames = new Set<string>();

  constructor(
    flyte: ApiClient,
    private readonly here: ApiClient,
    private readonly options: ImportOptions,
  ) {
    this.flyte = {
      list: (name) => flyte.list(name),
      get: (path) => flyte.get(path),
      read: async (path) => (await flyte.send('GET', path)).bytes,
    };
  }

  /** Flows come last: one is live at once, and may read an item. */
  async *run(): AsyncGenerator<Imported> {
    // Flyte lacks this route, so with the two URLs swapped it ends here.
    await this.here.send('GET', '/v1/schemas/flow');
    const packs = await this.flyte.list<Pack>('packs');
    const items = await this.flyte.list<Item>('datastore');
    const flows = await this.flyte.list<FlowSummary>('flows');
    const packsHere = await this.here.list<Pack>('packs');
    const itemsHere = new Map((await this.here.list<Item>('datastore')).map((item) => [item.key, item]));
    for (const { name } of [...packs, ...packsHere]) this.packNames.add(name);

    for (const pack of packs) {
      const isHere = packsHere.some(({ id }) => id === pack.id);
      // A pack that has registered here knows best what it can do.
      yield await attempt('pack', pack.id, (attention) =>
        isHere ? Promise.resolve('unchanged') : this.copyPack(pack, attention),
      );
    }
    for (const item of items) {
      yield await attempt('item', item.key, (attention) =>
        this.copyItem(item, itemsHere.get(item.key), attention),
      );
    }
    for (const { name } of flows)
      yield await attempt('flow', name, (attention) => this.copyFlow(name, attention));
  }

  private async copyPack(listed: Pack, attention: string[]): ReturnType<Copy> {
    const found = await this.flyte.get<FlytePack>(route`/v1/packs/${listed.id}`).catch((error: unknown) => {
      if (!isNotFound(error)) throw error;
      attention.push(
        'Flyte lists it but cannot show it, so its commands and events come when it next registers.',
      );
    });
    const { name, labels, commands, events, links = [] } = found?.fields ?? { ...listed, links: [] };
    if (listed.status !== 'live') {
      attention.push(`It was last seen on ${localTime(listed.lastSeen)}. Delete it if it is gone for good.`);
    }
    const definition = { name, labels, commands, events, links: ownLinks(links) };
    if (!this.options.dryRun)
      await this.here.send('POST', '/v1/packs', jsonUpload(JSON.stringify(definition)));
    return 'copied';
  }

  private async copyItem(
    { key, contentType, description }: Item,
    existing: Item | undefined,
    attention: string[],
  ): ReturnType<Copy> {
    const path = route`/v1/datastore/${key}`;
    const body = await this.flyte.read(path);
    if (existing) {
      const isSame =
        existing.contentType === contentType && (await this.here.send('GET', path)).bytes.equals(body);
      if (isSame) return 'unchanged';
      if (!this.options.overwrite) return kept(attention);
    }
    if (!this.options.dryRun)
      await this.here.send('PUT', withQuery(path, { description }), { body, type: contentType });
    return 'copied';
  }

  private async copyFlow(name: string, attention: string[]): ReturnType<Copy> {
    const { exact } = await this.flyte.get(route`/v1/flows/${name}`);
    exact.delete('links');
    const source = writeYaml(exact);
    const file = this.save(name, source, attention);
    const report = (diagnostics: Diagnostic[]): void => {
      for (const { path, line, message, fix = '' } of diagnostics) {
        attention.push(`${file ? `${file}:${line}` : path || 'The flow'}: ${message} ${fix}`.trimEnd());
      }
    };

    const before = await sourceOnServer(this.here, name);
    const { flow, document } = readLocalFlow(source);
    const isSame =
      before !== undefined &&
      document !== undefined &&
      stringifyJson(readLocalFlow(before).document ?? null) === stringifyJson(document);
    if (before !== undefined && !isSame && !this.options.overwrite) return kept(attention);
    try {
      const dryRun = String(this.options.dryRun ?? isSame);
      const answer = await this.here.json<Uploaded>(
        'POST',
        withQuery('/v1/flows', { dryRun }),
        flowUpload(source),
      );
      report(answer.fields.warnings);
    } catch (error) {
      if (!(error instanceof Refused && error.problem.diagnostics)) throw error;
      report(error.problem.diagnostics.filter(({ severity }) => severity === 'error'));
      return 'failed';
    }
    for (const pack of packsOf(flow)) {
      if (!this.packNames.has(pack))
        attention.push(`It uses the pack ${quoted(pack)}, which neither server knows.`);
    }
    return isSame ? 'unchanged' : 'copied';
  }

  /** Gives the file's path, if one was written. */
  private save(name: string, source: string, attention: string[]): string | undefined {
    if (this.options.save === undefined) return undefined;
    // Nothing in the name may lead out of the folder, hide the file, or make it look like a test.
    const stem = name.replace(
      /[^\p{L}\p{N}_-]/gu,
      (character) => `%${Buffer.from(character).toString('hex')}`,
    );
    const file = join(this.options.save, `${stem}.yaml`);
    try {
      writeText(file, source, { overwrite: false });
      return file;
    } catch (error) {
      if (!(error instanceof CliError)) throw error;
      attention.push(error.message);
      return undefined;
    }
  }
}

/** One thing that fails does not stop the others. A server that is gone or wants a token does. */
async function attempt(kind: Imported['kind'], name: string, copy: Copy): Promise<Imported> {
  const attention: string[] = [];
  try {
    return { kind, name, outcome: await copy(attention), attention };
  } catch (error) {
    const stopsAll = error instanceof Unreachable || (error instanceof Refused && error.status === 401);
    if (stopsAll || !(error instanceof CliError)) throw error;
    const cause = isNotFound(error)
      ? 'Flyte lists it but cannot show it, as happens to a name with a slash. Copy it by hand.'
      : error.message;
    return { kind, name, outcome: 'failed', attention: [...attention, cause] };
  }
}

function kept(attention: string[]): 'kept' {
  attention.push(OVERWRITE);
  return 'kept';
}

const isNotFound = (error: unknown): boolean => error instanceof Refused && error.status === 404;

/** A pack's own links come before those that the server adds. */
function ownLinks(links: Link[]): Link[] {
  const firstAdded = links.findIndex(({ rel }) => rel === 'self');
  return firstAdded < 0 ? links : links.slice(0, firstAdded);
}

function packsOf(flow: Flow | undefined): Set<string> {
  const steps = flow?.kind === 'steps' ? flow.steps : [];
  return new Set(
    steps.flatMap(({ event, command }) => [event.packName, ...(command ? [command.packName] : [])]),
  );
}
