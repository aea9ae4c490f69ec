import { resolve } from 'node:path';
import { type CommandContext, type CommandResult, type PackOptions } from '../../sdk';
import { unlessAborted } from '../../sdk/deadline';
import { RunningPack } from '../../sdk/pack';
import type { BuiltInPack, PackContext } from '../built-in-pack';
import { describeFailure, fatalResult } from '../command-failure';
import type { Commands, Connector, ConnectorContext } from '../connector';
import type { PackEntry } from '../file/packs-file';
import { inputSchemaOf } from '../check-input';
import { PackSecrets } from './pack-secrets';
import { runCommand } from './run-command';
import { sendEvents } from './send-events';
import { Supervisor } from './supervisor';

/** The start waits this long for a first attempt, so that flows uploaded next are checked against the commands. */
const START_WAIT_MS = 3000;

/** A pack of the packs file: its connector, on the SDK. Nothing that the connector does can stop the process. */
export class ConfiguredPack implements BuiltInPack {
  private readonly pack: RunningPack;
  private readonly secrets: PackSecrets;
  private readonly supervisor: Supervisor;
  private readonly context: ConnectorContext;
  private downReason: string | undefined;

  constructor(
    private readonly entry: PackEntry,
    { connection, settings, logger }: PackContext,
  ) {
    const { name, folder, timeoutMs, maxOutputBytes, concurrency } = entry;
    const labels = { ...entry.labels, ...connection.labels };
    const line = (message: string): string => this.secrets.maskText(`${name}: ${message}`);
    this.secrets = new PackSecrets(settings, (message) => logger.warn(`${name}: ${message}`));
    this.pack = new RunningPack({ ...connection, name, labels, concurrency });
    this.context = {
      name,
      timeoutMs,
      maxOutputBytes,
      log: { info: (message) => logger.info(line(message)), warn: (message) => logger.warn(line(message)) },
      resolvePath: (path) => resolve(folder, path),
      reconnect: (cause) => this.supervisor.reconnect(cause),
    };
    this.supervisor = new Supervisor({
      create: () => this.create(),
      isOutdated: () => this.secrets.haveChanged(),
      declare: (commands, events) => this.pack.declare(this.adapt(commands), events),
      send: (events, signal) =>
        sendEvents({ pack: this.pack, secrets: this.secrets, log: this.context.log }, events, signal),
      up: () => this.up(),
      down: (cause) => this.down(cause),
    });
  }

  async start(): Promise<void> {
    await unlessAborted(AbortSignal.timeout(START_WAIT_MS), this.supervisor.start()).catch(() =>
      this.pack.reportDown('It is still connecting.'),
    );
    await this.pack.start();
  }

  async stop(): Promise<void> {
    // Commands may need the connection, so they end first.
    await this.pack.stop();
    await this.supervisor.disconnect();
    await this.supervisor.close();
  }

  private async create(): Promise<Connector> {
    const config = this.entry.read((secret) => this.secrets.read(secret));
    const { create } = await this.entry.type.load();
    return create(config as never, this.context);
  }

  private adapt(commands: Commands): PackOptions['commands'] {
    return Object.fromEntries(
      Object.entries(commands).map(([name, command]) => [
        name,
        {
          events: command.events,
          inputSchema: inputSchemaOf(command.input),
          handle: (_input: unknown, call: CommandContext) => this.handle(name, call),
        },
      ]),
    );
  }

  private async handle(name: string, call: CommandContext): Promise<CommandResult> {
    const { event, payload } = await this.supervisor
      .withCommands(async (commands) => {
        const command = commands[name];
        if (!command) throw new Error(`The pack is down: ${this.downReason ?? 'It is still connecting.'}`);
        return runCommand(command, call, this.context);
      })
      .catch((error: unknown) => {
        this.context.log.warn(`${name} failed: ${describeFailure(error)}`);
        return fatalResult(error);
      });
    return { event, payload: this.secrets.maskPayload(payload) };
  }

  private up(): void {
    if (this.downReason !== undefined) this.context.log.info('It is up again.');
    this.downReason = undefined;
    this.pack.reportUp();
  }

  /** An outage is logged once, and again only if its cause changes. */
  private down(cause: unknown): void {
    if (this.pack.isStopping) return;
    const reason = this.secrets.maskText(describeFailure(cause));
    if (reason !== this.downReason) this.context.log.warn(`It is down, and will keep trying. ${reason}`);
    this.downReason = reason;
    this.pack.reportDown(reason);
  }
}
