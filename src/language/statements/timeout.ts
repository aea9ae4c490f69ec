import { durationOf } from '../diagram/graph-parts';
import { DURATION } from '../key-schemas';
import { required, table } from '../yaml/keys';
import { defineStatement, ID, THEN } from './definition';

export const timeoutStatement = defineStatement<'timeout'>()({
  keys: table('a "timeout" statement', {
    timeout: required(DURATION, 'Pauses for this long.'),
    then: THEN,
    id: ID,
  }),
  read: (fields, statements) => ({
    duration: statements.reader.duration(fields.timeout) ?? 0,
    then: statements.branch(fields.then),
  }),
  successors: ({ then }, paths) => [paths.enter(then, paths.next)],
  caption: ({ duration }) => ({ label: `timeout ${durationOf(duration)}` }),
  draw: ({ then }, drawing) => drawing.list(then, drawing.onward),
});
