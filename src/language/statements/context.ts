import { joined } from '../diagram/graph-parts';
import { TEXT_MAP } from '../key-schemas';
import { required, table } from '../yaml/keys';
import { defineStatement, GOES_ON, ID } from './definition';

export const contextStatement = defineStatement<'context'>()({
  keys: table('a "context" statement', {
    context: required(TEXT_MAP, 'Templates whose texts are added to Context.'),
    id: ID,
  }),
  read: (fields, { reader }) => ({ entries: reader.templateMap(fields.context) ?? [] }),
  caption: ({ entries }) => ({ label: 'context', detail: joined(entries.map(([key]) => key)) }),
  ...GOES_ON,
});
