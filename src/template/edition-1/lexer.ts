import { Fault } from '../errors';
import { Lexer, type CharacterHints, type Token } from '../syntax/lexer';

const COMMENT_END = /\{%-?\s*endcomment\s*(-?)%\}/g;
const SPACE = /[ \t\r\n\u00a0\u202f]+/y;
const WORD = /[\p{L}\p{M}\p{N}_]{1,1000}/uy;
const CLOSER = /-?[}%]\}/y;
const SYMBOL = /[=<>!]=|&&|\|\||<>|[-+*/^%()[\]<>,.!|:=]/y;
const VERBATIM = '{% verbatim %}';
const VERBATIM_END = '{% endverbatim %}';
const ESCAPE = /\\(?:u[\da-fA-F]{4}|[ntr'"\\])/g;
const CONTROLS = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['r', '\r'],
]);
const HINTS: CharacterHints = [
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

export class PongoLexer extends Lexer {
  protected readonly trimmed = /[ \t\r\n]/;

  protected opened(opener: string): void {
    if (opener === '{#') {
      this.at = this.indexOfEnd('#}', 'the comment') + 2;
    } else if (this.source.startsWith(VERBATIM, this.at)) {
      this.verbatim();
    } else {
      const { kind, tokens, offset } = this.code(opener, ['-']);
      if (kind === 'tag' && tokens[0]?.text === 'comment') this.skipComment(offset);
    }
  }

  private verbatim(): void {
    const end = this.indexOfEnd(VERBATIM_END, VERBATIM);
    this.at += VERBATIM.length;
    this.text(end);
    this.at += VERBATIM_END.length;
  }

  /** What a comment block holds need not be a valid template. */
  private skipComment(offset: number): void {
    const end = this.find(COMMENT_END);
    if (!end) throw new Fault('{% comment %} is never closed; add {% endcomment %}', offset);
    this.at = end.index + end[0].length;
    this.trimsNextText = end[1] === '-';
  }

  protected token(closer: string, opened: number): Token {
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
    const quote = this.source[offset];
    return quote === '"' || quote === "'"
      ? token('string', this.string(quote))
      : this.stray(closer, opened, HINTS);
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
}
