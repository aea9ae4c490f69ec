import { Fault } from '../errors';
import { Lexer, type CharacterHints, type Token } from '../syntax/lexer';
import { SPACE } from './text';

const SPACES = new RegExp(`${SPACE.source}+`, 'y');
const NAME = /[\p{XID_Start}_]\p{XID_Continue}{0,999}/uy;
const DIGITS = String.raw`\d(?:_?\d){0,999}`;
/** After a dot, digits are an index, so that `rows.0.1` is no fraction. */
const FRACTION = new RegExp(
  String.raw`(?<!\.)${DIGITS}(?:(?:\.${DIGITS})?e[+-]?${DIGITS}|\.${DIGITS})`,
  'iy',
);
const INTEGER =
  /0b(?:_?[01]){1,999}|0o(?:_?[0-7]){1,999}|0x(?:_?[\da-f]){1,999}|[1-9](?:_?\d){0,999}|0(?:_?0){0,999}/iy;
const CLOSER = /-?\}\}|[-+]?%\}/y;
const SYMBOL = /[=<>!]=|\/\/|\*\*|\|\||[-+*/%~()[\]{}<>,.|:=]/y;
const RAW = /\{%([-+]?)\s*raw\s*(-?)%\}/y;
const RAW_END = /\{%([-+]?)\s*endraw\s*([-+]?)%\}/g;
const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[abfnrtv'"\\\n])/g;
const CONTROLS = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\n': '' }),
);
const HINTS: CharacterHints = [
  [/&/, "write 'and'"],
  [/!/, "write 'not'"],
  [/\^/, "a power is written with '**'"],
  [/\?/, "write 'a if condition else b'"],
];

export class JinjaLexer extends Lexer {
  protected readonly trimmed = SPACE;
  /** The map literals that are open. Within one, `}}` is two braces. */
  private braces = 0;

  protected opened(opener: string): void {
    const raw = opener === '{%' && this.find(RAW);
    if (raw) this.raw(raw);
    else if (opener === '{#') this.comment();
    else this.code(opener, ['-', '+']);
  }

  private comment(): void {
    const end = this.indexOfEnd('#}', 'the comment');
    const inside = this.source.slice(this.at + 2, end);
    this.skip(end + 2, inside[0], inside.slice(1).at(-1));
  }

  private raw(opener: RegExpExecArray): void {
    this.skip(this.at + opener[0].length, opener[1], opener[2]);
    const closer = this.find(RAW_END);
    if (!closer) throw new Fault('{% raw %} is never closed; add {% endraw %}', opener.index);
    this.text(closer.index);
    this.skip(closer.index + closer[0].length, closer[1], closer[2]);
  }

  /** Steps over something that writes nothing, but whose marks may trim the text on either side. */
  private skip(end: number, before: string | undefined, after: string | undefined): void {
    if (before === '-') this.trimLastText();
    // A later mark must not reach back across it.
    this.segments.push({ kind: 'text', offset: this.at, text: '' });
    this.trimsNextText = after === '-';
    this.at = end;
  }

  protected token(closer: string, opened: number): Token {
    const followsSpace = this.take(SPACES) !== undefined;
    const offset = this.at;
    const token = (kind: Token['kind'], text: string): Token => ({ kind, text, offset, followsSpace });
    const name = this.take(NAME);
    if (name !== undefined) return token('name', name);
    const number = this.take(FRACTION) ?? this.take(INTEGER);
    if (number !== undefined) return token('number', number);
    const end = this.braces === 0 ? this.take(CLOSER) : undefined;
    if (end?.endsWith(closer)) return token('end', end);
    if (end !== undefined) throw new Fault(`expected '${closer}', found '${end}'`, offset);
    const next = this.source[offset];
    if (next === '"' || next === "'") return token('string', this.string(next));
    if (next === '{' && this.source[offset + 1] === '{')
      throw new Fault("names and values inside a tag need no '{{ }}' of their own", offset);
    const symbol =
      (next === '}' && this.braces === 0 ? undefined : this.take(SYMBOL)) ??
      this.stray(closer, opened, HINTS);
    if (symbol === '{' || symbol === '}') this.braces += symbol === '{' ? 1 : -1;
    return token('symbol', symbol);
  }

  /** Escapes are Python's, and any other backslash stays. */
  private string(quote: string): string {
    const { source, at: start } = this;
    let at = start + 1;
    for (; source[at] !== quote; at++) {
      if (source[at] === '\\') at++;
      if (at >= source.length) throw new Fault(`the string is never closed; add ${quote}`, start);
    }
    this.at = at + 1;
    return source.slice(start + 1, at).replace(ESCAPE, (escape) => {
      const letter = escape.charAt(1);
      if (!/[0-7xuU]/.test(letter)) return CONTROLS.get(letter) ?? letter;
      const code = /\d/.test(letter) ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16);
      if (code > 0x10ffff) throw new Fault(`${escape} is not a character`, start);
      return String.fromCodePoint(code);
    });
  }
}
