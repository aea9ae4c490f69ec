import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { unlessAborted, withDeadline } from '../../sdk/deadline';
import type { Commands, Connector, Link, SourceEvent } from '../connector';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
const SECRET_CHECK_MS = 1000;
/** How long a connector may take to let go of its connection. */
const HANG_UP_MS = 3000;
const RENEWAL = new Error('A secret has changed.');

interface Supervised {
  create(): Promise<Connector>;
  /** Whether the connector was made from a secret that has changed since. */
  isOutdated(): boolean;
  /** Called for each new connector, and whenever one gives new commands. */
  declare(commands: Commands, events: string[]): void;
  send(events: SourceEvent[], signal: AbortSignal): Promise<void>;
  up(): void;
  down(cause: unknown): void;
}

/** Keeps one connector made and connected, from `start` to `stop`. */
export class Supervisor {
  private readonly stopping = new AbortController();
  private attempt = new AbortController();
  private connector: Connector | undefined;
  private commands: Commands = {};
  private readonly calls = new Set<Promise<unknown>>();
  private readonly closing = new Set<Promise<unknown>>();
  private running: Promise<void> | undefined;
  private isUp = false;
  /** Resolves once the first attempt is up or down. */
  private readonly outcome = deferred();
  /** Resolves once the newest connector has its commands, or is down. */
  private ready = deferred();

  constructor(private readonly pack: Supervised) {}

  /** Resolves once the first attempt is up or down. */
  start(): Promise<void> {
    this.running = this.run();
    return this.outcome.promise;
  }

  /** Ends the connection, so that no more events come. */
  async disconnect(): Promise<void> {
    this.stopping.abort();
    this.attempt.abort(new Error('The pack has stopped.'));
    await this.running;
  }

  async close(): Promise<void> {
    this.retire();
    await unlessAborted(AbortSignal.timeout(HANG_UP_MS), Promise.all(this.closing)).catch(() => undefined);
  }

  reconnect(cause: unknown): void {
    if (!this.isUp || this.attempt.signal.aborted) return;
    this.fail(cause);
    this.attempt.abort(cause);
  }

  /** Runs `call` on the commands of a connector that has the current secrets, and keeps that open until it ends. */
  async withCommands<Result>(call: (commands: Commands) => Promise<Result>): Promise<Result> {
    this.renewIfOutdated();
    await withDeadline([], LONGEST_PAUSE_MS, (signal) => unlessAborted(signal, this.ready.promise)).catch(
      () => undefined,
    );
    const work = call(this.commands);
    this.calls.add(work);
    return work.finally(() => this.calls.delete(work));
  }

  private async run(): Promise<void> {
    const { signal: stopping } = this.stopping;
    const watch = setInterval(() => this.renewIfOutdated(), SECRET_CHECK_MS).unref();
    for (let pause = FIRST_PAUSE_MS; !stopping.aborted; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      const attempt = this.renewAttempt();
      const began = performance.now();
      await this.connect(attempt.signal).catch((error: unknown) => {
        if (!attempt.signal.aborted) this.fail(error);
      });
      const isRenewal = attempt.signal.reason === RENEWAL;
      attempt.abort(new Error('The connection has ended.'));
      if (isRenewal || performance.now() - began > LONGEST_PAUSE_MS) pause = FIRST_PAUSE_MS;
      if (isRenewal || this.stopping.signal.aborted) continue;
      await sleep(pause, undefined, { signal: this.renewAttempt().signal }).catch(() => undefined);
    }
    clearInterval(watch);
  }

  private renewAttempt(): AbortController {
    this.attempt = new AbortController();
    setMaxListeners(0, this.attempt.signal);
    return this.attempt;
  }

  /** Lasts until the connection fails or `signal` aborts. */
  private async connect(signal: AbortSignal): Promise<void> {
    const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
    if (this.pack.isOutdated()) this.retire();
    const connector = this.connector ?? (await this.create());
    const up = (commands?: Commands): void => {
      if (signal.aborted) return;
      if (commands) this.declare(commands, connector);
      this.isUp = true;
      this.pack.up();
      this.ready.resolve();
      this.outcome.resolve();
    };
    signal.throwIfAborted();
    const sendAll: Link['sendAll'] = (events) => this.pack.send(events, signal);
    const send: Link['send'] = (event, payload, id) => sendAll([{ event, payload, id }]);
    const connected = connector.connect?.({ signal, up, send, sendAll });
    await Promise.race([connected, aborted.then(() => sleep(HANG_UP_MS, undefined, { ref: false }))]);
    up();
    await aborted;
  }

  private async create(): Promise<Connector> {
    const connector = await this.pack.create();
    this.connector = connector;
    // One that learns its commands on connecting keeps the last ones registered until then.
    if (connector.commands || connector.events) this.declare(connector.commands ?? {}, connector);
    return connector;
  }

  private declare(commands: Commands, { events = [] }: Connector): void {
    this.commands = commands;
    this.pack.declare(commands, events);
    if (Object.keys(commands).length > 0) this.ready.resolve();
  }

  private fail(cause: unknown): void {
    this.isUp = false;
    this.pack.down(cause);
    this.ready.resolve();
    this.outcome.resolve();
  }

  private renewIfOutdated(): void {
    if (this.attempt.signal.aborted || !this.pack.isOutdated()) return;
    const earlier = this.ready;
    this.ready = deferred();
    void this.ready.promise.then(earlier.resolve);
    this.attempt.abort(RENEWAL);
  }

  /** Closes the connector once the commands under way have ended. */
  private retire(): void {
    const { connector } = this;
    this.connector = undefined;
    this.commands = {};
    const closed: Promise<unknown> = Promise.allSettled(this.calls)
      .then(() => connector?.close?.())
      .catch(() => undefined)
      .finally(() => this.closing.delete(closed));
    this.closing.add(closed);
  }
}

function deferred(): { promise: Promise<void>; resolve: () => void } {
  let resolve = (): void => undefined;
  const promise = new Promise<void>((settle) => (resolve = settle));
  return { promise, resolve };
}
