import { LIMIT_A_WAIT } from '../flow-keys';
import { NAME } from '../key-schemas';
import { TRUE_WORD } from '../templates/conditions';
import { required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const whileStatement = defineStatement<'while'>()({
  keys: table(
    'a "while" statement',
    {
      while: required(NAME, 'Repeats "do" as long as this condition holds.'),
      do: required(BODY, 'The statements to repeat.'),
      id: ID,
    },
    { expire: LIMIT_A_WAIT },
  ),
  read: (fields, statements) => ({
    condition: statements.condition(fields.while),
    body: statements.body(fields.do),
  }),
  successors: ({ body, condition }, paths) => [
    paths.loop(body),
    TRUE_WORD.test(condition) ? undefined : paths.next,
  ],
  caption: ({ condition }) => ({ label: 'while', detail: condition }),
  draw: ({ body }, drawing) => [...drawing.loop('yes', body), { from: drawing.from, label: 'no' }],
});
