import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from '../logging';
import type { PackOptions } from '../sdk';
import type { Settings } from '../settings';
import type { PacksFile } from './file/packs-file';

export interface PackContext {
  settings: Settings;
  logger: Logger;
  file?: PacksFile;
  /** Takes secrets out of text that is to be printed. Only a pack inside the server can know them. */
  redact?: (text: string) => string;
  /** How to reach the server. Spread it into the options of `createPack`. */
  connection: Pick<PackOptions, 'url' | 'token' | 'ca' | 'fetch' | 'labels' | 'logger' | 'stopTimeoutMs'>;
}

export interface BuiltInPack {
  /** Resolves once the pack is registered. */
  start(): Promise<void>;
  stop(): Promise<void>;
  /** Webhook's alone. Whoever runs the pack serves them at POST /v1/hooks/:name. */
  hooks?: Hooks;
}

export interface Hooks {
  /** Whether the hook has a secret. Then `receive` demands a signature, and the caller needs no other token. */
  isSigned(name: string): boolean;
  /** Resolves once the event is stored. Rejects with a HookRefusal. */
  receive(delivery: Delivery): Promise<{ id?: string }>;
}

export interface Delivery {
  name: string;
  /** The path and query, as in the request's first line. */
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** A delivery that gets an error answer. `code` is for programs and never changes. */
export class HookRefusal extends Error {
  override readonly name = 'HookRefusal';

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
