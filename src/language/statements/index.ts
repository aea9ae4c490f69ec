import { askStatement } from './members/ask';
import { breakStatement, continueStatement } from './break';
import { catchStatement } from './members/catch';
import { chainStatement } from './members/chain';
import { commandStatement } from './members/command';
import { contextStatement } from './context';
import type { StatementDefinition, StatementOf, StatementType } from './definition';
import { doStatement } from './do';
import { emitStatement } from './emit';
import { exitStatement } from './exit';
import { failStatement } from './fail';
import { forStatement } from './for';
import { andStatement, compositeStatement, orStatement } from './members/groups';
import { ifStatement } from './if';
import { jumpStatement } from './jump';
import { notStatement } from './members/not';
import { parallelStatement } from './parallel';
import { stateStatement } from './state';
import { storeStatement } from './store';
import { switchStatement } from './switch';
import { timeoutStatement } from './members/timeout';
import { traceStatement } from './trace';
import { whileStatement } from './while';

/** The order is the one in which messages and the schema list them. */
const DEFINITIONS: { [Type in StatementType]: StatementDefinition<StatementOf<Type>> } = {
  catch: catchStatement,
  or: orStatement,
  and: andStatement,
  composite: compositeStatement,
  not: notStatement,
  timeout: timeoutStatement,
  command: commandStatement,
  chain: chainStatement,
  ask: askStatement,
  do: doStatement,
  state: stateStatement,
  jump: jumpStatement,
  exit: exitStatement,
  fail: failStatement,
  context: contextStatement,
  if: ifStatement,
  switch: switchStatement,
  while: whileStatement,
  for: forStatement,
  break: breakStatement,
  continue: continueStatement,
  parallel: parallelStatement,
  emit: emitStatement,
  store: storeStatement,
  trace: traceStatement,
};

export const STATEMENT_TYPES = Object.keys(DEFINITIONS) as StatementType[];

/** The statements that may be written as one word. */
export const BARE_TYPES = ['exit', 'break', 'continue'] as const;

export function definitionOf(type: StatementType): StatementDefinition {
  return DEFINITIONS[type];
}
