import type { z } from 'zod';
import type { CommandResult } from '../sdk';
import type { JsonSchema } from '../sdk/json-schema';
import type { JsonValue } from '../template/json';

/**
 * What a type of the packs file implements. Each type is a folder with two entry points, which `file/pack-types.ts`
 * lists: `config.ts` exports the zod schema `config` and imports no library, and `index.ts` exports `create`.
 *
 * `create` gets a checked configuration with its secrets filled in, and is called again when a secret changes. If it
 * throws, the pack is down, and it is tried again after a pause.
 */
export type CreateConnector<Config> = (
  config: Config,
  context: ConnectorContext,
) => Connector | Promise<Connector>;

export interface Connector {
  /** Leave them out if only the other system knows them, and give them to `Link.up`. */
  commands?: Commands;
  /** The events that `connect` sends. */
  events?: string[];
  /**
   * Reaches the other system. A source calls `link.up()`, and then stays pending until `link.signal` aborts. One that
   * resolves sooner was only a check, and the pack is up. When it rejects, the pack is down with the error's message,
   * which should give the cause and the fix, and it is called again after a pause. Commands are taken all the same.
   */
  connect?(link: Link): Promise<void>;
  /** Called once, after `connect` and the commands have ended. */
  close?(): Promise<void> | void;
}

export interface ConnectorContext {
  /** The pack's key in the packs file. */
  name: string;
  /** Each line gets the pack's name, and has its secrets masked. */
  log: { info(message: string): void; warn(message: string): void };
  /** A path of the configuration, which is relative to the packs file. */
  resolvePath(path: string): string;
  /** The pack's `timeout`, which the runner enforces on each command. */
  timeoutMs: number;
  /** The pack's `maxOutput`, which the runner enforces on each result. Stop reading there, with `outputTooLarge`. */
  maxOutputBytes: number;
  /** For a command that finds the other system gone: the pack is down, and `connect` is called again. */
  reconnect(cause: unknown): void;
}

/** One attempt of `connect`. */
export interface Link {
  /** Aborted when the attempt is over: the pack stops, a secret has changed, or `connect` has rejected. */
  signal: AbortSignal;
  /** Says that the pack works. Call it again whenever the commands change. */
  up(commands?: Commands): void;
  /**
   * Resolves once the gateway has the event, so acknowledge the message only then. It waits through an outage and a
   * full backlog, and rejects when `signal` aborts. `id` is the source's own, and makes a repeat count once. An event
   * that the gateway refuses as too large is replaced by a `FATAL` event, so that it cannot block the stream.
   */
  send(event: string, payload: unknown, id?: string[]): Promise<void>;
  /** `send` for any number of events, in their order and in few requests. */
  sendAll(events: SourceEvent[]): Promise<void>;
}

export interface SourceEvent {
  event: string;
  payload: unknown;
  id?: string[];
}

export type Commands = Record<string, ConnectorCommand>;

export interface ConnectorCommand<Input = unknown> {
  /** Registered as JSON Schema. Text is converted to the declared types, and input that does not fit is `FATAL`. */
  input: z.ZodType<Input> | JsonSchema;
  /** The names of its results, apart from `FATAL`. */
  events: string[];
  /** An error becomes `FATAL {error}`, with a CommandFailure's details beside it. A payload may hold `RawJson`. */
  handle(input: Input, call: Call): Promise<CommandResult>;
}

export interface Call {
  /** The converted input, with its key order and every digit. */
  exact: Map<string, JsonValue>;
  /** Aborted at the time-out, and when the pack stops. The handler then has a second to clean up and reject. */
  signal: AbortSignal;
}

/** Gives `handle` the type of a zod schema's output. */
export function command<Input>(definition: ConnectorCommand<Input>): ConnectorCommand {
  return definition;
}
