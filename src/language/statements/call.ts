import type { CommandStatement, ChainStatement } from '../../engine/flow';
import type { StatementReader } from '../statement-reader';
import type { Fields } from '../yaml/keys';
import type { StatementDefinition } from './definition';

// What `command` and `chain` have in common.

export function readOutcomes(
  fields: Fields<'as' | 'then' | 'onFatal'>,
  statements: StatementReader,
): Pick<CommandStatement, 'as' | 'then' | 'onFatal'> {
  const branches = statements.branches(fields, ['then', 'onFatal']);
  // An empty "onFatal" is not an absent one: it lets the run go on.
  return {
    as: statements.variable(fields.as),
    ...branches,
    onFatal: fields.onFatal && (branches.onFatal ?? []),
  };
}

export const CALL_PATHS: Pick<
  StatementDefinition<CommandStatement | ChainStatement>,
  'successors' | 'draw'
> = {
  successors: ({ then, onFatal }, paths) => [
    paths.enter(then, paths.next),
    onFatal && paths.enter(onFatal, paths.next),
  ],
  draw: ({ then, onFatal }, drawing) => [
    ...drawing.list(then, drawing.onward),
    ...(onFatal ? drawing.exception('FATAL', onFatal) : []),
  ],
};
