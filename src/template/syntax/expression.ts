import type { Budget } from '../budget';
import type { Filter } from '../filters/filter';
import type { Operand } from '../runtime/operand';
import type { Scope } from '../runtime/scope';
import type { Value } from '../values/value';

/** `value`, `name=value`, `*list` or `**map`. */
export interface Argument {
  readonly name?: string;
  readonly spread?: '*' | '**';
  readonly value: Expression;
}

/** What follows a value to reach into it, such as `.name`, `[key]` or `.method()`. */
export interface Member {
  readonly offset: number;
  /** Undefined for a slice. */
  readonly key: string | Expression | undefined;
  readonly args: readonly Argument[] | undefined;
  readonly read: (owner: Operand, member: Member, scope: Scope) => Operand;
}

export interface FilterUse {
  readonly offset: number;
  readonly name: string;
  /** How messages name it. */
  readonly label: string;
  readonly filter: Filter;
  readonly args: readonly Argument[];
}

export type Arithmetic = (left: Value, right: Value, budget: Budget) => Value;
export type Comparison = (left: Operand, right: Operand, budget: Budget) => boolean;
export type Unary = (input: Operand, node: Node<'unary'>) => Value;

export interface Operation<Meaning> {
  readonly offset: number;
  readonly operator: string;
  readonly apply: Meaning;
  readonly operand: Expression;
}

/** Runs of operators, members and filters are lists, so that a long one does not make a deep tree. */
export type Expression = { readonly offset: number } & Readonly<
  | { kind: 'literal'; value: Value }
  | { kind: 'list'; items: readonly Expression[] }
  | { kind: 'map'; entries: readonly (readonly [key: Expression, value: Expression])[] }
  | {
      kind: 'name';
      name: string;
      args: readonly Argument[] | undefined;
      read: (node: Node<'name'>, scope: Scope) => Operand;
    }
  | { kind: 'path'; root: Expression; members: readonly Member[] }
  | { kind: 'filtered'; input: Expression; filters: readonly FilterUse[] }
  | { kind: 'group'; operand: Expression }
  | { kind: 'unary'; operator: string; apply: Unary; operand: Expression }
  | { kind: 'arithmetic'; first: Expression; rest: readonly Operation<Arithmetic>[] }
  | { kind: 'comparison'; first: Expression; rest: readonly Operation<Comparison>[] }
  | {
      kind: 'logic';
      first: Expression;
      rest: readonly { operator: string; operand: Expression }[];
      givesOperand: boolean;
    }
  | { kind: 'conditional'; condition: Expression; then: Expression; otherwise: Expression }
>;

export type Node<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export function textLiteral(expression: Expression | undefined): string | undefined {
  return expression?.kind === 'literal' && typeof expression.value === 'string'
    ? expression.value
    : undefined;
}

/** The key of `.name` or `['name']`. */
export function fixedKey(member: Member | undefined): string | undefined {
  return typeof member?.key === 'string' ? member.key : textLiteral(member?.key);
}
