import type { Deadline } from '../../../engine/flow';
import { deadlineOf } from '../../diagram/graph-parts';
import { DURATION, NAME, ref } from '../../key-schemas';
import { readKeys, required, table } from '../../yaml/keys';
import { defineStatement, ID, THEN } from '../definition';

export const UNTIL = table('"timeout"', {
  until: required(NAME, 'The time at which the wait ends. One that has passed is due at once.'),
});

export const timeoutStatement = defineStatement<'timeout'>()({
  keys: table('a "timeout" statement', {
    timeout: required({ anyOf: [DURATION, ref('until')] }, 'Pauses for this long, or until a time.', UNTIL),
    then: THEN,
    id: ID,
  }),
  read(fields, statements) {
    const { reader } = statements;
    const duration: Deadline =
      fields.timeout?.node.kind === 'map'
        ? { until: reader.instant(readKeys(fields.timeout, UNTIL).until) }
        : (reader.duration(fields.timeout) ?? 0);
    return { duration, then: statements.branch(fields.then) };
  },
  successors: ({ then }, paths) => [paths.enter(then, paths.next)],
  caption: ({ duration }) => ({ label: `timeout ${deadlineOf(duration)}` }),
  draw: ({ then }, drawing) => drawing.list(then, drawing.onward),
});
