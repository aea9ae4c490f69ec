import { Fault } from '../errors';
import { FILTERS } from '../filters';
import type { Filter } from '../filters/filter';
import { nearMiss } from '../near-miss';
import { FUNCTIONS } from '../runtime/functions';
import { MAX_DIGITS, type ArithmeticOperator } from '../values/numbers';
import type { ComparisonOperator, Expression, FilterUse, Member, Operation } from './expression';
import type { Findings } from './findings';
import type { CodeSegment } from './lexer';
import { TokenReader } from './token-reader';

const isTextLiteral = (expression: Expression): boolean =>
  expression.kind === 'literal' && typeof expression.value === 'string';

/** One method for each level of precedence, loosest first. */
export class ExpressionParser extends TokenReader {
  constructor(
    segment: CodeSegment,
    private readonly findings: Findings,
  ) {
    super(segment);
  }

  /** Reads a name that the template gives a value. */
  declare(): string {
    const name = this.name();
    this.findings.locals.add(name);
    return name;
  }

  expression(): Expression {
    const first = this.comparison();
    const rest = this.operations(['and', '&&', 'or', '||'], () => this.comparison()).map(
      (operation) => ({ ...operation, operator: /and|&&/.test(operation.operator) ? 'and' : 'or' }) as const,
    );
    const mixed = rest.find(({ operator }) => operator !== rest[0]?.operator);
    if (mixed) {
      this.findings.warn(
        mixed.offset,
        "'and' and 'or' have equal precedence and group to the right: 'a and b or c' means 'a and (b or c)'",
        'add parentheses',
      );
    }
    return rest.length > 0 ? { kind: 'logic', offset: first.offset, first, rest } : first;
  }

  /** Expressions that follow one another with only space between, as some tags take them. */
  expressionsUntil(word?: string): Expression[] {
    const expressions: Expression[] = [];
    while (!this.isAtEnd && !(word && this.sees(word))) expressions.push(this.expression());
    return expressions;
  }

  private comparison(): Expression {
    return this.findings.nested(this.peek().offset, () => {
      const left = this.sum();
      const { offset } = this.peek();
      const operator = this.comparisonOperator();
      if (!operator) return left;
      const right = operator.endsWith('in') ? this.sum() : this.comparison();
      if (left.kind === 'not') {
        const message = `'not' binds tighter than '${operator}', so it applies to the left side alone`;
        this.findings.warn(left.offset, message, `write not (a ${operator} b)`);
      }
      if (/^[<>]=?$/.test(operator) && [left, right].some(isTextLiteral)) {
        const message = `'${operator}' compares numbers, and text that is no number counts as 0`;
        this.findings.warn(offset, message, 'write a number without quotes');
      }
      return { kind: 'comparison', offset, operator, left, right };
    });
  }

  private comparisonOperator(): ComparisonOperator | undefined {
    if (!this.sees('not') || !this.sees('in', 1))
      return this.accept('==', '!=', '<>', '<', '<=', '>', '>=', 'in');
    this.next();
    this.next();
    return 'not in';
  }

  /** A leading sign or `not` covers the whole first product: `-2 ^ 2` is -4. */
  private sum(): Expression {
    const first = this.signed(() => {
      const { offset } = this.peek();
      return this.accept('not', '!') ? { kind: 'not', offset, operand: this.product() } : this.product();
    });
    const rest = this.operations(['+', '-'], () => this.product());
    const joining = rest.find(
      ({ operator, operand }, index) =>
        operator === '+' && (isTextLiteral(operand) || (index === 0 && isTextLiteral(first))),
    );
    if (joining) {
      const message = "'+' adds numbers, and text that is no number counts as 0";
      this.findings.warn(joining.offset, message, 'join text with |add:');
    }
    return arithmetic(first, rest);
  }

  private product(): Expression {
    const first = this.power();
    return arithmetic(
      first,
      this.operations(['*', '/', '%'], () => this.power()),
    );
  }

  private power(): Expression {
    return this.signed(() => {
      const base = this.filtered();
      return arithmetic(
        base,
        this.operations(['^'], () => this.findings.nested(base.offset, () => this.power())),
      );
    });
  }

  private signed(parse: () => Expression): Expression {
    const { offset } = this.peek();
    return this.accept('+', '-') === '-' ? { kind: 'minus', offset, operand: parse() } : parse();
  }

  private operations<T extends string>(operators: readonly T[], parse: () => Expression): Operation<T>[] {
    const operations: Operation<T>[] = [];
    while (true) {
      const { offset } = this.peek();
      const operator = this.accept(...operators);
      if (!operator) return operations;
      operations.push({ offset, operator, operand: parse() });
    }
  }

  private filtered(): Expression {
    const input = this.operand();
    const filters: FilterUse[] = [];
    while (this.accept('|')) filters.push(this.filter());
    return filters.length > 0 ? { kind: 'filtered', offset: input.offset, input, filters } : input;
  }

  filter(): FilterUse {
    const { offset } = this.peek();
    const name = this.name("a filter's name");
    const filter = FILTERS.get(name);
    if (!filter) throw new Fault(`there is no filter '${name}'${filterHint(name)}`, offset);
    if (name === 'native') this.findings.nativeOffsets.add(offset);
    let args: FilterUse['args'] = [];
    if (this.accept(':')) args = [this.signed(() => this.operand())];
    else if (this.acceptAdjacent('(')) args = this.filterArguments(name, filter);
    const [first] = args;
    if (first?.kind === 'literal' && typeof first.value === 'string' && !this.findings.isData) {
      const problem = filter.checkLiteral?.(first.value, this.findings.budget);
      if (problem?.refuses) throw new Fault(problem.message, first.offset);
      if (problem) this.findings.warn(first.offset, problem.message);
    }
    return { offset, name, filter, args };
  }

  private filterArguments(name: string, { parameters }: Filter): FilterUse['args'] {
    const args = parameters.map((): Expression | undefined => undefined);
    let position = 0;
    this.commaSeparated(')', () => {
      const { offset, text } = this.peek();
      const isNamed = this.sees('=', 1);
      const index = isNamed ? parameters.indexOf(text) : position++;
      if (index === -1 || index >= args.length || args[index]) {
        throw new Fault(`this argument does not fit ${name}(${parameters.join(', ')})`, offset);
      }
      if (isNamed) {
        this.next();
        this.next();
      }
      args[index] = this.expression();
    });
    return args;
  }

  /** With a space before it, a bracket begins a tag's next argument. */
  private acceptAdjacent(bracket: string): boolean {
    return !this.peek().followsSpace && this.accept(bracket) !== undefined;
  }

  private operand(): Expression {
    const root = this.primary();
    if (root.kind === 'literal') return root;
    const members: Member[] = [];
    for (let member = this.member(); member; member = this.member()) members.push(member);
    return members.length > 0 ? { kind: 'path', offset: root.offset, root, members } : root;
  }

  private member(): Member | undefined {
    const { offset } = this.peek();
    if (this.acceptAdjacent('[')) {
      const key = this.expression();
      this.expect(']');
      return { offset, key, args: undefined };
    }
    if (!this.accept('.')) return undefined;
    const field = this.peek();
    if (field.kind !== 'name' && field.kind !== 'number') this.unexpected("a field's name");
    this.next();
    return { offset: field.offset, key: field.text, args: this.callArguments() };
  }

  private callArguments(): Expression[] | undefined {
    return this.accept('(') && this.commaSeparated(')', () => this.expression());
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
    const args = this.callArguments();
    if (args && name === 'secret' && !this.findings.macros.has(name)) {
      throw new Fault(
        "secret() must be a whole {{ }}, as in {{ secret('NAME') }}: its value is filled in when a pack takes " +
          'the command, so a template cannot filter, test or keep it',
        offset,
      );
    }
    this.findings.use(name, offset, args !== undefined);
    return { kind: 'name', offset, name, args };
  }

  private number(): bigint | number {
    const { text, offset } = this.next();
    if (text.length > MAX_DIGITS) throw new Fault(`the number has more than ${MAX_DIGITS} digits`, offset);
    if (!this.accept('.')) return BigInt(text);
    if (this.peek().kind !== 'number') this.unexpected("digits after '.'");
    return Number(`${text}.${this.next().text}`);
  }
}

function arithmetic(first: Expression, rest: readonly Operation<ArithmeticOperator>[]): Expression {
  return rest.length > 0 ? { kind: 'arithmetic', offset: first.offset, first, rest } : first;
}

function filterHint(name: string): string {
  if (FUNCTIONS.has(name)) return `; it is a function, so write ${name}(…)`;
  const meant = name === 'tojson' ? 'json' : nearMiss(name, FILTERS.keys());
  return meant ? `; did you mean '${meant}'?` : '';
}
