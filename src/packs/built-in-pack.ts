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
  /** Webhook's alone. Whoever runs the pack serves them at /v1/hooks/:name. */
  hooks?: Hooks;
}

export interface Hooks {
  /** The methods besides POST that some hook takes. */
  readonly methods: string[];
  /** Whether `receive` guards the request itself, as it does for a hook with a secret. */
  needsNoToken(name: string, method: string): boolean;
  /** Resolves once the event is stored, or a flow has replied to it. Rejects with a HookRefusal. */
  receive(delivery: Delivery): Promise<HookAnswer>;
  /** Logs a refusal, whoever made it. Gives a name for the hook in metrics, from a bounded set. */
  refused(name: string, problem: { status: number; code: string; detail: string }): string;
  /** Stops waiting for replies. */
  release(): void;
}

export interface Delivery {
  name: string;
  method: string;
  /** The path and query, as in the request's first line. */
  url: string;
  /** The address under which senders reach the server, if it is set. */
  publicUrl?: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
  /** Aborted when the sender hangs up. */
  signal: AbortSignal;
}

export interface HookAnswer {
  status: number;
  headers?: Record<string, string>;
  body?: string;
}

/** A delivery that gets an error answer. `code` is for programs and never changes. */
export class HookRefusal extends Error {
  override readonly name = 'HookRefusal';

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}
