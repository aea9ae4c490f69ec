import { positionAt } from './position';

/** A JSON number with its digits as written, since a double would round large integers. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

/** Users' JSON. Objects are Maps, because plain objects move integer keys to the front. */
export type JsonValue = null | boolean | string | JsonNumber | JsonValue[] | Map<string, JsonValue>;

export class JsonSyntaxError extends Error {
  override readonly name = 'JsonSyntaxError';
  readonly line: number;
  readonly column: number;

  constructor(
    message: string,
    text: string,
    readonly offset: number,
    /** The limit that stopped the reading. The text may then be sound JSON. */
    readonly limit?: keyof ParseJsonOptions,
  ) {
    super(message);
    ({ line: this.line, column: this.column } = positionAt(text, offset));
  }
}

interface ParseJsonOptions {
  /** How deeply lists and objects may nest. @default 512 */
  maxDepth?: number;
  /** How many lists and objects there may be. Each takes some 200 bytes, from as few as two. @default Infinity */
  maxCollections?: number;
}

/** About 100 MB of them. */
export const MOST_COLLECTIONS = 500_000;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const HINTS = new Map([
  ["'", 'JSON strings take double quotes'],
  ['/', 'JSON has no comments'],
  ['#', 'JSON has no comments'],
  ['\u201c', 'replace typographic quotes with plain ones'],
  ['\ufeff', 'remove the byte order mark'],
]);

class JsonReader {
  private at = 0;
  private collections = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly maxCollections: number,
  ) {}

  document(): JsonValue {
    const value = this.value(0);
    if (this.peek() !== undefined) this.unexpected('the end of the text');
    return value;
  }

  private value(depth: number): JsonValue {
    switch (this.peek()) {
      case '"':
        return this.string();
      case '{':
        return this.object(depth + 1);
      case '[':
        return this.list(depth + 1);
      case 't':
        return this.word('true', true);
      case 'f':
        return this.word('false', false);
      case 'n':
        return this.word('null', null);
      default:
        return this.number();
    }
  }

  private object(depth: number): Map<string, JsonValue> {
    const entries = new Map<string, JsonValue>();
    if (this.open(depth, '}')) {
      do {
        if (this.peek() !== '"') this.unexpected('a key in double quotes');
        const key = this.string();
        if (this.peek() !== ':') this.unexpected("':' after the key");
        this.at++;
        entries.set(key, this.value(depth));
      } while (this.continues('}'));
    }
    return entries;
  }

  private list(depth: number): JsonValue[] {
    const items: JsonValue[] = [];
    if (this.open(depth, ']')) {
      do items.push(this.value(depth));
      while (this.continues(']'));
    }
    return items;
  }

  /** Steps past an opening bracket, and says whether any member follows. */
  private open(depth: number, closer: string): boolean {
    if (depth > this.maxDepth)
      this.exceed('maxDepth', `the value is nested more than ${this.maxDepth} levels deep`);
    if (++this.collections > this.maxCollections) {
      this.exceed(
        'maxCollections',
        `the value has more than ${this.maxCollections} lists and objects; split it`,
      );
    }
    this.at++;
    if (this.peek() !== closer) return true;
    this.at++;
    return false;
  }

  private continues(closer: string): boolean {
    const next = this.peek();
    if (next !== ',' && next !== closer) this.unexpected(`',' or '${closer}'`);
    this.at++;
    if (next === closer) return false;
    if (this.peek() === closer) this.fail(`remove the comma before '${closer}'`);
    return true;
  }

  private string(): string {
    const { text } = this;
    const start = this.at;
    let escaped = false;
    let at = start + 1;
    for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(at)) {
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = at;
        if (!ESCAPE.test(text)) this.fail('invalid escape in a string; write a backslash as \\\\', at);
        escaped = true;
        at = ESCAPE.lastIndex;
      } else if (code >= 0x20) {
        at++;
      } else if (at >= text.length) {
        this.fail('the string is never closed; add the missing "', start);
      } else {
        this.fail(`a control character in a string must be written ${JSON.stringify(text[at])}`, at);
      }
    }
    this.at = at + 1;
    return escaped ? (JSON.parse(text.slice(start, this.at)) as string) : text.slice(start + 1, at);
  }

  private number(): JsonNumber {
    const start = this.at;
    NUMBER.lastIndex = start;
    if (!NUMBER.test(this.text)) this.unexpected('a value');
    this.at = NUMBER.lastIndex;
    return new JsonNumber(this.text.slice(start, this.at));
  }

  private word<T>(word: string, value: T): T {
    if (!this.text.startsWith(word, this.at)) this.unexpected('a value');
    this.at += word.length;
    return value;
  }

  /** Skips white space and returns the next character. */
  private peek(): string | undefined {
    let code = this.text.charCodeAt(this.at);
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) {
      code = this.text.charCodeAt(++this.at);
    }
    return this.text[this.at];
  }

  private unexpected(wanted: string): never {
    const code = this.text.codePointAt(this.at);
    if (code === undefined) this.fail(`expected ${wanted}, but the text ends`);
    const found = String.fromCodePoint(code);
    const hint = HINTS.get(found);
    this.fail(`expected ${wanted}, found ${JSON.stringify(found)}${hint ? `; ${hint}` : ''}`);
  }

  private exceed(limit: keyof ParseJsonOptions, message: string): never {
    throw new JsonSyntaxError(message, this.text, this.at, limit);
  }

  private fail(message: string, offset = this.at): never {
    throw new JsonSyntaxError(message, this.text, offset);
  }
}

/** Reads JSON, keeping key order and every digit. The last of two equal keys wins. */
export function parseJson(text: string, options: ParseJsonOptions = {}): JsonValue {
  return new JsonReader(text, options.maxDepth ?? 512, options.maxCollections ?? Infinity).document();
}

/** Writes compact JSON, with numbers as they were written. */
export function stringifyJson(value: JsonValue): string {
  if (value instanceof JsonNumber) return value.text;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(stringifyJson).join(',')}]`;
  const members: string[] = [];
  for (const [key, member] of value) members.push(`${JSON.stringify(key)}:${stringifyJson(member)}`);
  return `{${members.join(',')}}`;
}
