import { durationOf, type LooseEnd } from '../../diagram/graph-parts';
import { DURATION, ref } from '../../key-schemas';
import { optional, required, table } from '../../yaml/keys';
import { defineStatement, ID, MEMBERS } from '../definition';

export const notStatement = defineStatement<'not'>()({
  keys: table('a "not" statement', {
    not: required({ ...MEMBERS, items: ref('catchStatement') }, 'Holds if none of these events occurs.'),
    for: optional(DURATION, 'How long it must stay quiet. Each of the events starts that time again.'),
    id: ID,
  }),
  read: (fields, statements) => ({
    catches: statements.members(fields.not, ['catch']),
    for: statements.reader.duration(fields.for),
  }),
  successors: ({ catches }, paths) => [paths.next, ...catches.map((each) => paths.enter([each], undefined))],
  caption: (statement) => ({
    label: statement.for === undefined ? 'not' : `not for ${durationOf(statement.for)}`,
  }),
  draw(statement, drawing) {
    const { from, group } = drawing;
    const caught = statement.catches.flatMap((each) => drawing.member(each, [{ from, exceptional: true }]));
    const broken = caught.map((end): LooseEnd => ({ ...end, exceptional: true }));
    if (statement.for !== undefined) {
      drawing.connect(broken, from, 'start again');
      return [{ from, label: 'quiet' }];
    }
    if (group !== undefined) {
      drawing.connect(broken, group, 'start over');
      return [];
    }
    if (broken.length > 0) drawing.add({ id: `${from}end`, type: 'end', label: 'cancelled' }, broken);
    return [{ from, label: 'none' }];
  },
});
