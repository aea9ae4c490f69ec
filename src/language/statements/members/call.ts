import type { CommandStatement, ChainStatement } from '../../../engine/flow';
import type { StatementReader } from '../../statement-reader';
import type { Fields } from '../../yaml/keys';
import type { StatementDefinition } from '../definition';

// What `command` and `chain` have in common.

export function readOutcomes(
  fields: Fields<'as' | 'then' | 'onFatal' | 'undo'>,
  statements: StatementReader,
): Pick<CommandStatement, 'as' | 'then' | 'onFatal' | 'undo'> {
  const branches = statements.branches(fields, ['then', 'onFatal', 'undo']);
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
  successors: ({ then, onFatal, undo }, paths) => [
    paths.enter(then, paths.next),
    onFatal && paths.enter(onFatal, paths.next),
    paths.enter(undo, undefined),
  ],
  draw({ then, onFatal, undo }, drawing) {
    const ends = [
      ...drawing.list(then, drawing.onward),
      ...(onFatal ? drawing.exception('FATAL', onFatal) : []),
    ];
    drawing.exception('undo', undo);
    return ends;
  },
};
