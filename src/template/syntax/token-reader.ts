import { Fault, quoted } from '../errors';
import type { CodeSegment, Token } from './lexer';

const KEYWORDS = new Set(['in', 'and', 'or', 'not', 'true', 'false', 'as', 'export']);
/** For habits from Jinja and Django, by the token at which they go wrong. */
const HINTS = new Map([
  ['=', "compare with '=='"],
  ['if', 'write {% if a %}…{% elif b %}…{% else %}…{% endif %}'],
  ['is', "there is no 'is'; test the value itself, or compare with '=='"],
  ['AND', "write 'and' in lower case"],
  ['OR', "write 'or' in lower case"],
  ['*', "a power is written with '^'"],
]);

/** A cursor over the tokens of one `{{ }}` or `{% %}`. */
export class TokenReader {
  private at = 0;

  constructor(private readonly segment: CodeSegment) {}

  get isAtEnd(): boolean {
    return this.peek().kind === 'end';
  }

  peek(ahead = 0): Token {
    return this.segment.tokens[this.at + ahead] ?? this.segment.end;
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  /** Whether a symbol or word comes next. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== 'string';
  }

  accept<T extends string>(...choices: readonly T[]): T | undefined {
    const found = choices.find((text) => this.sees(text));
    if (found !== undefined) this.at++;
    return found;
  }

  expect<T extends string>(...choices: readonly T[]): T {
    return this.accept(...choices) ?? this.unexpected(choices.map((text) => `'${text}'`).join(' or '));
  }

  name(wanted = 'a name'): string {
    const { kind, text } = this.peek();
    if (kind !== 'name' || KEYWORDS.has(text)) this.unexpected(wanted);
    return this.next().text;
  }

  /** Reads members up to the closing bracket. A comma may follow the last one. */
  commaSeparated<T>(closer: string, member: () => T): T[] {
    const members: T[] = [];
    while (!this.accept(closer)) {
      members.push(member());
      if (this.expect(',', closer) === closer) break;
    }
    return members;
  }

  finish(): void {
    if (!this.isAtEnd) this.unexpected(`'${this.segment.end.text}'`);
  }

  unexpected(wanted: string): never {
    const { kind, text, offset } = this.peek();
    if (kind === 'string') throw new Fault(`expected ${wanted}, found the string ${quoted(text)}`, offset);
    const hint = HINTS.get(text);
    throw new Fault(`expected ${wanted}, found '${text}'${hint ? `; ${hint}` : ''}`, offset);
  }
}
