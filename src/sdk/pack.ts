import { randomUUID } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import { escapeControls } from '../logging/escape';
import { Client } from './client';
import { CommandLoop } from './command-loop';
import { withDeadline } from './deadline';
import { writeJson } from './json';
import { type Log, Retrier } from './retry';
import { isStandardSchema } from './schema';
import type { Command, Pack, PackOptions, SendOptions, SentEvent } from './types';

/** For the FATAL results of the handlers that a stop gave up on. */
const LAST_RESULTS_MS = 2000;
/** The server shows a pack as live for ten minutes after it was last heard. */
const HEARTBEAT_MS = 5 * 60_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** Declares a pack. Nothing is sent until `start`, `run` or `send`. */
export function createPack<Schemas>(options: PackOptions<Schemas>): Pack {
  const pack = new RunningPack(options);
  return {
    start: () => pack.start(),
    send: (...event) => pack.send(...event),
    stop: () => pack.stop(),
    run: () => pack.run(),
  };
}

class RunningPack implements Pack {
  private readonly commands: Map<string, Command>;
  private readonly client: Client;
  private readonly retrier: Retrier;
  private readonly log: Log;
  private readonly stopping = new AbortController();
  private readonly overdue = new AbortController();
  private readonly closed = new AbortController();
  private readonly sending = new Set<Promise<SentEvent>>();
  private started?: Promise<void>;
  private stopped?: Promise<void>;
  private loop?: Promise<void>;

  constructor(private readonly options: PackOptions) {
    checkOptions(options);
    const { name, logger = console } = options;
    const line = (message: string): string => escapeControls(`${name}: ${message}`);
    this.log = {
      info: (message) => logger.info(line(message)),
      warn: (message) => logger.warn(line(message)),
    };
    this.commands = new Map(Object.entries(options.commands ?? {}));
    this.client = new Client(registrationOf(options), options);
    this.retrier = new Retrier(this.client.url, this.log);
    setMaxListeners(0, this.overdue.signal, this.closed.signal);
  }

  start(): Promise<void> {
    return (this.started ??= this.registerAndTake());
  }

  async send(event: string, payload?: unknown, options: SendOptions = {}): Promise<SentEvent> {
    const { idempotencyKey = randomUUID(), createdAt } = options;
    if (!/^[!-~]([ -~]{0,1022}[!-~])?$/.test(idempotencyKey)) {
      throw new TypeError(
        'An idempotencyKey must be 1 to 1024 printable ASCII characters. Encode or hash it.',
      );
    }
    const body = writeJson({ event, payload, createdAt });
    const sent = withDeadline([this.closed.signal, options.signal], undefined, (signal) =>
      this.retrier.run(signal, () => this.client.sendEvent(body, idempotencyKey, signal)),
    );
    this.sending.add(sent);
    return sent.finally(() => this.sending.delete(sent));
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.drain());
  }

  async run(): Promise<void> {
    const { signal } = this.stopping;
    const stop = (): void => void this.stop();
    for (const name of STOP_SIGNALS) process.on(name, stop);
    // A pack without commands has no open request to keep the process alive.
    const keepAlive = setInterval(() => undefined, 2 ** 30);
    try {
      await this.start();
      this.log.info(`Registered with ${this.client.url}.`);
      if (!signal.aborted) await once(signal, 'abort');
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      await this.stop();
      clearInterval(keepAlive);
      for (const name of STOP_SIGNALS) process.off(name, stop);
    }
  }

  private async registerAndTake(): Promise<void> {
    const { client, retrier, log, commands } = this;
    const stopping = this.stopping.signal;
    await retrier.run(stopping, () => client.register(stopping));
    if (commands.size === 0) {
      this.registerNowAndThen();
      return;
    }
    const { concurrency = 10 } = this.options;
    const signals = { stopping, overdue: this.overdue.signal, closed: this.closed.signal };
    this.loop = new CommandLoop({ client, retrier, log, commands, concurrency, ...signals }).run();
  }

  /** Without takes, a pack whose events are rare would look dead. */
  private registerNowAndThen(): void {
    const { signal } = this.stopping;
    const beat = setInterval(
      () => void this.client.register(signal).catch(() => undefined),
      HEARTBEAT_MS,
    ).unref();
    signal.addEventListener('abort', () => clearInterval(beat));
  }

  private async drain(): Promise<void> {
    const { stopTimeoutMs = 10_000 } = this.options;
    const stopped = new Error('The pack has stopped.');
    const timers = [
      setTimeout(
        () => this.overdue.abort(new Error('The pack stopped before the command had finished.')),
        stopTimeoutMs,
      ),
      setTimeout(() => this.closed.abort(stopped), stopTimeoutMs + LAST_RESULTS_MS),
    ];
    this.stopping.abort(stopped);
    await this.loop;
    while (this.sending.size > 0) await Promise.allSettled(this.sending);
    this.closed.abort(stopped);
    timers.forEach(clearTimeout);
  }
}

function registrationOf({ name, labels, events = [], commands = {} }: PackOptions): string {
  const declared = Object.entries(commands).map(([command, { events }]) => ({ name: command, events }));
  const names = new Set([...events, ...declared.flatMap((command) => command.events)]);
  return JSON.stringify({
    name,
    labels,
    commands: declared,
    events: [...names].map((event) => ({ name: event })),
  });
}

/** For callers in JavaScript, whom no compiler warns. */
function checkOptions({ name, concurrency = 1, commands = {} }: PackOptions): void {
  if (!name) throw new TypeError('A pack needs a name.');
  if (!Number.isInteger(concurrency) || concurrency < 1) {
    throw new TypeError("A pack's concurrency must be a whole number of at least 1.");
  }
  for (const [command, declared] of Object.entries<Partial<Command>>(commands)) {
    if (typeof declared.handle !== 'function' || !Array.isArray(declared.events)) {
      throw new TypeError(
        `The command ${command} must be an object with a list of events and a handle function.`,
      );
    }
    if (declared.input !== undefined && !isStandardSchema(declared.input)) {
      throw new TypeError(`The input of ${command} must be a Standard Schema, such as one from zod.`);
    }
  }
}
