import { TEXT } from '../key-schemas';
import { required, table } from '../yaml/keys';
import { defineStatement, GOES_ON, ID } from './definition';

export const traceStatement = defineStatement<'trace'>()({
  keys: table('a "trace" statement', {
    trace: required(TEXT, "A template for a line in the run's history."),
    id: ID,
  }),
  read: (fields, { reader }) => ({ message: reader.template(fields.trace) }),
  caption: ({ message }) => ({ label: 'trace', detail: message }),
  ...GOES_ON,
});
