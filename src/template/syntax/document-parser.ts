import { Fault } from '../errors';
import { nearMiss } from '../near-miss';
import { sequence, type Statement } from '../runtime/statement';
import type { Expression } from './expression';
import type { ExpressionParser } from './expression-parser';
import { Findings } from './findings';
import type { Grammar } from './grammar';
import type { CodeSegment, Segment } from './lexer';
import type { Block, BlockOptions, TagSource } from './tag';

export interface Document {
  readonly body: Statement;
  readonly findings: Findings;
  /** The text, if there is nothing else. */
  readonly constant: string | undefined;
  /** The only `{{ }}`, if there is nothing but white space around it. */
  readonly loneExpression: Expression | undefined;
  /** The lone expression, if the edition takes it for its value. */
  readonly typedExpression: Expression | undefined;
  readonly isNative: boolean;
}

const LOADING_TAGS = new Set(['block', 'extends', 'from', 'import', 'include', 'ssi']);
const SECRET_NAME = /^\w+$/;

class DocumentParser<Parser extends ExpressionParser> {
  private at = 0;
  private readonly printed: Expression[] = [];
  /** The open tags that would read or change what is written inside them. */
  private readonly captors: string[] = [];

  constructor(
    private readonly grammar: Grammar<Parser>,
    private readonly segments: readonly Segment[],
    private readonly findings: Findings,
  ) {}

  document(): Document {
    const { body } = this.statements([]);
    const { grammar, segments, findings } = this;
    const textOf = (some: readonly Segment[]): string =>
      some.map((segment) => (segment.kind === 'text' ? segment.text : '')).join('');
    const code = segments.findIndex(({ kind }) => kind !== 'text');
    const text = textOf(segments);
    const isLone = code === segments.findLastIndex(({ kind }) => kind !== 'text') && text.trim() === '';
    const expression = isLone ? this.printed[0] : undefined;
    const typing =
      expression &&
      grammar.typing(
        { expression, before: textOf(segments.slice(0, code)), after: textOf(segments.slice(code)) },
        findings,
      );
    grammar.review(findings);
    return {
      body,
      findings,
      constant: code === -1 ? text : undefined,
      loneExpression: expression,
      typedExpression: typing?.isTyped ? expression : undefined,
      isNative: typing?.isNative ?? false,
    };
  }

  /** Reads up to one of the closing tags, or to the end of the template. */
  private statements(closers: readonly string[]): Block<Parser> | { body: Statement; closer: undefined } {
    const statements: Statement[] = [];
    for (let segment = this.segments[this.at++]; segment; segment = this.segments[this.at++]) {
      let statement: Statement;
      if (segment.kind === 'text') {
        const { text } = segment;
        statement = (_, output) => output.write(text);
      } else {
        const args = this.grammar.parser(segment, this.findings);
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

  private output(args: Parser): Statement {
    const isSecret =
      args.sees('secret') && args.sees('(', 1) && args.sees(')', 3) && args.peek(4).kind === 'end';
    if (isSecret && !this.findings.macros.has('secret')) return this.secret(args);
    const expression = args.whole();
    args.finish();
    this.printed.push(expression);
    return this.grammar.print(expression);
  }

  private secret(args: Parser): Statement {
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

  private tag({ offset }: CodeSegment, args: Parser, closers: readonly string[]): Statement {
    if (args.peek().kind !== 'name') args.unexpected("a tag's name");
    const name = args.next().text;
    const parse = this.grammar.tags.get(name);
    if (!parse) throw new Fault(this.unknownTag(name, closers), offset);
    const block: TagSource<Parser>['block'] = (wanted, options = {}) => {
      // The opening tag's own mistakes come first.
      args.finish();
      return this.findings.nested(offset, () => this.block(name, offset, wanted, options));
    };
    const statement = parse({ args, block, findings: this.findings });
    args.finish();
    return statement;
  }

  private block(
    name: string,
    offset: number,
    closers: readonly string[],
    options: BlockOptions,
  ): Block<Parser> {
    if (options.captures) this.captors.push(name);
    const block = this.statements(closers);
    if (options.captures) this.captors.pop();
    if (block.closer === undefined)
      throw new Fault(`{% ${name} %} is never closed; add {% end${name} %}`, offset);
    if (block.closer !== options.closerWithArguments) block.args.finish();
    return block;
  }

  private unknownTag(name: string, closers: readonly string[]): string {
    const advice = this.grammar.foreignTags.get(name);
    if (advice) return advice;
    if (LOADING_TAGS.has(name)) {
      return `{% ${name} %} is refused, since templates cannot load files; use template(datastore('key'), Context)`;
    }
    if (/^(?:end|else$|elif$|empty$)/.test(name)) {
      const wanted = closers.map((closer) => `{% ${closer} %}`).join(' or ');
      return wanted ? `expected ${wanted}, found {% ${name} %}` : `{% ${name} %} has no opening tag`;
    }
    const meant = nearMiss(name, [...closers, ...this.grammar.tags.keys()]);
    return `there is no tag '${name}'${meant ? `; did you mean '${meant}'?` : ''}`;
  }
}

export function parseDocument<Parser extends ExpressionParser>(
  grammar: Grammar<Parser>,
  source: string,
  origin: 'flow' | 'data',
): Document {
  return new DocumentParser(grammar, grammar.lex(source), new Findings(origin === 'data')).document();
}
