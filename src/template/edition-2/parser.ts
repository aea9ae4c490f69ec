import { Fault } from '../errors';
import { filter, type Filter } from '../filters/filter';
import { isTrue } from '../runtime/operand';
import {
  textLiteral,
  type Argument,
  type Comparison,
  type Expression,
  type FilterUse,
  type Operation,
} from '../syntax/expression';
import type { Tag } from '../syntax/tag';
import { advising, filterAdvice, testAdvice } from './advice';
import { FILTERS } from './filters';
import { COMPARISONS, JOINS, not, POWERS, PRODUCTS, signed, SUMS } from './operators';
import { TermParser } from './term-parser';
import { TESTS } from './tests';

export type JinjaTag = Tag<JinjaParser>;

const PATTERN_FILTERS = new Set(['match', 'extractMatch', 'regex_replace', 'regex_findall']);
/** The filters that name a test, with the place of that argument. */
const TEST_PLACES = new Map(Object.entries({ select: 0, reject: 0, selectattr: 1, rejectattr: 1 }));
/** What these do to HTML that the filter before them has made. */
const AFTER_MARKUP = new Map<string, Filter>([
  ...['e', 'escape'].map(
    (name) => [name, { ...filter([], ({ input }) => input), givesMarkup: true }] as const,
  ),
  ['escaped', filter([], () => true)],
]);

/** Python's strings turn `\b` and `\1` into control characters, which nobody means in a regular expression. */
function withBackslashes(argument: Argument): Argument {
  // eslint-disable-next-line no-control-regex
  const value = textLiteral(argument.value)?.replace(/[\x01-\x08]/g, (control) =>
    control === '\b' ? '\\b' : `\\${control.charCodeAt(0)}`,
  );
  return value === undefined
    ? argument
    : { ...argument, value: { kind: 'literal', offset: argument.value.offset, value } };
}

/** One method for each level of precedence, loosest first. */
export class JinjaParser extends TermParser {
  whole(): Expression {
    return this.tuple(() => this.expression());
  }

  /** What a loop goes through. An `if` after it is the loop's own. */
  iterable(): Expression {
    return this.tuple(() => this.disjunction());
  }

  expression(): Expression {
    return this.findings.nested(this.peek().offset, () => this.conditional(this.disjunction()));
  }

  private conditional(then: Expression): Expression {
    const { offset } = this.peek();
    if (!this.accept('if')) return then;
    const condition = this.disjunction();
    const otherwise = this.accept('else')
      ? this.expression()
      : ({ kind: 'literal', offset, value: null } as const);
    const node = { kind: 'conditional', offset: then.offset, condition, then, otherwise } as const;
    return this.findings.nested(offset, () => this.conditional(node));
  }

  private disjunction(): Expression {
    return this.logic('or', () => this.logic('and', () => this.negation()));
  }

  private logic(operator: string, parse: () => Expression): Expression {
    const first = parse();
    const rest = [];
    while (this.accept(operator)) rest.push({ operator, operand: parse() });
    return rest.length > 0 ? { kind: 'logic', offset: first.offset, first, rest, givesOperand: true } : first;
  }

  private negation(): Expression {
    const { offset } = this.peek();
    if (!this.accept('not')) return this.comparison();
    const operand = this.findings.nested(offset, () => this.negation());
    return { kind: 'unary', offset, operator: 'not', apply: not, operand };
  }

  private comparison(): Expression {
    const first = this.sum();
    const rest: Operation<Comparison>[] = [];
    while (true) {
      const { offset } = this.peek();
      const operator = this.acceptWords('not', 'in') ?? this.accept(...COMPARISONS.keys()) ?? '';
      const apply = COMPARISONS.get(operator);
      if (!apply) return rest.length > 0 ? { kind: 'comparison', offset: first.offset, first, rest } : first;
      rest.push({ offset, operator, apply, operand: this.sum() });
    }
  }

  private sum(): Expression {
    const power = (): Expression => this.arithmetic(POWERS, () => this.filtered());
    return this.arithmetic(SUMS, () => this.arithmetic(JOINS, () => this.arithmetic(PRODUCTS, power)));
  }

  private filtered(): Expression {
    const input = this.term();
    const filters = this.filters();
    if (!filters[0]) return input;
    if (/^(?:d|default|defined|undefined)$/.test(filters[0].name)) this.findings.guard(input);
    return { kind: 'filtered', offset: input.offset, input, filters };
  }

  /** A sign binds tighter than a filter: `-x|abs` is never negative. */
  private term(): Expression {
    const { offset } = this.peek();
    const operator = this.accept('-', '+');
    if (!operator) return this.path(offset, this.primary());
    const operand = this.findings.nested(offset, () => this.term());
    return { kind: 'unary', offset, operator, apply: signed, operand };
  }

  /** Any run of `|filter` and `is test`. With `isOpen`, it begins with a filter that has no `|`. */
  filters(isOpen = false): FilterUse[] {
    const uses = isOpen ? [this.filter()] : [];
    for (let mark = this.accept('|', 'is'); mark; mark = this.accept('|', 'is')) {
      uses.push(mark === '|' ? this.filter(uses.at(-1)) : this.test(uses.at(-1)));
    }
    if (uses.length > 0 && (this.sees('.') || this.sees('['))) {
      const message =
        "a filter's result needs parentheses before a field or an index, as in (items|first).name";
      throw new Fault(message, this.peek().offset);
    }
    return uses;
  }

  private lookUp(kind: 'filter' | 'test', name: string, offset: number, previous?: FilterUse): Filter {
    const found = (kind === 'filter' ? FILTERS : TESTS).get(name);
    if (found) return (previous?.filter.givesMarkup ? AFTER_MARKUP.get(name) : undefined) ?? found;
    const advice = kind === 'filter' ? filterAdvice(name) : testAdvice(name);
    throw new Fault(`there is no ${kind} '${name}'${advising(advice)}`, offset);
  }

  private filter(previous?: FilterUse): FilterUse {
    const { offset } = this.peek();
    const name = this.name("a filter's name");
    const found = this.lookUp('filter', name, offset, previous);
    const given = this.callArguments();
    if (!given && this.sees(':') && !this.isColonExpected) this.refuseColon(name, found);
    const args = (PATTERN_FILTERS.has(name) ? given?.map(withBackslashes) : given) ?? [];
    const label = `|${name}`;
    const bound = this.bind(label, found, args, offset);
    this.check(bound[0], found.checkLiteral);
    const inner = bound[TEST_PLACES.get(name) ?? (name === 'map' ? 0 : -1)];
    const innerName = textLiteral(inner);
    if (inner && innerName !== undefined)
      this.lookUp(name === 'map' ? 'filter' : 'test', innerName, inner.offset);
    return { offset, name, label, filter: found, args };
  }

  private refuseColon(name: string, { parameters, isVariadic }: Filter): never {
    const colon = this.next();
    const { kind, offset } = this.peek();
    if (kind === 'string' || kind === 'number') this.next();
    const argument = parameters.length > 0 || isVariadic ? this.sourceSince(offset) || '…' : '';
    const fix = name === 'slice' ? 'value[from:to]' : `|${name}(${argument})`;
    throw new Fault(`a filter's arguments go in parentheses; write ${fix}`, colon.offset);
  }

  private test(previous?: FilterUse): FilterUse {
    const isNegated = this.accept('not') !== undefined;
    const { kind, offset, text: name } = this.peek();
    if (kind !== 'name') this.unexpected("a test's name");
    this.next();
    const found = this.lookUp('test', name, offset, previous);
    const args = this.callArguments() ?? (this.seesTestArgument() ? [this.testArgument()] : []);
    const label = `is ${name}`;
    this.bind(label, found, args, offset);
    const test: Filter = isNegated ? { ...found, apply: (call) => !isTrue(found.apply(call)) } : found;
    return { offset, name, label, filter: test, args };
  }

  private seesTestArgument(): boolean {
    const { kind, text } = this.peek();
    if (kind === 'name') return !['and', 'or', 'if', 'else'].includes(text);
    return kind === 'string' || kind === 'number' || text === '[' || text === '{';
  }

  private testArgument(): Argument {
    return { value: this.path(this.peek().offset, this.primary()) };
  }
}
