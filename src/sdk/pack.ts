import { randomUUID } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { escapeControls } from '../logging/escape';
import { Client } from './client';
import { CommandLoop } from './command-loop';
import { withDeadline } from './deadline';
import { Heartbeat } from './heartbeat';
import { writeJson } from './json';
import { Registration } from './registration';
import { type Log, Retrier } from './retry';
import { isStandardSchema } from './schema';
import type { Command, Pack, PackOptions, SendOptions, SentEvent } from './types';

/** For the FATAL results of the handlers that a stop gave up on. */
const LAST_RESULTS_MS = 2000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** Declares a pack. Nothing is sent until `start`, `run` or `send`. */
export function createPack<Schemas>(options: PackOptions<Schemas>): Pack {
  const pack = new RunningPack(options);
  return {
    start: () => pack.start(),
    send: (...event) => pack.send(...event),
    reportDown: (reason) => pack.reportDown(reason),
    reportUp: () => pack.reportUp(),
    stop: () => pack.stop(),
    run: () => pack.run(),
  };
}

export class RunningPack implements Pack {
  private readonly registration: Registration;
  private readonly heartbeat: Heartbeat;
  private readonly client: Client;
  private readonly retrier: Retrier;
  private readonly log: Log;
  private readonly stopping = new AbortController();
  private readonly overdue = new AbortController();
  private readonly closed = new AbortController();
  private readonly sending = new Set<Promise<unknown>>();
  private isRegistered = false;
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
    this.registration = new Registration(options, this.log);
    this.client = new Client(this.registration, options);
    this.retrier = new Retrier(this.client.url, this.log);
    const { signal } = this.stopping;
    const register = (): Promise<unknown> => this.retrier.run(signal, () => this.client.register(signal));
    this.heartbeat = new Heartbeat(this.registration, register, signal);
    setMaxListeners(0, this.overdue.signal, this.closed.signal);
  }

  get isStopping(): boolean {
    return this.stopping.signal.aborted;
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
    return this.deliver(options.signal, (signal) => this.client.sendEvent(body, idempotencyKey, signal));
  }

  /** Up to 100 events in one request. They are stored in order, all or none. */
  sendAll(
    events: { event: string; payload: unknown; idempotencyKey?: string }[],
    until: AbortSignal,
  ): Promise<void> {
    const keyed = events.map((event) => ({ ...event, idempotencyKey: event.idempotencyKey ?? randomUUID() }));
    const body = writeJson({ events: keyed });
    return this.deliver(until, (signal) => this.client.sendEvents(body, signal));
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

  /** The JSON of a flow's reply to a hook. Rejects when `signal` aborts. */
  async awaitReply(to: string, after: string, signal: AbortSignal): Promise<string> {
    for (;;) {
      const reply = await this.retrier.run(signal, () => this.client.awaitReply(to, after, signal));
      if (reply !== '') return reply;
      // A gateway that is closing answers at once.
      await sleep(100, undefined, { signal });
    }
  }

  reportDown(reason: string): void {
    this.report(reason || 'It gave no reason.');
  }

  reportUp(): void {
    this.report(undefined);
  }

  /** For a pack that learns its commands from another system. */
  declare(commands: PackOptions['commands'], events: readonly string[]): void {
    if (this.registration.declare(commands, events)) this.heartbeat.changed();
    if (this.isRegistered) this.take();
  }

  private deliver<T>(
    until: AbortSignal | undefined,
    attempt: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const sent = withDeadline([this.closed.signal, until], undefined, (signal) =>
      this.retrier.run(signal, () => attempt(signal)),
    );
    this.sending.add(sent);
    return sent.finally(() => this.sending.delete(sent));
  }

  private report(down: string | undefined): void {
    if (down === this.registration.down) return;
    this.registration.down = down;
    this.heartbeat.changed();
  }

  private async registerAndTake(): Promise<void> {
    await this.heartbeat.start();
    this.isRegistered = true;
    this.take();
  }

  private take(): void {
    const { client, retrier, log } = this;
    const { commands } = this.registration;
    if (commands.size === 0) return;
    const { concurrency = 10 } = this.options;
    const signals = {
      stopping: this.stopping.signal,
      overdue: this.overdue.signal,
      closed: this.closed.signal,
    };
    this.loop ??= new CommandLoop({ client, retrier, log, commands, concurrency, ...signals }).run();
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
      throw new TypeError(
        `The input of ${command} must be a Standard Schema, such as one from zod. A JSON Schema goes in inputSchema.`,
      );
    }
  }
}
