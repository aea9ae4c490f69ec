import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../logging/describe-error';
import type { Action, Client } from './client';
import { unlessAborted } from './deadline';
import { GatewayError } from './gateway-error';
import { writeJson } from './json';
import type { Log, Retrier } from './retry';
import { readInput } from './schema';
import type { Command, CommandResult } from './types';

/** The stages of a stop, in order. */
interface StopSignals {
  /** No more commands are taken. */
  stopping: AbortSignal;
  /** Handlers that still run are given up, and answered with FATAL. */
  overdue: AbortSignal;
  /** Nothing more is sent. */
  closed: AbortSignal;
}

interface LoopParts extends StopSignals {
  client: Client;
  retrier: Retrier;
  log: Log;
  commands: Map<string, Command>;
  concurrency: number;
}

/** Under the idle time-outs of common proxies. */
const TAKE_WAIT_SECONDS = 25;
/** Flyte answers an empty take at once. */
const LEAST_POLL_MS = 1000;
const LAST_TAKE_TIMEOUT_MS = 2000;
const MOST_LISTED = 30;

/** Takes commands while a handler is free, and sends their results. */
export class CommandLoop {
  private readonly running = new Set<Promise<void>>();
  /** Kept until it yields an action, so that the server repeats an answer that was lost on the way. */
  private key = randomUUID();

  constructor(private readonly parts: LoopParts) {}

  /** Resolves after `stopping`, once every command that was taken has been answered. */
  async run(): Promise<void> {
    const { stopping, concurrency } = this.parts;
    while (!stopping.aborted) {
      if (this.running.size >= concurrency) await Promise.race(this.running);
      else await this.poll().catch(() => this.recoverLastTake());
    }
    await Promise.all(this.running);
  }

  /** Rejects only if a stop cuts the take short. */
  private async poll(): Promise<void> {
    const { client, retrier, stopping } = this.parts;
    const began = performance.now();
    const take = (): Promise<Action | undefined> => client.take(this.key, TAKE_WAIT_SECONDS, stopping);
    const action = await retrier.run(stopping, take, () => true);
    if (action) {
      this.begin(action);
      return;
    }
    const pause = Math.max(0, began + LEAST_POLL_MS - performance.now());
    await sleep(pause, undefined, { signal: stopping }).catch(() => undefined);
  }

  /** The take that was cut short may have claimed an action, which no other pack would ever get. */
  private async recoverLastTake(): Promise<void> {
    const signal = AbortSignal.timeout(LAST_TAKE_TIMEOUT_MS);
    const action = await this.parts.client.take(this.key, 0, signal).catch(() => undefined);
    if (action) this.begin(action);
  }

  private begin(action: Action): void {
    this.key = randomUUID();
    const work = this.answer(action).finally(() => this.running.delete(work));
    this.running.add(work);
  }

  private async answer(action: Action): Promise<void> {
    const { log, overdue } = this.parts;
    const fatal = (error: unknown): string => {
      log.warn(`${action.command} failed: ${describeError(error)}`);
      return writeJson({ event: 'FATAL', payload: describeError(error) });
    };
    const result = await unlessAborted(overdue, this.handle(action)).catch(fatal);
    await this.deliver(action, result)
      .catch((error: unknown) => {
        // The run still has to hear that the command is over.
        if (!(error instanceof GatewayError && [400, 413].includes(error.status))) throw error;
        return this.deliver(action, fatal(new Error('The result was refused', { cause: error })));
      })
      .catch((error: unknown) =>
        log.warn(`The result of ${action.command} is lost: ${describeError(error)}`),
      );
  }

  private async handle({ command: name, inputJson: given }: Action): Promise<string> {
    const { commands, overdue } = this.parts;
    const command = commands.get(name);
    if (!command) {
      const names = [...commands.keys()];
      const listed = names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ' and more' : '');
      throw new Error(`The pack has no command ${JSON.stringify(name)}. It has ${listed}.`);
    }
    const { input, inputJson } = await readInput(command, given);
    const result = (await command.handle(input, { inputJson, signal: overdue })) as
      Partial<CommandResult> | undefined;
    if (typeof result?.event !== 'string' || result.event === '') {
      throw new Error(
        `The handler of ${name} must return { event, payload }, with the result's name as event.`,
      );
    }
    return writeJson({ event: result.event, payload: result.payload });
  }

  /** The work is done and cannot be redone, so its result also waits for a token to be put right. */
  private deliver(action: Action, body: string): Promise<void> {
    const { client, retrier, closed } = this.parts;
    const send = (): Promise<void> => client.sendResult(action, body, closed);
    return retrier.run(closed, send, (status) => status === 401 || status === 403);
  }
}
