import { Fault } from '../errors';
import type { LiteralCheck } from '../filters/filter';
import { textLiteral, type Arithmetic, type Expression, type Node, type Operation } from './expression';
import type { Findings } from './findings';
import type { CodeSegment } from './lexer';
import { TokenReader } from './token-reader';

/** An edition's operators of one precedence, with their meanings. */
export type Operators<Meaning> = ReadonlyMap<string, Meaning>;

/** What the two editions' parsers share. Each reads the inside of one `{{ }}` or `{% %}`. */
export abstract class ExpressionParser extends TokenReader {
  constructor(
    segment: CodeSegment,
    protected readonly findings: Findings,
  ) {
    super(segment);
  }

  /** All that a `{{ }}` may hold. */
  abstract whole(): Expression;

  /** Reads a name that the template gives a value. */
  declare(): string {
    const name = this.name();
    this.findings.locals.add(name);
    return name;
  }

  /** Judges an argument now, if it is text in quotes. */
  check(argument: Expression | undefined, check: LiteralCheck | undefined): void {
    const text = textLiteral(argument);
    if (!argument || text === undefined || this.findings.isData) return;
    const { level, message = '', fix } = check?.(text, this.findings.budget) ?? {};
    if (level === 'error') throw new Fault(fix ? `${message}; ${fix}` : message, argument.offset);
    if (level) this.findings.report(level, argument.offset, message, fix);
  }

  protected operations<Meaning>(
    operators: Operators<Meaning>,
    parse: () => Expression,
  ): Operation<Meaning>[] {
    const operations: Operation<Meaning>[] = [];
    while (true) {
      const { kind, text: operator, offset } = this.peek();
      const apply = kind === 'string' ? undefined : operators.get(operator);
      if (apply === undefined) return operations;
      this.next();
      operations.push({ offset, operator, apply, operand: parse() });
    }
  }

  protected arithmetic(
    operators: Operators<Arithmetic>,
    parse: () => Expression,
    first = parse(),
  ): Expression {
    const rest = this.operations(operators, parse);
    return rest.length > 0 ? { kind: 'arithmetic', offset: first.offset, first, rest } : first;
  }

  /** Notes the use of a top-level name. */
  protected used(node: Node<'name'>): Expression {
    if (node.args && node.name === 'secret' && !this.findings.macros.has(node.name)) {
      throw new Fault(
        "secret() must be a whole {{ }}, as in {{ secret('NAME') }}: its value is filled in when a pack takes " +
          'the command, so a template cannot filter, test or keep it',
        node.offset,
      );
    }
    this.findings.use(node);
    return node;
  }
}
