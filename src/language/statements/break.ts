import type { Field } from '../yaml/field';
import { required, table } from '../yaml/keys';
import { defineStatement, ID } from './definition';

const NOTHING = { enum: [null, true] };

export const breakStatement = defineStatement<'break'>()({
  keys: table('a "break" statement', { break: required(NOTHING, 'Leaves the nearest loop.'), id: ID }),
  read: (fields) => readNothing(fields.break),
  successors: (_statement, { afterLoop }) => [afterLoop],
  caption: () => ({ label: 'break' }),
  draw(_statement, drawing) {
    drawing.leavePass('break');
    return [];
  },
});

export const continueStatement = defineStatement<'continue'>()({
  keys: table('a "continue" statement', {
    continue: required(NOTHING, 'Goes on with the next pass of the nearest loop.'),
    id: ID,
  }),
  read: (fields) => readNothing(fields.continue),
  successors: () => [],
  caption: () => ({ label: 'continue' }),
  draw(_statement, drawing) {
    drawing.leavePass('continue');
    return [];
  },
});

function readNothing(field: Field | undefined): object {
  if (field && !field.isNull && !(field.node.kind === 'scalar' && field.asRead() === true)) {
    field.error(
      `${field.label} takes no value.`,
      `Write "- ${field.key}". For a condition, put it in the "then" of an "if".`,
    );
  }
  return {};
}
