import type { JsonSchema } from './json-schema';
import type { OutputOf } from './schema';

/** The part of `fetch` that a pack uses, so the global one fits. */
export type Fetch = (
  url: string,
  init: { method: string; headers: Record<string, string>; body?: string; signal: AbortSignal },
) => Promise<{ status: number; text(): Promise<string> }>;

/** The event that answers a command. One named `FATAL` fails the command. */
export interface CommandResult {
  event: string;
  payload?: unknown;
}

export interface CommandContext {
  /** The input as JSON text, with its keys in order and every digit. */
  inputJson: string;
  /** Aborted when the pack is stopping and can wait for this handler no longer. */
  signal: AbortSignal;
}

export interface Command<Schema = unknown> {
  /** A Standard Schema, such as zod's. Input that fails it gives `FATAL`, and the handler is not called. */
  input?: Schema;
  /**
   * The JSON Schema that is registered, for warnings and completion. Text is converted to the types that it declares,
   * but only `input` checks anything. @default what `input` gives, as zod's schemas do
   */
  inputSchema?: JsonSchema;
  /** The names of the results that it can give, apart from `FATAL`. */
  events: readonly string[];
  /** An error that it throws becomes the result `FATAL`, with the error's message as the payload. */
  handle(input: OutputOf<Schema>, context: CommandContext): CommandResult | Promise<CommandResult>;
}

export interface PackOptions<Schemas = Record<string, unknown>> {
  name: string;
  labels?: Record<string, string>;
  /** The events that the pack sends of its own accord. */
  events?: readonly string[];
  commands?: { [Name in keyof Schemas]: Command<Schemas[Name]> };
  /** The server. @default CATCHFLOW_URL, then FLYTE_API, then http://127.0.0.1:8080 */
  url?: string;
  /** A bearer token, or a function that is asked for one before each request. @default CATCHFLOW_API_TOKEN */
  token?: string | (() => string | Promise<string>);
  /** The CA certificates to trust instead of Node's, as PEM text. */
  ca?: string;
  /** Carries the requests instead of Node's HTTP client. `ca` does not apply to it. */
  fetch?: Fetch;
  /** How many handlers may run at once. @default 10 */
  concurrency?: number;
  /** How long `stop` waits for handlers and unsent events, in milliseconds. @default 10000 */
  stopTimeoutMs?: number;
  /** Hears of outages and failed commands. @default console */
  logger?: { info(message: string): void; warn(message: string): void };
}

export interface SendOptions {
  /** Events of one pack under one key count as one. Printable ASCII. @default a random key */
  idempotencyKey?: string;
  /** When it happened. @default when the server accepts it */
  createdAt?: Date;
  /** Ends the retries. The event may have been accepted all the same. */
  signal?: AbortSignal;
}

export interface SentEvent {
  /** The event's id in the server's log. Flyte gives none. */
  id?: string;
}

export interface Pack {
  /** Registers, waiting for the server if it is down, then takes commands until `stop`. */
  start(): Promise<void>;
  /** Resolves once the server has stored the event. Retries through an outage, and rejects on a refusal. */
  send(event: string, payload?: unknown, options?: SendOptions): Promise<SentEvent>;
  /** Has the server show the pack as down, with this reason, until `reportUp`. It still takes commands. */
  reportDown(reason: string): void;
  reportUp(): void;
  /** Takes no more commands, and waits for those under way and for unsent events. A pack stops for good. */
  stop(): Promise<void>;
  /** `start`, and then `stop` on SIGINT or SIGTERM. Resolves once the pack has stopped. */
  run(): Promise<void>;
}
