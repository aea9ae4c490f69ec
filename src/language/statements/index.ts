import { catchStatement } from './catch';
import { chainStatement } from './chain';
import { commandStatement } from './command';
import { contextStatement } from './context';
import type { StatementDefinition, StatementOf, StatementType } from './definition';
import { doStatement } from './do';
import { exitStatement } from './exit';
import { forStatement } from './for';
import { andStatement, compositeStatement, orStatement } from './groups';
import { ifStatement } from './if';
import { jumpStatement } from './jump';
import { notStatement } from './not';
import { stateStatement } from './state';
import { switchStatement } from './switch';
import { timeoutStatement } from './timeout';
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
  do: doStatement,
  state: stateStatement,
  jump: jumpStatement,
  exit: exitStatement,
  context: contextStatement,
  if: ifStatement,
  switch: switchStatement,
  while: whileStatement,
  for: forStatement,
  trace: traceStatement,
};

export const STATEMENT_TYPES = Object.keys(DEFINITIONS) as StatementType[];

export function definitionOf(type: StatementType): StatementDefinition {
  return DEFINITIONS[type];
}
