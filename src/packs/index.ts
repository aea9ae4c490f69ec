import type { PackName } from '../settings';
import type { BuiltInPack, PackContext } from './built-in-pack';

export type { BuiltInPack, PackContext };

/** A pack's code is loaded only when it is switched on. */
const MODULES: Record<PackName, () => Promise<{ create(context: PackContext): BuiltInPack }>> = {
  Console: () => import('./console.js'),
};

/** Throws a StartupError if the pack lacks a setting. */
export async function loadPack(name: PackName, context: PackContext): Promise<BuiltInPack> {
  const connection = { logger: context.logger, ...context.connection };
  return (await MODULES[name]()).create({ ...context, connection });
}
