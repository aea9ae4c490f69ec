import { Fault, quoted } from '../errors';
import { trimEnd, trimStart } from '../values/text';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  /** For a string, its value. */
  readonly text: string;
  readonly offset: number;
  readonly followsSpace: boolean;
}

interface TextSegment {
  readonly kind: 'text';
  readonly offset: number;
  text: string;
}

/** One `{{ }}` or `{% %}`. */
export interface CodeSegment {
  readonly kind: 'output' | 'tag';
  readonly offset: number;
  /** The whole template. */
  readonly source: string;
  readonly tokens: readonly Token[];
  readonly end: Token;
}

export type Segment = TextSegment | CodeSegment;

/** Advice, by the character that it is for. */
export type CharacterHints = readonly (readonly [RegExp, string])[];

const OPENER = /\{[{%#]/g;

/** Splits a template into text and code. Comments, raw text and `-` trimming end here. */
export abstract class Lexer {
  protected readonly segments: Segment[] = [];
  protected at = 0;
  protected trimsNextText = false;
  /** The white space that `-` removes. */
  protected abstract readonly trimmed: RegExp;

  constructor(protected readonly source: string) {}

  run(): Segment[] {
    for (let opener = this.find(OPENER); opener; opener = this.find(OPENER)) {
      this.text(opener.index);
      this.opened(opener[0]);
    }
    this.text(this.source.length);
    return this.segments;
  }

  /** Reads what begins with `{{`, `{%` or `{#`. */
  protected abstract opened(opener: string): void;

  /** The next token of the code that began at `opened`. */
  protected abstract token(closer: string, opened: number): Token;

  protected text(end: number): void {
    if (end === this.at) return;
    const text = this.source.slice(this.at, end);
    this.segments.push({
      kind: 'text',
      offset: this.at,
      text: this.trimsNextText ? trimStart(text, this.trimmed) : text,
    });
    this.trimsNextText = false;
    this.at = end;
  }

  protected trimLastText(): void {
    const previous = this.segments.at(-1);
    if (previous?.kind === 'text') previous.text = trimEnd(previous.text, this.trimmed);
  }

  protected indexOfEnd(closer: string, what: string): number {
    const end = this.source.indexOf(closer, this.at + 2);
    if (end === -1) throw new Fault(`${what} is never closed; add ${closer}`, this.at);
    return end;
  }

  /** `marks` are the characters that may follow the opener. */
  protected code(opener: string, marks: readonly string[]): CodeSegment {
    const { source, at: offset } = this;
    const closer = opener === '{{' ? '}}' : '%}';
    const mark = source.charAt(offset + 2);
    this.at += marks.includes(mark) ? 3 : 2;
    if (mark === '-') this.trimLastText();
    const tokens: Token[] = [];
    let token = this.token(closer, offset);
    for (; token.kind !== 'end'; token = this.token(closer, offset)) tokens.push(token);
    this.trimsNextText = token.text.startsWith('-');
    const segment = { kind: opener === '{{' ? 'output' : 'tag', offset, source, tokens, end: token } as const;
    this.segments.push(segment);
    return segment;
  }

  /** Refuses the character that comes next, with which no token begins. */
  protected stray(closer: string, opened: number, hints: CharacterHints): never {
    const code = this.source.codePointAt(this.at);
    const found = code === undefined ? '' : String.fromCodePoint(code);
    if (found === '' || found === '}') {
      throw new Fault(`'${this.source.slice(opened, opened + 2)}' is never closed; add '${closer}'`, opened);
    }
    const hint = /[‘’“”]/.test(found)
      ? 'replace typographic quotes with plain ones'
      : hints.find(([pattern]) => pattern.test(found))?.[1];
    throw new Fault(`unexpected character ${quoted(found)}${hint ? `; ${hint}` : ''}`, this.at);
  }

  protected find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source);
  }

  protected take(pattern: RegExp): string | undefined {
    const text = this.find(pattern)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }
}
