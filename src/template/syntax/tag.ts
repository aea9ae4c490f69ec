import type { Rendering } from '../runtime/rendering';
import type { Statement } from '../runtime/statement';
import type { Findings } from './findings';

export interface Block<Parser> {
  readonly body: Statement;
  /** The tag that ended it, and what follows that tag's name. */
  readonly closer: string;
  readonly args: Parser;
}

export interface BlockOptions {
  /** The tag reads or changes the block's output, so no secret may stand in it. */
  readonly captures?: boolean;
  /** The one closing tag whose name may be followed by more. */
  readonly closerWithArguments?: string;
}

export interface TagSource<Parser> {
  /** What follows the tag's name. All of it must be read before the first block. */
  readonly args: Parser;
  readonly findings: Findings;
  readonly block: (closers: readonly string[], options?: BlockOptions) => Block<Parser>;
}

export type Tag<Parser> = (source: TagSource<Parser>) => Statement;

/** What one tag remembers between its turns, for the length of one render. */
export class TagState<T> extends WeakMap<Rendering, T> {}
