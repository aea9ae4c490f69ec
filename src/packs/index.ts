import type { Logger } from '../logging';
import type { PackName, Settings } from '../settings';
import type { BuiltInPack, PackContext } from './built-in-pack';
import { findPacksFile } from './file/find-packs-file';
import type { PacksFile } from './file/packs-file';

export { HookRefusal, type Hooks, type PackContext } from './built-in-pack';

/** A pack's code is loaded only when it is switched on. */
const MODULES: Record<
  PackName,
  () => Promise<{ create(context: PackContext): BuiltInPack | Promise<BuiltInPack> }>
> = {
  Console: () => import('./console.js'),
  Ticker: () => import('./ticker.js'),
  Webhook: () => import('./webhook/index.js'),
  Http: () => import('./http/index.js'),
  Slack: () => import('./slack/index.js'),
};

/** Reads the packs file, if there is one. Throws a StartupError if it has errors. */
export async function loadPacksFile(settings: Settings, logger: Logger): Promise<PacksFile | undefined> {
  const path = findPacksFile(settings);
  return path === undefined
    ? undefined
    : (await import('./file/read-packs-file.js')).readPacksFile(path, logger);
}

/** The packs that run inside a server: those of the setting, and those that the packs file asks for. */
export function packsToServe({ settings, file }: PackContext): string[] {
  const configured = file?.packs.map(({ name }) => name) ?? [];
  return [...new Set([...settings.packs, ...(file?.hooks.size ? ['Webhook'] : []), ...configured])];
}

/** `name` is a built-in pack or one of the packs file. Throws a StartupError if a built-in pack lacks a setting. */
export async function loadPack(name: string, given: PackContext): Promise<BuiltInPack> {
  const context = { ...given, connection: { logger: given.logger, ...given.connection } };
  const entry = context.file?.packs.find((pack) => pack.name === name);
  if (entry) return new (await import('./configured/index.js')).ConfiguredPack(entry, context);
  return (await MODULES[name as PackName]()).create(context);
}
