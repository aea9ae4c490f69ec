import { Fault, quoted } from '../errors';
import type { CodeSegment, Token } from './lexer';

/** A cursor over the tokens of one `{{ }}` or `{% %}`. */
export abstract class TokenReader {
  /** Words that are not names. */
  protected abstract readonly keywords: ReadonlySet<string>;
  /** Advice, by the token at which a habit from another language goes wrong. */
  protected abstract readonly hints: ReadonlyMap<string, string>;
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

  /** Two words that only count together, such as `not in`. */
  acceptWords(first: string, second: string): string | undefined {
    if (!this.sees(first) || !this.sees(second, 1)) return undefined;
    this.at += 2;
    return `${first} ${second}`;
  }

  /** The source from `offset` up to the next token. */
  sourceSince(offset: number): string {
    return this.segment.source.slice(offset, this.peek().offset).trimEnd();
  }

  expect<T extends string>(...choices: readonly T[]): T {
    return this.accept(...choices) ?? this.unexpected(choices.map((text) => `'${text}'`).join(' or '));
  }

  name(wanted = 'a name'): string {
    const { kind, text } = this.peek();
    if (kind !== 'name' || this.keywords.has(text)) this.unexpected(wanted);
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
    const hint = this.hints.get(text);
    throw new Fault(`expected ${wanted}, found '${text}'${hint ? `; ${hint}` : ''}`, offset);
  }
}
