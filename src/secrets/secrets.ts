import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { FATAL } from '../engine/input';
import type { RenderedCommand } from '../ledger/records';
import { describeError } from '../logging';
import type { IncomingEvent } from '../rules';
import { nameSetting, type Settings } from '../settings';
import { SecretMatcher, redactJson, redactText } from './redaction';

const LARGEST_FILE_BYTES = 64 * 1024;
const REMEMBERED_VALUES = 100;
/** A shorter value, such as a user's name, may turn up in an unrelated event by chance. */
const SHORTEST_UNMISTAKABLE = 12;

/** Its message names the secret and the fix, and is safe to store. */
export class MissingSecret extends Error {
  override readonly name = 'MissingSecret';
}

/** The only code that reads the values of `secret('NAME')`. They are read at each use, so a file can be replaced. */
export class Secrets {
  /** By value, so that one that was replaced while a pack held it is still known. */
  private readonly handedOut = new LRUCache<string, SecretMatcher>({ max: REMEMBERED_VALUES });

  constructor(
    private readonly settings: Pick<Settings, 'secretsDir'>,
    private readonly env: NodeJS.ProcessEnv = process.env,
  ) {}

  /** The input as the pack is to get it. Throws MissingSecret. */
  fill({ input, secrets = [] }: RenderedCommand): string {
    let filled = '';
    let done = 0;
    for (const { name, start, end } of secrets) {
      filled += input.slice(done, start) + JSON.stringify(this.use(name)).slice(1, -1);
      done = end;
    }
    return filled + input.slice(done);
  }

  /** What may be stored of an event, or of the result of `command`. */
  redactEvent(event: IncomingEvent, command?: RenderedCommand): IncomingEvent {
    const own = new Set(command?.secrets?.map(({ name }) => name));
    for (const name of own) this.remember(name);
    if (this.handedOut.size === 0) return event;
    const matchers = [...this.handedOut.values()].filter(
      ({ name, length }) => own.has(name) || length >= SHORTEST_UNMISTAKABLE,
    );
    // A failure must stay one, whatever the secret is.
    const name = event.name === FATAL ? FATAL : redactText(event.name, matchers);
    return { ...event, name, payload: event.payload && redactJson(event.payload, matchers) };
  }

  /** For what a pack inside this process prints or logs. */
  redactOutput(text: string): string {
    return redactText(text, [...this.handedOut.values()]);
  }

  /** Another process may have handed the secret out. */
  private remember(name: string): void {
    try {
      this.use(name);
    } catch (error) {
      if (!(error instanceof MissingSecret)) throw error;
    }
  }

  /** Gives the value, and looks out for it from now on. */
  private use(name: string): string {
    const value = this.read(name);
    const key = `${name}=${value}`;
    if (!this.handedOut.get(key)) this.handedOut.set(key, new SecretMatcher(name, value));
    return value;
  }

  /** A name is letters, digits and `_`, which the template's parser has seen to. */
  private read(name: string): string {
    const variable = `CATCHFLOW_SECRET_${name}`;
    const value = this.env[variable] || this.readFile(name);
    if (value) return value;
    throw new MissingSecret(
      `The secret ${name} is not set, so the command was not sent. Give the server ${variable}, ` +
        `or a file named ${name} in ${nameSetting('secretsDir')}.`,
    );
  }

  private readFile(name: string): string | undefined {
    if (this.settings.secretsDir === undefined) return undefined;
    const file = join(this.settings.secretsDir, name);
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (!stats.isFile()) throw new Error('it is not a file');
      if (stats.size > LARGEST_FILE_BYTES) throw new Error(`it is over ${LARGEST_FILE_BYTES / 1024} KB`);
      return new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(file)).replace(/\r?\n$/, '');
    } catch (error) {
      throw new MissingSecret(
        `The secret ${name} cannot be read from ${file}, so the command was not sent: ${describeError(error)}.`,
      );
    }
  }
}
