import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Flow } from '../../engine/flow';
import type { Catalog } from '../../language';
import { describeError, type Logger } from '../../logging';
import type { Core } from '../../server/core';
import type { Lifetime } from '../../server/lifetime';
import { type JsonValue, stringifyJson } from '../../template';
import { CliError } from '../cli-error';
import { readBytes, withFile } from './files';
import { findFiles } from './find-files';
import { type FlowFile, readFlowFiles } from './flow-files';
import type { FlowLimits } from './flow-limits';
import { childrenFirst } from './flow-order';
import { stampOf } from './folder-stamp';
import { oneLine } from './read-value';

type SoundFile = FlowFile & { flow: Flow; document: JsonValue };

const LEVELS = { error: 'error', warning: 'warn', hint: 'info' } as const;
const LOOK_EVERY_MS = 250;
/** A large folder is looked at less often, so that looking takes at most this share of the time. */
const LOOKING_SHARE = 0.05;

export function checkFolder(folder: string): void {
  if (!withFile('read', folder, () => statSync(folder)).isDirectory()) {
    throw new CliError(`--flows takes a folder, and ${folder} is a file.`);
  }
}

/** Loads the folder's flows, and from then on follows its changes in the background. */
export async function followFolder(path: string, lifetime: Lifetime, core: Core): Promise<void> {
  const { settings, logger, onStop } = lifetime;
  const folder = new FlowFolder(path, settings, core, logger);
  const first = await stampOf(path);
  await folder.load();
  await folder.reportOthers();

  const stopping = new AbortController();
  const following = follow(folder, first, logger, stopping.signal);
  onStop(() => (stopping.abort(), following));
}

async function follow(folder: FlowFolder, first: string, logger: Logger, signal: AbortSignal): Promise<void> {
  let [loaded, previous, reported, pause] = [first, first, '', LOOK_EVERY_MS];
  while (await sleep(pause, true, { signal }).catch(() => false)) {
    const began = performance.now();
    const stamp = await stampOf(folder.path);
    pause = Math.max(LOOK_EVERY_MS, (performance.now() - began) / LOOKING_SHARE);
    // Only a folder at rest is read: an editor or git may be half way through its writing.
    const isAtRest = stamp === previous;
    previous = stamp;
    if (stamp === loaded || !isAtRest) continue;
    try {
      await folder.load();
      [loaded, reported] = [stamp, ''];
    } catch (error) {
      const cause = describeError(error);
      if (cause !== reported) logger.error(`The flows stay as they are for now. ${cause}`);
      [loaded, reported] = ['\0', cause];
    }
  }
}

class FlowFolder {
  /** Each file as it was last read, sound or not. */
  private readonly contents = new Map<string, Buffer>();
  /** Each file's last good version. */
  private readonly sound = new Map<string, SoundFile>();
  /** By the flow's name, what the server was given. */
  private readonly loaded = new Map<string, SoundFile>();

  constructor(
    readonly path: string,
    private readonly limits: FlowLimits,
    private readonly core: Core,
    private readonly logger: Logger,
  ) {}

  /** After a failure, the next call does what is left. */
  async load(): Promise<void> {
    const changed = await this.readChanges();
    const wanted = new Map<string, SoundFile>();
    const holdsName = (file: SoundFile): number =>
      Number(this.loaded.get(file.flow.name)?.path === file.path);
    for (const file of [...this.sound.values()].sort((a, b) => holdsName(b) - holdsName(a))) {
      const holder = wanted.get(file.flow.name);
      if (!holder) wanted.set(file.flow.name, file);
      else if (changed.includes(file.path)) {
        this.logger.error(
          `${file.path} is not loaded: the flow in ${holder.path} has its name. Rename one of them.`,
        );
      }
    }
    for (const file of childrenFirst([...wanted.values()])) await this.put(file);
    for (const [name, file] of this.loaded) if (!wanted.has(name)) await this.delete(file);
  }

  async reportOthers(): Promise<void> {
    const names = (await this.core.store.flows.list()).map(({ flow }) => flow.name);
    const others = names.filter((name) => !this.loaded.has(name)).sort();
    if (others.length > 0)
      this.logger.info({ flows: others }, `These flows are live too, and not from ${this.path}`);
  }

  private async readChanges(): Promise<string[]> {
    const { flows, skipped } = findFiles([this.path]);
    // A flow's file that is damaged past recognition is broken, not gone.
    const isKnown = (path: string): boolean =>
      this.contents.has(path) && statSync(path, { throwIfNoEntry: false }) !== undefined;
    const paths = new Set([...flows, ...[...this.contents.keys()].filter(isKnown)]);
    const contents = new Map([...paths].map((path) => [path, readBytes(path)]));
    const changed = [...contents]
      .filter(([path, bytes]) => !this.contents.get(path)?.equals(bytes))
      .map(([path]) => path);
    const files = changed.length > 0 ? readFlowFiles(changed, this.limits, await this.catalog()) : [];
    if (this.contents.size === 0 && skipped.length > 0)
      this.logger.info({ files: skipped }, 'Skipped, with no flow in sight');

    this.contents.clear();
    for (const [path, bytes] of contents) this.contents.set(path, bytes);
    for (const path of this.sound.keys()) if (!paths.has(path)) this.sound.delete(path);
    for (const file of files) this.take(file);
    return changed;
  }

  private take(file: FlowFile): void {
    const { path, flow, document, diagnostics } = file;
    for (const diagnostic of diagnostics) {
      this.logger[LEVELS[diagnostic.severity]](oneLine(path, diagnostic));
    }
    if (flow && document !== undefined) this.sound.set(path, { ...file, flow, document });
    else this.logger.error(`${path} is not loaded. Any earlier version of its flow stays.`);
  }

  private async catalog(): Promise<Catalog> {
    const { store } = this.core;
    const packs = await store.packs.list();
    const flows = new Map((await store.flows.list()).map(({ flow }) => [flow.name, flow]));
    return {
      flow: (name) => flows.get(name),
      packs: (name) => packs.filter((pack) => pack.name === name),
      packNames: () => packs.map(({ name }) => name),
    };
  }

  private async put(file: SoundFile): Promise<void> {
    const { path, flow, document, source } = file;
    if (this.loaded.get(flow.name) === file) return;
    const stored = await this.core.store.flows.get(flow.name);
    if (stored?.source !== source || stored.file !== path) {
      await this.core.service.putFlow({
        flow,
        document: stringifyJson(document),
        source,
        author: '--flows',
        file: path,
      });
    }
    this.loaded.set(flow.name, file);
    this.logger.info({ flow: flow.name, file: path }, 'Loaded a flow');
  }

  /** A version that somebody has uploaded since is not the folder's to delete. */
  private async delete({ path, flow, source }: SoundFile): Promise<void> {
    const { flows } = this.core.store;
    if ((await flows.get(flow.name))?.source === source) {
      await flows.delete(flow.name);
      this.logger.info({ flow: flow.name, file: path }, 'Deleted a flow that is no longer in its file');
    }
    this.loaded.delete(flow.name);
  }
}
