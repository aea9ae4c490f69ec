import { NAME } from '../key-schemas';
import { optional, required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const ifStatement = defineStatement<'if'>()({
  keys: table('an "if" statement', {
    if: required(NAME, 'A condition.'),
    then: optional(BODY, 'Statements to run if the condition holds.'),
    else: optional(BODY, 'Statements to run if it does not.'),
    id: ID,
  }),
  read(fields, statements) {
    if (!fields.then && !fields.else) {
      const fix = 'Add "then", lined up with "if".';
      fields.if?.report('error', 'This "if" has neither "then" nor "else".', fix, 'key');
    }
    return { condition: statements.condition(fields.if), ...statements.branches(fields, ['then', 'else']) };
  },
  successors: (statement, paths) => [
    paths.enter(statement.then, paths.next),
    paths.enter(statement.else, paths.next),
  ],
  caption: ({ condition }) => ({ label: 'if', detail: condition }),
  draw: (statement, drawing) => [
    ...drawing.branch('yes', statement.then),
    ...drawing.branch('no', statement.else),
  ],
});
