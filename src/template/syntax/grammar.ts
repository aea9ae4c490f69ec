import type { Statement } from '../runtime/statement';
import type { Expression } from './expression';
import type { ExpressionParser } from './expression-parser';
import type { Findings } from './findings';
import type { CodeSegment, Segment } from './lexer';
import type { Tag } from './tag';

/** A template that is one `{{ }}`, with at most white space around it. */
export interface LoneExpression {
  readonly expression: Expression;
  readonly before: string;
  readonly after: string;
}

/** What makes an edition. All else is shared. */
export interface Grammar<Parser extends ExpressionParser> {
  lex(source: string): Segment[];
  parser(segment: CodeSegment, findings: Findings): Parser;
  readonly tags: ReadonlyMap<string, Tag<Parser>>;
  /** What to say of tags that people know from elsewhere. */
  readonly foreignTags: ReadonlyMap<string, string>;
  /** What `{{ }}` does. */
  print(expression: Expression): Statement;
  /** Whether it stands for its value in a flow's JSON, and whether `evaluate` gives that value. */
  typing(lone: LoneExpression, findings: Findings): { isNative: boolean; isTyped: boolean };
  /** The checks that need the whole template. */
  review(findings: Findings): void;
}
