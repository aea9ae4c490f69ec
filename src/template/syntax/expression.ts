import type { Filter } from '../filters/filter';
import type { ArithmeticOperator } from '../values/numbers';
import type { Value } from '../values/value';

export type ComparisonOperator = '==' | '!=' | '<>' | '<' | '<=' | '>' | '>=' | 'in' | 'not in';

/** `.name`, `.0` or `[key]`, perhaps called. */
export interface Member {
  readonly offset: number;
  readonly key: string | Expression;
  readonly args: readonly Expression[] | undefined;
}

export interface FilterUse {
  readonly offset: number;
  readonly name: string;
  readonly filter: Filter;
  /** By the filter's parameters. Named arguments may leave gaps. */
  readonly args: readonly (Expression | undefined)[];
}

export interface Operation<Operator> {
  readonly offset: number;
  readonly operator: Operator;
  readonly operand: Expression;
}

/** Runs of operators, members and filters are lists, so that a long one does not make a deep tree. */
export type Expression = { readonly offset: number } & Readonly<
  | { kind: 'literal'; value: Value }
  | { kind: 'list'; items: readonly Expression[] }
  | { kind: 'name'; name: string; args: readonly Expression[] | undefined }
  | { kind: 'path'; root: Expression; members: readonly Member[] }
  | { kind: 'filtered'; input: Expression; filters: readonly FilterUse[] }
  | { kind: 'group' | 'not' | 'minus'; operand: Expression }
  | { kind: 'arithmetic'; first: Expression; rest: readonly Operation<ArithmeticOperator>[] }
  | { kind: 'logic'; first: Expression; rest: readonly Operation<'and' | 'or'>[] }
  | { kind: 'comparison'; operator: ComparisonOperator; left: Expression; right: Expression }
>;
