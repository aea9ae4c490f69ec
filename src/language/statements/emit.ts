import { ANY, NAME, ref } from '../key-schemas';
import { optional, readKeys, required, table } from '../yaml/keys';
import { defineStatement, GOES_ON, ID } from './definition';

export const EMIT = table(
  '"emit"',
  {
    name: required(NAME, 'The name of the event.'),
    payload: optional(ANY, 'Any JSON value. Every string in it is a template.'),
  },
  { packName: 'An emitted event always comes from the pack Flows. Remove it.' },
);

export const emitStatement = defineStatement<'emit'>()({
  keys: table('an "emit" statement', {
    emit: required(ref('emit'), 'Logs an event of the pack Flows, for triggers and catches.', EMIT),
    id: ID,
  }),
  read({ emit }, { reader }) {
    const fields = readKeys(emit, EMIT);
    return { name: reader.name(fields.name), payload: reader.jsonTemplate(fields.payload, 'value') };
  },
  caption: ({ name }) => ({ label: `emit ${name}` }),
  ...GOES_ON,
});
