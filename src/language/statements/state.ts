import { NAME } from '../key-schemas';
import { required, table } from '../yaml/keys';
import { defineStatement, GOES_ON, ID } from './definition';

export const stateStatement = defineStatement<'state'>()({
  keys: table('a "state" statement', {
    state: required(NAME, 'A place to jump to, unique in the flow.'),
    id: ID,
  }),
  read: (fields, { reader }) => ({ label: reader.name(fields.state) }),
  caption: ({ label }) => ({ label: `state ${label}` }),
  ...GOES_ON,
});
