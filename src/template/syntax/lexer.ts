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
  readonly tokens: readonly Token[];
  readonly end: Token;
}

export type Segment = TextSegment | CodeSegment;

const OPENER = /\{[{%#]/g;
const COMMENT_END = /\{%-?\s*endcomment\s*(-?)%\}/g;
const SPACE = /[ \t\r\n\u00a0\u202f]+/y;
const WORD = /[\p{L}\p{M}\p{N}_]{1,1000}/uy;
const CLOSER = /-?[}%]\}/y;
const SYMBOL = /[=<>!]=|&&|\|\||<>|[-+*/^%()[\]<>,.!|:=]/y;
const TRIMMED = /[ \t\r\n]/;
const VERBATIM = '{% verbatim %}';
const VERBATIM_END = '{% endverbatim %}';
const ESCAPE = /\\(?:u[\da-fA-F]{4}|[ntr'"\\])/g;
const CONTROLS = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['r', '\r'],
]);
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/[‘’“”]/, 'replace typographic quotes with plain ones'],
  [/\{/, "names and values inside a tag need no '{{ }}' of their own"],
  [/&/, "write 'and' or '&&'"],
  [/~/, 'join text with |add:'],
  [/\?/, 'choose with {% if %}, |default: or |yesno:'],
];

function unescape(escape: string): string {
  const letter = escape.charAt(1);
  return letter === 'u'
    ? String.fromCharCode(parseInt(escape.slice(2), 16))
    : (CONTROLS.get(letter) ?? letter);
}

class Lexer {
  private readonly segments: Segment[] = [];
  private at = 0;
  private trimsNextText = false;

  constructor(private readonly source: string) {}

  run(): Segment[] {
    const { source } = this;
    for (let opener = this.find(OPENER); opener; opener = this.find(OPENER)) {
      this.text(opener.index);
      if (opener[0] === '{#') this.at = this.indexOfEnd('#}', 'the comment') + 2;
      else if (source.startsWith(VERBATIM, this.at)) this.verbatim();
      else this.code(opener[0] === '{{' ? 'output' : 'tag');
    }
    this.text(source.length);
    return this.segments;
  }

  private text(end: number): void {
    if (end === this.at) return;
    const text = this.source.slice(this.at, end);
    this.segments.push({
      kind: 'text',
      offset: this.at,
      text: this.trimsNextText ? trimStart(text, TRIMMED) : text,
    });
    this.trimsNextText = false;
    this.at = end;
  }

  private verbatim(): void {
    const end = this.indexOfEnd(VERBATIM_END, VERBATIM);
    this.at += VERBATIM.length;
    this.text(end);
    this.at += VERBATIM_END.length;
  }

  private indexOfEnd(closer: string, what: string): number {
    const end = this.source.indexOf(closer, this.at + 2);
    if (end === -1) throw new Fault(`${what} is never closed; add ${closer}`, this.at);
    return end;
  }

  private code(kind: CodeSegment['kind']): void {
    const offset = this.at;
    const closer = kind === 'output' ? '}}' : '%}';
    this.at += 2;
    if (this.source[this.at] === '-') {
      this.at++;
      const previous = this.segments.at(-1);
      if (previous?.kind === 'text') previous.text = trimEnd(previous.text, TRIMMED);
    }
    const tokens: Token[] = [];
    let token = this.token(closer, offset);
    for (; token.kind !== 'end'; token = this.token(closer, offset)) tokens.push(token);
    this.trimsNextText = token.text.startsWith('-');
    this.segments.push({ kind, offset, tokens, end: token });
    if (kind === 'tag' && tokens[0]?.text === 'comment') this.skipComment(offset);
  }

  /** What a comment block holds need not be a valid template. */
  private skipComment(offset: number): void {
    const end = this.find(COMMENT_END);
    if (!end) throw new Fault('{% comment %} is never closed; add {% endcomment %}', offset);
    this.at = end.index + end[0].length;
    this.trimsNextText = end[1] === '-';
  }

  private token(closer: string, opened: number): Token {
    const followsSpace = this.take(SPACE) !== undefined;
    const offset = this.at;
    const token = (kind: Token['kind'], text: string): Token => ({ kind, text, offset, followsSpace });
    const word = this.take(WORD);
    if (word !== undefined) return token(/^\d+$/.test(word) ? 'number' : 'name', word);
    const end = this.take(CLOSER);
    if (end?.endsWith(closer)) return token('end', end);
    if (end !== undefined) throw new Fault(`expected '${closer}', found '${end}'`, offset);
    const symbol = this.take(SYMBOL);
    if (symbol !== undefined) return token('symbol', symbol);
    const code = this.source.codePointAt(offset);
    const found = code === undefined ? '' : String.fromCodePoint(code);
    if (found === '"' || found === "'") return token('string', this.string(found));
    if (found === '' || found === '}') {
      throw new Fault(`'${this.source.slice(opened, opened + 2)}' is never closed; add '${closer}'`, opened);
    }
    const hint = HINTS.find(([pattern]) => pattern.test(found))?.[1];
    throw new Fault(`unexpected character ${quoted(found)}${hint ? `; ${hint}` : ''}`, offset);
  }

  private string(quote: string): string {
    const { source } = this;
    const start = this.at;
    let at = start + 1;
    for (; source[at] !== quote; at++) {
      if (source[at] === '\\') at++;
      if (at >= source.length || source[at] === '\n') {
        throw new Fault(
          `the string is not closed on its line; add ${quote}, or write a line break as \\n`,
          start,
        );
      }
    }
    this.at = at + 1;
    return source.slice(start + 1, at).replace(ESCAPE, unescape);
  }

  private find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source);
  }

  private take(pattern: RegExp): string | undefined {
    const text = this.find(pattern)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }
}

/** Splits a template into text and code. Comments, verbatim blocks and `-` trimming end here. */
export function lex(source: string): Segment[] {
  return new Lexer(source).run();
}
