import { Fault } from '../errors';
import type { Filter } from '../filters/filter';
import type { Argument, Expression, FilterUse, Member } from '../syntax/expression';
import { ExpressionParser } from '../syntax/expression-parser';
import type { Tag } from '../syntax/tag';
import { MAX_DIGITS } from '../values/numbers';
import { filterAdvice } from './advice';
import { FILTERS } from './filters';
import { COMPARISONS, minus, opposite, POWERS, PRODUCTS, SUMS } from './operators';
import { addMember, readField, readName } from './paths';
import { checkLayout, Pitfalls } from './pitfalls';

export type PongoTag = Tag<PongoParser>;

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
const LOGIC = new Map(Object.entries({ and: 'and', '&&': 'and', or: 'or', '||': 'or' }));

/** One method for each level of precedence, loosest first. */
export class PongoParser extends ExpressionParser {
  readonly pitfalls = new Pitfalls(this.findings);
  protected readonly keywords = KEYWORDS;
  protected readonly hints = HINTS;

  whole(): Expression {
    return this.expression();
  }

  /** An expression whose truth is tested. */
  condition(): Expression {
    const condition = this.expression();
    this.pitfalls.tested(condition);
    return condition;
  }

  expression(): Expression {
    const first = this.comparison();
    const operations = this.operations(LOGIC, () => this.comparison());
    if (operations.length === 0) return first;
    const mixed = operations.find(({ apply }) => apply !== operations[0]?.apply);
    if (mixed) {
      this.findings.warn(
        mixed.offset,
        "'and' and 'or' have equal precedence and group to the right: 'a and b or c' means 'a and (b or c)'",
        'add parentheses',
      );
    }
    for (const { operand } of [{ operand: first }, ...operations]) this.pitfalls.tested(operand);
    const rest = operations.map(({ apply, operand }) => ({ operator: apply, operand }));
    return { kind: 'logic', offset: first.offset, first, rest, givesOperand: false };
  }

  /** Expressions that follow one another with only space between, as some tags take them. */
  expressionsUntil(word?: string): Expression[] {
    const expressions: Expression[] = [];
    while (!this.isAtEnd && !(word && this.sees(word))) expressions.push(this.expression());
    return expressions;
  }

  private comparison(): Expression {
    return this.findings.nested(this.peek().offset, () => {
      const first = this.sum();
      const { offset } = this.peek();
      const operator = this.acceptWords('not', 'in') ?? this.accept(...COMPARISONS.keys()) ?? '';
      const apply = COMPARISONS.get(operator);
      if (!apply) return first;
      const operand = operator.endsWith('in') ? this.sum() : this.comparison();
      this.pitfalls.compared(first, operator, operand, offset);
      return { kind: 'comparison', offset, first, rest: [{ offset, operator, apply, operand }] };
    });
  }

  /** A leading sign or `not` covers the whole first product: `-2 ^ 2` is -4. */
  private sum(): Expression {
    const first = this.signed(() => {
      const { offset } = this.peek();
      if (!this.accept('not', '!')) return this.product();
      const operand = this.product();
      this.pitfalls.tested(operand);
      return { kind: 'unary', offset, operator: 'not', apply: opposite, operand };
    });
    return this.calculation(SUMS, () => this.product(), first);
  }

  private product(): Expression {
    return this.calculation(PRODUCTS, () => this.power(), this.power());
  }

  private power(): Expression {
    return this.signed(() => {
      const base = this.filtered();
      return this.calculation(POWERS, () => this.findings.nested(base.offset, () => this.power()), base);
    });
  }

  private calculation(operators: typeof SUMS, parse: () => Expression, first: Expression): Expression {
    const result = this.arithmetic(operators, parse, first);
    if (result !== first && result.kind === 'arithmetic') this.pitfalls.calculated(result);
    return result;
  }

  private signed(parse: () => Expression): Expression {
    const { offset } = this.peek();
    if (this.accept('+', '-') !== '-') return parse();
    return { kind: 'unary', offset, operator: '-', apply: minus, operand: parse() };
  }

  private filtered(): Expression {
    const input = this.operand();
    const filters: FilterUse[] = [];
    while (this.accept('|')) filters.push(this.filter());
    if (!filters[0]) return input;
    this.pitfalls.filtered(input, filters[0]);
    if (/^d(?:efault(?:_if_none)?)?$/.test(filters[0].name)) this.findings.guard(input);
    return { kind: 'filtered', offset: input.offset, input, filters };
  }

  filter(): FilterUse {
    const { offset } = this.peek();
    const name = this.name("a filter's name");
    let filter = FILTERS.get(name);
    if (!filter) {
      const advice = filterAdvice(name);
      throw new Fault(`there is no filter '${name}'${advice ? `; ${advice}` : ''}`, offset);
    }
    if (name === 'native') this.findings.nativeOffsets.add(offset);
    let values: Expression[] = [];
    if (this.accept(':')) {
      values = [this.signed(() => this.operand())];
      // pongo2 lets any filter have an argument.
      if (filter.parameters.length === 0) filter = { ...filter, isVariadic: true };
    } else if (this.acceptAdjacent('(')) {
      values = this.filterArguments(name, filter);
    }
    this.check(values[0], filter.checkLiteral);
    return { offset, name, label: `|${name}`, filter, args: values.map((value) => ({ value })) };
  }

  /** In the order of the parameters, with null in the gaps that named arguments leave. */
  private filterArguments(name: string, { parameters }: Filter): Expression[] {
    const args: (Expression | undefined)[] = [];
    let position = 0;
    this.commaSeparated(')', () => {
      const { offset, text } = this.peek();
      const isNamed = this.sees('=', 1);
      const index = isNamed ? parameters.indexOf(text) : position++;
      if (index === -1 || index >= parameters.length || args[index]) {
        throw new Fault(`this argument does not fit ${name}(${parameters.join(', ')})`, offset);
      }
      if (isNamed) {
        this.next();
        this.next();
      }
      args[index] = this.expression();
    });
    return Array.from(args, (value) => value ?? { kind: 'literal', offset: this.peek().offset, value: null });
  }

  /** With a space before it, a bracket begins a tag's next argument. */
  private acceptAdjacent(bracket: string): boolean {
    return !this.peek().followsSpace && this.accept(bracket) !== undefined;
  }

  private operand(): Expression {
    const root = this.primary();
    if (root.kind === 'literal') return root;
    const members: Member[] = [];
    for (let member = this.member(); member; member = this.member()) addMember(members, member);
    if (members.length === 0) return root;
    const path = { kind: 'path', offset: root.offset, root, members } as const;
    this.findings.usePath(path);
    this.pitfalls.followed(path);
    return path;
  }

  private member(): Member | undefined {
    const { offset } = this.peek();
    if (this.acceptAdjacent('[')) {
      const key = this.expression();
      this.expect(']');
      return { offset, key, args: undefined, read: readField };
    }
    if (!this.accept('.')) return undefined;
    const field = this.peek();
    if (field.kind !== 'name' && field.kind !== 'number') this.unexpected("a field's name");
    this.next();
    const args = this.callArguments();
    if (field.text === 'Format') this.check(args?.[0]?.value, checkLayout);
    return { offset: field.offset, key: field.text, args, read: readField };
  }

  private callArguments(): Argument[] | undefined {
    return this.accept('(') && this.commaSeparated(')', () => ({ value: this.expression() }));
  }

  private primary(): Expression {
    const { kind, offset } = this.peek();
    if (kind === 'string') return { kind: 'literal', offset, value: this.next().text };
    if (kind === 'number') return { kind: 'literal', offset, value: this.number() };
    const word = this.accept('true', 'false');
    if (word) return { kind: 'literal', offset, value: word === 'true' };
    if (this.accept('['))
      return { kind: 'list', offset, items: this.commaSeparated(']', () => this.expression()) };
    if (this.accept('(')) {
      const operand = this.expression();
      this.expect(')');
      return { kind: 'group', offset, operand };
    }
    const name = this.name('a value');
    return this.used({ kind: 'name', offset, name, args: this.callArguments(), read: readName });
  }

  private number(): bigint | number {
    const { text, offset } = this.next();
    if (text.length > MAX_DIGITS) throw new Fault(`the number has more than ${MAX_DIGITS} digits`, offset);
    if (!this.accept('.')) return BigInt(text);
    if (this.peek().kind !== 'number') this.unexpected("digits after '.'");
    return Number(`${text}.${this.next().text}`);
  }
}
