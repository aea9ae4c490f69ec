import type { PackName } from '../settings';
import type { BuiltInPack, PackContext } from './built-in-pack';

export { HookRefusal, type Hooks, type PackContext } from './built-in-pack';

/** A pack's code is loaded only when it is switched on. */
const MODULES: Record<PackName, () => Promise<{ create(context: PackContext): BuiltInPack }>> = {
  Console: () => import('./console.js'),
  Ticker: () => import('./ticker.js'),
  Webhook: () => import('./webhook/index.js'),
  Http: () => import('./http/index.js'),
  Slack: () => import('./slack/index.js'),
};

/** Throws a StartupError if the pack lacks a setting. */
export async function loadPack(name: PackName, context: PackContext): Promise<BuiltInPack> {
  const connection = { logger: context.logger, ...context.connection };
  return (await MODULES[name]()).create({ ...context, connection });
}
