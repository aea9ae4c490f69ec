import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { formatDuration, LONGEST_DURATION, parseDuration } from '../engine/duration';

/** How one kind of setting is written. */
export interface Format<Value> {
  /** Stands for the value in `--help`. */
  placeholder: string;
  /** Completes the sentence "It must be …". */
  expected: string;
  /** Gives undefined for text that is not in this format. */
  parse(text: string): Value | undefined;
}

export const text: Format<string> = { placeholder: 'text', expected: 'text', parse: (value) => value };

export const path: Format<string> = {
  placeholder: 'path',
  expected: 'a path',
  parse: (value) => resolve(value),
};

export const bearerToken: Format<string> = {
  placeholder: 'token',
  expected: 'printable ASCII without spaces, such as the output of "openssl rand -hex 32"',
  parse: (value) => (/^[!-~]+$/.test(value) ? value : undefined),
};

export function wholeNumber(least: number, most?: number): Format<number> {
  return {
    placeholder: 'number',
    expected: `a whole number ${most === undefined ? `of at least ${least}` : `from ${least} to ${most}`}`,
    parse: (value) =>
      /^\d+$/.test(value) ? within(Number(value), least, most ?? Number.MAX_SAFE_INTEGER) : undefined,
  };
}

/** Milliseconds. The unit is required, since a bare `30` could mean seconds or days as easily. */
export function duration(least = 0, most = LONGEST_DURATION): Format<number> {
  return {
    placeholder: 'duration',
    expected: `a duration with its unit, such as 500ms, 90s or 7d, from ${formatDuration(least)} to ${formatDuration(most)}`,
    parse: (value) => (/^0$|[a-z]$/.test(value) ? within(parseDuration(value), least, most) : undefined),
  };
}

const BYTES_IN = new Map([
  ['', 1],
  ['k', 1024],
  ['m', 1024 ** 2],
  ['g', 1024 ** 3],
]);

function parseSize(value: string): number | undefined {
  const [, amount, prefix = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?b|b)?$/.exec(value.toLowerCase()) ?? [];
  return amount === undefined ? undefined : Math.round(Number(amount) * (BYTES_IN.get(prefix) ?? NaN));
}

export function formatSize(bytes: number): string {
  const [prefix, unit] = [...BYTES_IN].findLast(([, size]) => bytes % size === 0) ?? ['', 1];
  return `${bytes / unit} ${prefix ? `${prefix.toUpperCase()}B` : 'bytes'}`;
}

/** Bytes. A KB is 1024 of them. */
export function size(least: string, most: string): Format<number> {
  return {
    placeholder: 'size',
    expected: `a size from ${least} to ${most}`,
    parse: (value) => within(parseSize(value), parseSize(least) ?? NaN, parseSize(most) ?? NaN),
  };
}

export function oneOf<const Choice extends string>(placeholder: string, choices: Choice[]): Format<Choice> {
  return {
    placeholder,
    expected: `one of ${choices.join(', ')}`,
    parse: (value) => choices.find((choice) => choice === value.toLowerCase()),
  };
}

/** Names in any letter case, separated by commas. An empty value would mean the default, so `none` is a word. */
export function someOf<const Choice extends string>(choices: readonly Choice[]): Format<Choice[]> {
  return {
    placeholder: 'names',
    expected: `none, or some of ${choices.join(', ')}, separated by commas`,
    parse(value) {
      if (value.toLowerCase() === 'none') return [];
      const asked = new Set(value.toLowerCase().match(/[^\s,]+/g));
      const chosen = choices.filter((choice) => asked.has(choice.toLowerCase()));
      return chosen.length === asked.size ? chosen : undefined;
    },
  };
}

const TRUTH = new Map([
  ['true', true],
  ['t', true],
  ['1', true],
  ['false', false],
  ['f', false],
  ['0', false],
]);

export const trueOrFalse: Format<boolean> = {
  placeholder: 'true|false',
  expected: 'true or false',
  parse: (value) => TRUTH.get(value.toLowerCase()),
};

export const host: Format<string> = {
  placeholder: 'host',
  expected: 'a host name or IP address without a port, such as 127.0.0.1 or 0.0.0.0',
  parse: (value) => (isIP(value) || /^[\w.-]+$/.test(value) ? value : undefined),
};

export const hostAndPort: Format<string> = {
  placeholder: 'host:port',
  expected: 'a host and port without a scheme, such as temporal.example.com:7233',
  parse: (value) =>
    /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(value) && URL.canParse(`http://${value}`) ? value : undefined,
};

/** `hostname` is spelled as URLs spell it, and may begin with `*.`. Without `port`, any port fits. */
export interface HostPattern {
  hostname: string;
  port?: number;
}

function parseHostPattern(value: string): HostPattern | undefined {
  const [, wildcard = '', name, port] =
    /^(\*\.)?([\p{L}\p{N}_.-]+|\[[\da-f:.]+\])(?::(\d+))?$/iu.exec(value) ?? [];
  if (name === undefined || !URL.canParse(`http://${name}:${port ?? 80}`)) return undefined;
  return {
    hostname: wildcard + new URL(`http://${name}`).hostname,
    port: port === undefined ? undefined : Number(port),
  };
}

export const hostPatterns: Format<HostPattern[]> = {
  placeholder: 'hosts',
  expected: 'hosts without a scheme or path, such as api.github.com,*.example.com,localhost:3000',
  parse(value) {
    const patterns = (value.match(/[^\s,]+/g) ?? []).map(parseHostPattern);
    return patterns.every((pattern) => pattern !== undefined) ? patterns : undefined;
  },
};

export function fitsHost(url: URL, patterns: HostPattern[]): boolean {
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  return patterns.some(
    ({ hostname, port: allowedPort = port }) =>
      allowedPort === port &&
      (hostname.startsWith('*.') ? url.hostname.endsWith(hostname.slice(1)) : url.hostname === hostname),
  );
}

export const timeOfDay: Format<{ hour: number; minute: number }> = {
  placeholder: 'hh:mm',
  expected: 'a time of day from 00:00 to 23:59',
  parse(value) {
    const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(value) ?? [];
    return hour === undefined ? undefined : { hour: Number(hour), minute: Number(minute) };
  },
};

export const timeZone: Format<string> = {
  placeholder: 'zone',
  expected: 'the name of a time zone, such as UTC or Europe/London',
  parse(value) {
    // The first use of Intl is slow, and every command reads the default.
    if (value === 'UTC') return value;
    try {
      return new Intl.DateTimeFormat('en', { timeZone: value }).resolvedOptions().timeZone;
    } catch {
      return undefined;
    }
  },
};

export const httpUrl: Format<string> = {
  placeholder: 'url',
  expected: 'a URL that begins with http:// or https://',
  parse: (value) =>
    /^https?:\/\//.test(value) && URL.canParse(value) ? value.replace(/\/$/, '') : undefined,
};

/** A URL that others are built on, so it has no final slash. */
export const baseUrl: Format<string> = {
  placeholder: 'url',
  expected: 'a URL such as https://example.com/catchflow, with no password, query or fragment',
  parse(value) {
    if (httpUrl.parse(value) === undefined || /[?#]/.test(value)) return undefined;
    const { origin, pathname, username, password } = new URL(value);
    return username || password ? undefined : origin + pathname.replace(/\/+$/, '');
  },
};

export const postgresUrl: Format<string> = {
  placeholder: 'url',
  expected: 'a URL such as postgres://user:password@localhost:5432/catchflow, or unset for SQLite',
  parse: (value) => (/^postgres(ql)?:\/\//.test(value) ? value : undefined),
};

function within(value: number | undefined, least: number, most: number): number | undefined {
  return value !== undefined && value >= least && value <= most ? value : undefined;
}
