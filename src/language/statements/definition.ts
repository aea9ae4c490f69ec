import type { GroupStatement, Statement, StatementBase } from '../../engine/flow';
import type { FlowReader } from '../flow-reader';
import type { Caption, GraphNode, LooseEnd } from '../diagram/graph-parts';
import { listOf, ref, TEXT } from '../key-schemas';
import type { StatementReader } from '../statement-reader';
import { optional, type Fields, type KeyTable } from '../yaml/keys';

export type StatementType = Statement['type'];
export type StatementOf<Type extends StatementType> = Statement & { type: Type };

/** All that the language knows of one statement. What it does in a run is in `src/engine/script/statements.ts`. */
export interface StatementDefinition<Kind extends Statement = Statement, Name extends string = string> {
  /** A statement is named by a key of its own, beside which the others stand. */
  keys: KeyTable<Name>;
  read(fields: Fields<Name>, statements: StatementReader): Omit<Kind, keyof StatementBase | 'type'>;
  /** Checks what it says about other statements, once the whole flow is read. */
  check?(statement: Kind, script: CheckedScript): void;
  /** Where a run may go from it, to find statements that no run reaches. */
  successors(statement: Kind, paths: Paths): Successor[];
  caption(statement: Kind): Caption;
  /** Draws what is inside it, and gives the edges that lead on to the next statement. */
  draw(statement: Kind, drawing: Drawing): LooseEnd[];
}

export interface CheckedScript {
  reader: FlowReader;
  byId: Map<string, Statement>;
  /** Undefined if the flow declares none. */
  results: Set<string> | undefined;
}

/** Undefined is nowhere new: the end of the run, or a wait or loop that starts over. */
export type Successor = Statement | undefined;

export interface Paths {
  /** The statement after this one. */
  next: Successor;
  /** The first statement of a list that is followed by `after`. */
  enter(body: Statement[] | undefined, after: Successor): Successor;
  state(label: string): Successor;
  /** The first statement of this loop's body. */
  loop(body: Statement[]): Successor;
  /** The statement after the nearest loop. */
  afterLoop: Successor;
}

/** The diagram, just after a statement's own node was added. */
export interface Drawing {
  /** The id of that node. */
  from: string;
  /** The plain edge out of it. */
  onward: LooseEnd[];
  /** The id of the group that the statement is a member of. */
  group: string | undefined;
  list(body: Statement[] | undefined, incoming: LooseEnd[]): LooseEnd[];
  member(statement: Statement, incoming: LooseEnd[], group?: GroupStatement): LooseEnd[];
  branch(label: string, body?: Statement[]): LooseEnd[];
  /** A branch that is taken on a failure or an expiry. */
  exception(label: string, body?: Statement[]): LooseEnd[];
  /** Draws this loop's body, which leads back to it. Gives the edges of its `break`s. */
  loop(label: string, body: Statement[]): LooseEnd[];
  /** Leads out of the nearest loop, or back to its head. */
  leavePass(by: 'break' | 'continue'): void;
  /** Draws the `finally` of this block after the edges that leave it. */
  finally(body: Statement[] | undefined, incoming: LooseEnd[]): LooseEnd[];
  add(node: GraphNode, incoming: LooseEnd[]): LooseEnd[];
  connect(ends: LooseEnd[], to: string, label?: string): void;
  /** The id of a state's node. */
  state(label: string): string | undefined;
}

/** Called twice, so that the statement's type is given and the names of its keys are inferred. */
export function defineStatement<Type extends StatementType>(): <Name extends string>(
  definition: StatementDefinition<StatementOf<Type>, Name>,
) => StatementDefinition<StatementOf<Type>, Name> {
  return (definition) => definition;
}

/** For a statement that holds no others, and always goes on to the next. */
export const GOES_ON: Pick<StatementDefinition, 'successors' | 'draw'> = {
  successors: (_statement, { next }) => [next],
  draw: (_statement, { onward }) => onward,
};

export const BODY = listOf(ref('statement'));
export const MEMBERS = { type: 'array', minItems: 1, items: ref('member') };
export const ID = optional(TEXT, 'A name for the statement, unique in the flow.');
export const THEN = optional(BODY, 'Statements to run when the wait has ended.');
export const UNDO = optional(
  BODY,
  'Statements that take this back. Once it has succeeded, they run if a failure or a cancel leaves the block.',
);
