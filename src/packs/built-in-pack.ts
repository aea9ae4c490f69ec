import type { Logger } from '../logging';
import type { PackOptions } from '../sdk';
import type { Settings } from '../settings';

export interface PackContext {
  settings: Settings;
  logger: Logger;
  /** How to reach the server. Spread it into the options of `createPack`. */
  connection: Pick<PackOptions, 'url' | 'token' | 'ca' | 'fetch' | 'labels' | 'logger' | 'stopTimeoutMs'>;
}

export interface BuiltInPack {
  /** Resolves once the pack is registered. */
  start(): Promise<void>;
  stop(): Promise<void>;
}
