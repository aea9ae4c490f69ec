import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../logging';
import { type Settings, StartupError } from '../settings';
import type { TemporalCli } from './binary/find';
import { DevServer, type DevServerOptions } from './dev-server';
import { LOOPBACK, probePort } from './ports';
import type { TemporalFiles } from './temporal-files';

const FIRST_RESTART_DELAY_MS = 250;
const LONGEST_RESTART_DELAY_MS = 10_000;
const ATTEMPTS_AT_FIRST_START = 3;

interface EmbeddedOptions {
  cli: TemporalCli;
  files: TemporalFiles;
  settings: Pick<Settings, 'temporalPort' | 'temporalUiPort' | 'temporalNamespace'>;
  logger: Logger;
  /** Once this is aborted, a Temporal that ends is left alone. */
  stopping?: AbortSignal;
}

/** The Temporal server that runs as our child, started again whenever it dies. */
export class EmbeddedTemporal {
  private readonly stopped = new AbortController();
  private readonly stopping: AbortSignal;
  private readonly killAtExit = (): void => this.server.kill();
  private server: DevServer;

  /** Returns as soon as the process exists, so that the caller can work while it boots. Then call `ready()`. */
  static async launch(options: EmbeddedOptions): Promise<EmbeddedTemporal> {
    options.files.claimForVersion(options.cli.version);
    return new EmbeddedTemporal(options, await chooseServerOptions(options));
  }

  private constructor(
    private readonly options: EmbeddedOptions,
    private serverOptions: DevServerOptions,
  ) {
    this.stopping = AbortSignal.any([this.stopped.signal, ...(options.stopping ? [options.stopping] : [])]);
    this.server = this.spawn();
    process.on('exit', this.killAtExit);
  }

  get address(): string {
    return `${LOOPBACK}:${this.serverOptions.port}`;
  }

  get uiUrl(): string {
    return `http://${LOOPBACK}:${this.serverOptions.uiPort}`;
  }

  /** Settles when the present process ends. */
  get ended(): Promise<unknown> {
    return this.server.ended;
  }

  /** Waits until it serves. From then on its addresses are final, and it is kept running. */
  async ready(): Promise<void> {
    for (let attempt = 1; !(await this.server.started); attempt++) {
      const reason = await this.server.ended;
      // It picks several free ports for itself, and another process can take one before it listens.
      // Now and then it also panics while it boots. So no reason is taken as final at once.
      if (attempt === ATTEMPTS_AT_FIRST_START) {
        throw new StartupError(
          `The embedded Temporal did not start on ${this.options.files.database}: ${reason}`,
        );
      }
      this.serverOptions = await chooseServerOptions(this.options);
      this.stopping.throwIfAborted();
      this.server = this.spawn();
    }
    void this.keepRunning();
  }

  async stop(): Promise<void> {
    this.stopped.abort();
    await this.server.stop();
    this.options.files.recordProcess(undefined);
    process.off('exit', this.killAtExit);
  }

  private spawn(): DevServer {
    const server = new DevServer(this.serverOptions, this.options.logger);
    try {
      this.options.files.recordProcess(server.pid);
    } catch (err) {
      this.options.logger.warn({ err }, 'Could not record the process id of the embedded Temporal');
    }
    return server;
  }

  private async keepRunning(): Promise<void> {
    const signal = this.stopping;
    let delay = FIRST_RESTART_DELAY_MS;
    for (;;) {
      const began = Date.now();
      const reason = await this.server.ended;
      if (Date.now() - began > LONGEST_RESTART_DELAY_MS) delay = FIRST_RESTART_DELAY_MS;
      // Ctrl-C reaches the child as well, so wait before calling this a death.
      await sleep(delay, undefined, { signal }).catch(() => undefined);
      if (signal.aborted) return;
      this.options.logger.warn({ reason }, 'The embedded Temporal stopped. Starting it again');
      this.server = this.spawn();
      delay = Math.min(delay * 2, LONGEST_RESTART_DELAY_MS);
    }
  }
}

async function chooseServerOptions({ cli, files, settings }: EmbeddedOptions): Promise<DevServerOptions> {
  return {
    cliPath: cli.path,
    databaseFile: files.database,
    namespace: settings.temporalNamespace,
    port: settings.temporalPort || (await probePort(0)),
    uiPort: settings.temporalUiPort || (await probePort(0)),
  };
}
