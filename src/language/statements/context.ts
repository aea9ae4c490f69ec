import { joined } from '../diagram/graph-parts';
import { required, table } from '../yaml/keys';
import { defineStatement, GOES_ON, ID } from './definition';

export const contextStatement = defineStatement<'context'>()({
  keys: table('a "context" statement', {
    context: required(
      { type: ['object', 'null'] },
      'Entries to add to Context. Every string in them is a template.',
    ),
    id: ID,
  }),
  read: (fields, { reader }) => ({ entries: reader.context(fields.context) ?? [] }),
  caption: ({ entries }) => ({ label: 'context', detail: joined(entries.map(([key]) => key)) }),
  ...GOES_ON,
});
