import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@temporalio/client';
import { NativeConnection, type NativeConnectionOptions, type Worker } from '@temporalio/worker';
import { describeError, type Logger } from '../logging';
import { nameSetting, type Settings, StartupError } from '../settings';
import { credentialsOf } from './connection-options';
import type { EmbeddedTemporal } from './embedded';
import { setRetention, setUpSearchAttributes } from './namespace';
import { PROBE_MS } from './probe';
import { hasStatus } from './statuses';
import { createWorker } from './worker';

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 3000;
const FIRST_ATTEMPT_WAIT_MS = 5000;
const WATCH_INTERVAL_MS = 10_000;
/** A worker cannot finish its stop without Temporal. Whatever it leaves undone is redone after the next start. */
const STOP_WAIT_MS = 5000;

interface LinkOptions {
  settings: Settings;
  logger: Logger;
  address: string;
  embedded: EmbeddedTemporal | undefined;
  activities: object;
  /** Starts whatever needs a client. It is stopped before that client's connection is closed. */
  whileConnected(temporal: { client: Client; searchAttributes: () => boolean }): { stop(): Promise<void> };
}

/** A connection to Temporal with a worker on it. It waits for a Temporal that is down, and replaces a failed worker. */
export class TemporalLink {
  private readonly stopping = new AbortController();
  private readonly stopRequested = once(this.stopping.signal, 'abort');
  private readonly connectionOptions: NativeConnectionOptions;
  private current?: { connection: NativeConnection; worker: Worker };
  private ended: Promise<void> = Promise.resolve();
  private outage = false;

  constructor(private readonly options: LinkOptions) {
    const { address, embedded, settings } = options;
    this.connectionOptions = embedded ? { address } : { address, ...credentialsOf(settings) };
  }

  /** Waits for the first attempt. A service that refuses it is a wrong setting, but one that is down is waited for. */
  async start(): Promise<void> {
    const firstAttempt = new Promise<unknown>((settle) => {
      this.ended = this.keepUp(settle);
    });
    const patience = this.options.embedded ? [] : [sleep(FIRST_ATTEMPT_WAIT_MS)];
    const refusal = this.explainRefusal(await Promise.race([firstAttempt, ...patience]));
    if (refusal) throw refusal;
  }

  /** Whether the worker polls and Temporal answers. */
  async isReady(): Promise<boolean> {
    if (this.current?.worker.getState() !== 'RUNNING') return false;
    const { connection } = this.current;
    const probe = connection.withDeadline(Date.now() + PROBE_MS, () =>
      connection.workflowService.getSystemInfo({}),
    );
    // The native client retries past the deadline.
    return Promise.race([probe.then(Boolean, () => false), sleep(PROBE_MS, false)]);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    if (!this.current) return;
    // Ctrl-C reaches the embedded Temporal as well, and then there is nobody to say goodbye to.
    await Promise.race([this.ended, this.options.embedded?.ended ?? this.ended, sleep(STOP_WAIT_MS)]);
  }

  private async keepUp(onAttempt: (failure?: unknown) => void): Promise<void> {
    const { signal } = this.stopping;
    for (let delay = FIRST_RETRY_MS; !signal.aborted; delay = Math.min(delay * 2, LONGEST_RETRY_MS)) {
      let failure: unknown;
      await this.connectAndWork(onAttempt).catch((error: unknown) => onAttempt((failure = error)));
      await sleep(delay, undefined, { signal }).then(
        () => this.noteOutage(this.explainRefusal(failure)?.message ?? describeError(failure)),
        () => undefined,
      );
    }
  }

  private async connectAndWork(onWorking: () => void): Promise<void> {
    const { settings, logger, embedded, activities } = this.options;
    const namespace = settings.temporalNamespace;
    const connection = await NativeConnection.connect(this.connectionOptions);
    const closing = new AbortController();
    try {
      if (embedded) await setRetention(connection, namespace, settings.temporalRetention);
      else await connection.workflowService.describeNamespace({ namespace });
      const searchAttributes = await setUpSearchAttributes(connection, namespace, logger, closing.signal);
      this.stopping.signal.throwIfAborted();

      const worker = await createWorker(connection, settings, activities);
      const working = worker.run();
      const user = this.options.whileConnected({
        client: new Client({ connection, namespace }),
        searchAttributes,
      });
      const watch = setInterval(() => void this.watch(), WATCH_INTERVAL_MS);
      this.current = { connection, worker };
      this.noteOutage(undefined);
      onWorking();
      await Promise.race([working, this.stopRequested]).finally(() => {
        clearInterval(watch);
        return user.stop();
      });
      if (worker.getState() === 'RUNNING') worker.shutdown();
      await working;
    } finally {
      this.current = undefined;
      closing.abort();
      // A worker that failed may never let go of it.
      await connection.close().catch(() => undefined);
    }
  }

  private async watch(): Promise<void> {
    const ready = await this.isReady();
    if (!this.stopping.signal.aborted) this.noteOutage(ready ? undefined : 'it does not answer');
  }

  /** Logs the beginning and the end of an outage, once each. */
  private noteOutage(reason: string | undefined): void {
    const { logger, address } = this.options;
    if (reason !== undefined && !this.outage) {
      logger.warn({ address, reason }, 'Waiting for Temporal. Events are kept, and will act when it is back');
    } else if (reason === undefined && this.outage) {
      logger.info({ address }, 'Temporal answers');
    }
    this.outage = reason !== undefined;
  }

  private explainRefusal(error: unknown): StartupError | undefined {
    const { address, settings } = this.options;
    if (hasStatus(error, 'NOT_FOUND')) {
      return new StartupError(
        `The Temporal at ${address} has no namespace "${settings.temporalNamespace}". Create it, or name another in ${nameSetting('temporalNamespace')}.`,
      );
    }
    if (hasStatus(error, 'PERMISSION_DENIED', 'UNAUTHENTICATED')) {
      return new StartupError(
        `The Temporal at ${address} refused us: ${describeError(error)}. Check ${nameSetting('temporalApiKey')} and ${nameSetting('temporalNamespace')}.`,
      );
    }
    return undefined;
  }
}
