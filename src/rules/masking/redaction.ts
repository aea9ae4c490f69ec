import { JsonNumber, type JsonValue, parseJson, partText, stringifyJson } from '../../template';

/** A form of a secret, in pieces. Each piece lists the ways in which it may be spelled, in lower case. */
type Form = string[][];
type Range = [start: number, end: number];

/** A shorter encoding would turn up by chance. */
const SHORTEST_ENCODING = 8;
/** A shorter value, such as a user's name, may be part of a word, a key or a number by chance. */
const SHORTEST_UNMISTAKABLE = 12;
const LONGEST_CLUE = 32;
/** The payload was checked on its way in. */
const MAX_DEPTH = 2048;

const WORD_START = /^[\p{L}\p{M}\p{N}_]/u;
const WORD_END = /[\p{L}\p{M}\p{N}_]$/u;
const ESCAPE = /(%(25)?[\da-f]{2}|\\[bfnrt]|\\u[\da-f]{4})$/;

const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/**
 * Finds a secret where a pack repeats it: as it is, in base64 or in hex; in any letter case; and with any of its
 * characters escaped for JSON, a URL or HTML. Each library escapes other characters, so each is matched by itself.
 */
export class SecretMatcher {
  readonly isShort: boolean;
  private readonly wordEdges: { start: boolean; end: boolean };
  /** The first is the value itself, and the others are its encodings. */
  private readonly forms: Form[];
  /** A quick pre-test. No escaping touches letters and digits, so a text without a form's longest run of them needs no search. */
  private readonly clue: RegExp;

  constructor(
    readonly name: string,
    value: string,
  ) {
    const trimmed = value.trim() || value;
    const texts = [...new Set([trimmed, ...encodingsOf(value), ...encodingsOf(trimmed)].map(lowerCase))];
    this.isShort = trimmed.length < SHORTEST_UNMISTAKABLE;
    this.wordEdges = { start: WORD_START.test(trimmed), end: WORD_END.test(trimmed) };
    this.forms = texts.map((text) => (text.match(/[a-z\d]+|./gsu) ?? []).map(spellingsOf));
    this.clue = new RegExp(texts.map(clueOf).join('|'), 'i');
  }

  mayBeIn(text: string): boolean {
    return this.clue.test(text);
  }

  rangesIn(text: string, wholeWords = false): Range[] {
    const lower = lowerCase(text);
    const ranges: Range[] = [];
    for (const [index, form] of this.forms.entries()) {
      const mustBeWord = wholeWords && this.isShort && index === 0;
      for (const opening of form[0] ?? []) {
        for (let at = lower.indexOf(opening); at >= 0; at = lower.indexOf(opening, at + 1)) {
          const end = endOf(form, lower, at);
          if (end !== undefined && (!mustBeWord || this.isWholeWord(lower, at, end))) ranges.push([at, end]);
        }
      }
    }
    return ranges;
  }

  /** An escape, such as `%3a` or `\n`, ends in a letter or digit but is no part of the word after it. */
  private isWholeWord(text: string, start: number, end: number): boolean {
    const before = text.slice(Math.max(0, start - 6), start);
    const goesOnLeft = this.wordEdges.start && WORD_END.test(before) && !ESCAPE.test(before);
    return !goesOnLeft && !(this.wordEdges.end && WORD_START.test(text.slice(end, end + 2)));
  }
}

interface Redacting {
  /** Leaves a short secret alone where it is only part of a word. */
  wholeWords?: boolean;
  /** Gets the names of the secrets that were found. */
  names?: Set<string>;
}

/** Puts `[secret NAME]` in the place of each occurrence of a secret. Overlapping ones are replaced as one. */
export function redactText(
  text: string,
  matchers: SecretMatcher[],
  { wholeWords, names }: Redacting = {},
): string {
  const found = matchers
    .filter((matcher) => matcher.mayBeIn(text))
    .flatMap((matcher) =>
      matcher.rangesIn(text, wholeWords).map(([start, end]) => ({ start, end, name: matcher.name })),
    )
    .sort((a, b) => a.start - b.start || b.end - a.end);
  let redacted = '';
  let done = 0;
  for (const { start, end, name } of found) {
    if (start >= done) redacted += text.slice(done, start) + partText({ secret: name });
    names?.add(name);
    done = Math.max(done, end);
  }
  return redacted + text.slice(done);
}

/**
 * Redacts strings, keys and numbers, so that the JSON stays whole. `json` is as `stringifyJson` writes it. Flows decide
 * on the outcome, so a short secret is masked only as a whole word of a string.
 */
export function redactJson(json: string, all: SecretMatcher[], names = new Set<string>()): string {
  const matchers = all.filter((matcher) => matcher.mayBeIn(json));
  if (matchers.length === 0) return json;
  const long = matchers.filter(({ isShort }) => !isShort);

  function redact(value: JsonValue): JsonValue {
    if (typeof value === 'string') return redactText(value, matchers, { wholeWords: true, names });
    if (Array.isArray(value)) return value.map(redact);
    if (value instanceof Map) {
      return new Map([...value].map(([key, member]) => [redactText(key, long, { names }), redact(member)]));
    }
    if (!(value instanceof JsonNumber)) return value;
    const text = redactText(value.text, long, { names });
    return text === value.text ? value : text;
  }
  return stringifyJson(redact(parseJson(json, { maxDepth: MAX_DEPTH })));
}

/** Where the longest match from `start` ends. One spelling may begin another, so all are followed at once. */
function endOf(form: Form, text: string, start: number): number | undefined {
  let ends = [start];
  for (const spellings of form) {
    const next: number[] = [];
    for (const at of ends) {
      for (const spelling of spellings) {
        const end = at + spelling.length;
        if (text.startsWith(spelling, at) && !next.includes(end)) next.push(end);
      }
    }
    if (next.length === 0) return undefined;
    ends = next;
  }
  return Math.max(...ends);
}

function encodingsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  // Inside a longer text, as in Basic authentication, base64 depends on the offset, and its edges on the neighbours.
  const inner = [0, 1, 2].map((offset) =>
    Buffer.concat([Buffer.alloc(offset), bytes])
      .toString('base64')
      .slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3)),
  );
  const base64 = [bytes.toString('base64'), ...inner];
  const base64Url = base64.map((text) => text.replaceAll('+', '-').replaceAll('/', '_'));
  return [...base64, ...base64Url, bytes.toString('base64url'), bytes.toString('hex')].filter(
    ({ length }) => length >= SHORTEST_ENCODING,
  );
}

function spellingsOf(piece: string): string[] {
  if (/^[a-z\d]/.test(piece)) return [piece];
  const code = piece.codePointAt(0) ?? 0;
  const units = piece.split('').map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const json = [escapeForJson(piece), units.join(''), `\\${piece}`];
  const url = Buffer.from(piece).toString('hex').replace(/../g, '%$&');
  const html = [`#${code}`, `#0${code}`, `#x${code.toString(16)}`, ENTITIES[piece]].flatMap((entity) =>
    entity ? `&${entity};` : [],
  );
  const twice = [...json.map(escapeForJson), url.replaceAll('%', '%25')];
  return [...new Set([piece, ...json, url, ...html, ...twice, ...(piece === ' ' ? ['+'] : [])])];
}

function escapeForJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

function clueOf(text: string): string {
  const runs = text.split(/[^a-z\d]+/);
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest)).slice(0, LONGEST_CLUE);
}

/** Only ASCII, since other letters can change their length, and positions must hold. */
function lowerCase(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
