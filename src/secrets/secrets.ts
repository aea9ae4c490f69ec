import { LRUCache } from 'lru-cache';
import type { RenderedCommand } from '../ledger/records';
import type { IncomingEvent } from '../rules';
import { questionOf } from '../rules/masking/links';
import { maskEvent } from '../rules/masking/mask-event';
import { SecretMatcher, redactText } from '../rules/masking/redaction';
import type { Settings } from '../settings';
import { doubtAbout, MissingSecret, readSecret } from './read-secret';

export { MissingSecret };

const REMEMBERED_VALUES = 100;

/** The values of `secret('NAME')`. They are read at each use, so a file can be replaced. */
export class Secrets {
  /** What a question's link begins with. */
  linkBase: string;
  /** By value, so that one that was replaced while a pack held it is still known. */
  private readonly known = new LRUCache<string, SecretMatcher>({ max: REMEMBERED_VALUES });

  constructor(
    private readonly settings: Pick<Settings, 'secretsDir' | 'publicUrl'>,
    private readonly env: NodeJS.ProcessEnv = process.env,
    private readonly warn?: (message: string) => void,
  ) {
    this.linkBase = settings.publicUrl ?? '';
  }

  /** The input as the pack is to get it. `tokens` are those of its questions' links, by slot. Throws MissingSecret. */
  fill({ input, secrets = [] }: RenderedCommand, tokens?: Map<string, string>): string {
    let filled = '';
    let done = 0;
    for (const { name, start, end } of secrets) {
      const value = questionOf(name) === undefined ? this.use(name) : this.link(tokens?.get(name));
      filled += input.slice(done, start) + JSON.stringify(value).slice(1, -1);
      done = end;
    }
    return filled + input.slice(done);
  }

  /** What may be stored of an event, or of the result of `command`, from a pack that was `handed` these secrets. */
  redactEvent(
    event: IncomingEvent,
    command?: RenderedCommand,
    handed: Iterable<string> = [],
    tokens: Map<string, string> = new Map(),
  ): IncomingEvent {
    const names = new Set([...handed, ...(command?.secrets?.map(({ name }) => name) ?? [])]);
    for (const name of names) if (questionOf(name) === undefined) this.remember(name);
    const matchers = names.size === 0 ? [] : [...this.known.values()].filter(({ name }) => names.has(name));
    const links = Array.from(tokens.values(), (token) => new SecretMatcher('Ask.url', token));
    return maskEvent(event, [...matchers, ...links], command);
  }

  /** For what a pack inside this process prints or logs. */
  redactOutput(text: string): string {
    return redactText(text, [...this.known.values()]);
  }

  private link(token: string | undefined): string {
    if (token === undefined)
      throw new MissingSecret('The question whose link this command holds is no longer kept.');
    return `${this.linkBase.replace(/\/$/, '')}/ask/${token}`;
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
    const value = readSecret(name, this.settings, this.env);
    const key = `${name}=${value}`;
    if (this.known.get(key)) return value;
    this.known.set(key, new SecretMatcher(name, value));
    const doubt = doubtAbout(name, value);
    if (doubt !== undefined) this.warn?.(doubt);
    return value;
  }
}
