import { Fault } from '../errors';
import { bindArguments, type Signature } from '../runtime/arguments';
import type { Argument, Expression, Member } from '../syntax/expression';
import { ExpressionParser } from '../syntax/expression-parser';
import { MAX_DIGITS } from '../values/numbers';
import { JINJA_FUNCTIONS } from './functions';
import { callName, fieldReader, methodReader, readName, sliceReader } from './paths';

const CONSTANTS = new Map(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);
const KEYWORDS = new Set(['and', 'or', 'not', 'in', 'is', 'if', 'else', ...CONSTANTS.keys()]);
const HINTS = new Map([
  ['=', "compare with '=='"],
  ['||', "write 'or'"],
  ['AND', "write 'and' in lower case"],
  ['OR', "write 'or' in lower case"],
  ['reversed', 'write |reverse'],
  ['sorted', 'write |sort'],
  ['recursive', 'loops are not recursive here, but a macro may call itself'],
]);

/** Reads what operators and filters work on: literals and names, with their fields, slices and calls. */
export abstract class TermParser extends ExpressionParser {
  protected readonly keywords = KEYWORDS;
  protected readonly hints = HINTS;

  /** Within a slice or a map's key, a colon after a filter is not pongo2's way to give an argument. */
  protected isColonExpected = false;

  abstract expression(): Expression;

  private beforeColon(): Expression {
    const outer = this.isColonExpected;
    this.isColonExpected = true;
    const expression = this.expression();
    this.isColonExpected = outer;
    return expression;
  }

  /** Expressions with commas between them are a list, since there are no tuples. */
  protected tuple(parse: () => Expression): Expression {
    const first = parse();
    if (!this.sees(',')) return first;
    const items = [first];
    while (this.accept(',') && !this.isAtEnd && !this.sees(')')) items.push(parse());
    return { kind: 'list', offset: first.offset, items };
  }

  /** `root` began at `start`. */
  protected path(start: number, root: Expression): Expression {
    const members: Member[] = [];
    for (let member = this.member(start); member; member = this.member(start)) members.push(member);
    if (members.length === 0) return root;
    const path = { kind: 'path', offset: start, root, members } as const;
    this.findings.usePath(path);
    return path;
  }

  private member(start: number): Member | undefined {
    if (!this.sees('.') && !this.sees('[')) return undefined;
    const ownerPath = this.sourceSince(start);
    const field = (offset: number, key: Member['key']): Member => {
      return { offset, key, args: undefined, read: fieldReader(ownerPath, this.sourceSince(start)) };
    };
    const bracket = this.next();
    if (bracket.text === '[') {
      const bounds = [this.sees(':') ? undefined : this.beforeColon()];
      while (bounds.length < 3 && this.accept(':'))
        bounds.push(this.sees(':') || this.sees(']') ? undefined : this.beforeColon());
      this.expect(']');
      if (bounds.length === 1) return field(bracket.offset, bounds[0]);
      const read = sliceReader(this.sourceSince(start), bounds);
      return { offset: bracket.offset, key: undefined, args: undefined, read };
    }
    const { kind, text, offset } = this.peek();
    if (kind === 'number') return field(offset, this.primary());
    if (kind !== 'name') this.unexpected("a field's name");
    this.next();
    const args = this.callArguments();
    return args ? { offset, key: text, args, read: methodReader(text) } : field(offset, text);
  }

  protected callArguments(): Argument[] | undefined {
    let isNamed = false;
    return (
      this.accept('(') &&
      this.commaSeparated(')', (): Argument => {
        const spread = this.accept('*', '**');
        if (spread) return { spread, value: this.expression() };
        const { kind, text: name, offset } = this.peek();
        if (kind === 'name' && this.acceptWords(name, '=')) {
          isNamed = true;
          return { name, value: this.expression() };
        }
        if (isNamed) throw new Fault('an argument without a name cannot follow a named one', offset);
        return { value: this.expression() };
      })
    );
  }

  /** Checks a call now, unless it spreads a list or a map. Gives its arguments in the order of the parameters. */
  protected bind(
    label: string,
    signature: Signature,
    args: readonly Argument[],
    offset: number,
  ): readonly (Expression | undefined)[] {
    if (args.some(({ spread }) => spread)) return [];
    const positional = args.filter(({ name }) => name === undefined).map(({ value }) => value);
    const named = new Map(
      args.flatMap(({ name, value }) => (name === undefined ? [] : [[name, value] as const])),
    );
    try {
      return bindArguments(label, signature, named.size > 0 ? { positional, named } : { positional })
        .positional;
    } catch (error) {
      throw error instanceof Fault ? new Fault(error.message, offset) : error;
    }
  }

  protected primary(): Expression {
    const { kind, text, offset } = this.peek();
    if (kind === 'number') return { kind: 'literal', offset, value: this.number() };
    if (kind === 'string') {
      let value = '';
      while (this.peek().kind === 'string') value += this.next().text;
      return { kind: 'literal', offset, value };
    }
    const constant = CONSTANTS.get(text);
    if (constant !== undefined && this.accept(text)) return { kind: 'literal', offset, value: constant };
    if (this.accept('['))
      return { kind: 'list', offset, items: this.commaSeparated(']', () => this.expression()) };
    if (this.accept('{'))
      return { kind: 'map', offset, entries: this.commaSeparated('}', () => this.entry()) };
    if (this.acceptWords('(', ')')) return { kind: 'list', offset, items: [] };
    if (this.accept('(')) {
      const inner = this.tuple(() => this.expression());
      this.expect(')');
      return inner;
    }
    const name = this.name('a value');
    const args = this.callArguments();
    const builtIn = args && !this.findings.locals.has(name) && JINJA_FUNCTIONS.get(name);
    if (builtIn) this.bind(`${name}()`, builtIn, args, offset);
    return this.used({ kind: 'name', offset, name, args, read: args ? callName : readName });
  }

  private entry(): [Expression, Expression] {
    const key = this.beforeColon();
    this.expect(':');
    return [key, this.expression()];
  }

  private number(): bigint | number {
    const { text, offset } = this.next();
    const digits = text.replaceAll('_', '');
    const value = /^\d+[.e]/i.test(digits) ? Number(digits) : BigInt(digits);
    if (Number(value) < 10 ** MAX_DIGITS) return value;
    throw new Fault(`the number has more than ${MAX_DIGITS} digits`, offset);
  }
}
