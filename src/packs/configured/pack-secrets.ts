import { redactJson, redactText, SecretMatcher } from '../../rules/masking/redaction';
import { doubtAbout, readSecret } from '../../secrets/read-secret';
import { RawJson } from '../../sdk';
import { writeJson } from '../../sdk/json';
import type { Settings } from '../../settings';

/** The secrets that one entry of the packs file names. The server never sees them, so they are masked here. */
export class PackSecrets {
  private readonly current = new Map<string, string>();
  /** By value, so that one that was replaced while a command used it is still known. */
  private readonly matchers = new Map<string, SecretMatcher>();

  constructor(
    private readonly settings: Pick<Settings, 'secretsDir'>,
    private readonly warn: (message: string) => void,
  ) {}

  /** Throws MissingSecret. */
  read(name: string): string {
    // If it is missing, its arrival counts as a change.
    this.current.set(name, '');
    const value = readSecret(name, this.settings);
    this.current.set(name, value);
    if (!this.matchers.has(value)) {
      this.matchers.set(value, new SecretMatcher(name, value));
      const doubt = doubtAbout(name, value);
      if (doubt) this.warn(doubt);
    }
    return value;
  }

  /** Whether one has another value than when it was read. One that is gone for a moment has not. */
  haveChanged(): boolean {
    return [...this.current].some(([name, value]) => {
      try {
        return readSecret(name, this.settings) !== value;
      } catch {
        return false;
      }
    });
  }

  maskText(text: string): string {
    return redactText(text, [...this.matchers.values()]);
  }

  maskPayload(payload: unknown): unknown {
    if (this.matchers.size === 0 || payload === undefined || payload === null) return payload;
    const json = writeJson([payload]).slice(1, -1);
    return new RawJson(redactJson(json, [...this.matchers.values()]));
  }
}
