import { Fault } from '../errors';
import { nearMiss } from '../near-miss';
import { writeValue } from '../runtime/evaluate';
import { sequence, type Statement } from '../runtime/statement';
import { REFUSED_TAGS, TAGS } from '../tags';
import type { Block, BlockOptions, TagSource } from '../tags/tag';
import type { Expression } from './expression';
import { ExpressionParser } from './expression-parser';
import { Findings } from './findings';
import { lex, type CodeSegment, type Segment } from './lexer';

export interface Document {
  readonly body: Statement;
  readonly findings: Findings;
  /** The text, if there is nothing else. */
  readonly constant: string | undefined;
  /** The only `{{ }}`, if there is nothing but white space around it. */
  readonly loneExpression: Expression | undefined;
  readonly hasText: boolean;
}

const SECRET_NAME = /^\w+$/;

class DocumentParser {
  private at = 0;
  private readonly printed: Expression[] = [];
  /** The open tags that would read or change what is written inside them. */
  private readonly captors: string[] = [];

  constructor(
    private readonly segments: readonly Segment[],
    private readonly findings: Findings,
  ) {}

  document(): Document {
    const { body } = this.statements([]);
    const texts = this.segments.filter((segment) => segment.kind === 'text');
    const text = texts.map((segment) => segment.text).join('');
    const codeCount = this.segments.length - texts.length;
    return {
      body,
      findings: this.findings,
      constant: codeCount === 0 ? text : undefined,
      loneExpression: codeCount === 1 && text.trim() === '' ? this.printed[0] : undefined,
      hasText: text !== '',
    };
  }

  /** Reads up to one of the closing tags, or to the end of the template. */
  private statements(closers: readonly string[]): Block | { body: Statement; closer: undefined } {
    const statements: Statement[] = [];
    for (let segment = this.segments[this.at++]; segment; segment = this.segments[this.at++]) {
      let statement: Statement;
      if (segment.kind === 'text') {
        const { text } = segment;
        statement = (_, output) => output.write(text);
      } else {
        const args = new ExpressionParser(segment, this.findings);
        const closer = segment.kind === 'tag' ? args.accept(...closers) : undefined;
        if (closer) return { body: sequence(statements), closer, args };
        statement = segment.kind === 'tag' ? this.tag(segment, args, closers) : this.output(args);
      }
      const { offset } = segment;
      statements.push((scope, output) => {
        scope.rendering.offset = offset;
        statement(scope, output);
      });
    }
    return { body: sequence(statements), closer: undefined };
  }

  private output(args: ExpressionParser): Statement {
    const isSecret =
      args.sees('secret') && args.sees('(', 1) && args.sees(')', 3) && args.peek(4).kind === 'end';
    if (isSecret && !this.findings.macros.has('secret')) return this.secret(args);
    const expression = args.expression();
    args.finish();
    this.printed.push(expression);
    return (scope, output) => writeValue(expression, scope, output);
  }

  private secret(args: ExpressionParser): Statement {
    const { offset } = args.peek();
    const { kind, text: name } = args.peek(2);
    const refuse = (reason: string): never => {
      throw new Fault(reason, offset);
    };
    if (this.findings.isData)
      refuse('secret() works only in the flow itself, since data must not choose a secret');
    if (kind !== 'string') refuse('secret() takes a name in quotes, since data must not choose a secret');
    if (!SECRET_NAME.test(name)) refuse("a secret's name is made of letters, digits and '_'");
    const captor = this.captors.at(-1);
    if (captor) {
      refuse(
        `secret() cannot stand inside {% ${captor} %}, which reads its content: ` +
          'a secret is filled in later, when a pack takes the command',
      );
    }
    this.findings.secrets.push({ name, offset });
    return (_, output) => output.writeSecret(name);
  }

  private tag({ offset }: CodeSegment, args: ExpressionParser, closers: readonly string[]): Statement {
    const name = args.name("a tag's name");
    const parse = TAGS.get(name);
    if (!parse) throw new Fault(unknownTag(name, closers), offset);
    const block: TagSource['block'] = (wanted, options = {}) => {
      // The opening tag's own mistakes come first.
      args.finish();
      return this.findings.nested(offset, () => this.block(name, offset, wanted, options));
    };
    const statement = parse({ args, block, findings: this.findings });
    args.finish();
    return statement;
  }

  private block(name: string, offset: number, closers: readonly string[], options: BlockOptions): Block {
    if (options.captures) this.captors.push(name);
    const block = this.statements(closers);
    if (options.captures) this.captors.pop();
    if (block.closer === undefined)
      throw new Fault(`{% ${name} %} is never closed; add {% end${name} %}`, offset);
    if (block.closer !== options.closerWithArguments) block.args.finish();
    return block;
  }
}

function unknownTag(name: string, closers: readonly string[]): string {
  if (REFUSED_TAGS.has(name)) {
    return `{% ${name} %} is refused, since templates cannot load files; use template(datastore('key'), Context)`;
  }
  if (name === 'raw' || name === 'verbatim') return 'write exactly {% verbatim %} and {% endverbatim %}';
  if (/^(?:end|else$|elif$|empty$)/.test(name)) {
    const wanted = closers.map((closer) => `{% ${closer} %}`).join(' or ');
    return wanted ? `expected ${wanted}, found {% ${name} %}` : `{% ${name} %} has no opening tag`;
  }
  const meant = nearMiss(name, [...closers, ...TAGS.keys()]);
  return `there is no tag '${name}'${meant ? `; did you mean '${meant}'?` : ''}`;
}

export function parseDocument(source: string, origin: 'flow' | 'data'): Document {
  return new DocumentParser(lex(source), new Findings(origin === 'data')).document();
}
