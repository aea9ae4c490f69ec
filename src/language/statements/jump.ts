import { NAME } from '../key-schemas';
import { required, table } from '../yaml/keys';
import { defineStatement, ID } from './definition';

export const jumpStatement = defineStatement<'jump'>()({
  keys: table('a "jump" statement', {
    jump: required(NAME, 'Goes to a state in this list of statements, or in one around it.'),
    id: ID,
  }),
  read: (fields, { reader }) => ({ label: reader.name(fields.jump) }),
  successors: ({ label }, paths) => [paths.state(label)],
  caption: ({ label }) => ({ label: `jump ${label}` }),
  draw({ label }, drawing) {
    drawing.connect(drawing.onward, drawing.state(label) ?? drawing.from);
    return [];
  },
});
