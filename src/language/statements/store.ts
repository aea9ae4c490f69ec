import type { JsonTemplate } from '../../engine/flow';
import { JsonNumber } from '../../template';
import type { FlowReader } from '../flow-reader';
import { ANY, DURATION, NAME, ref } from '../key-schemas';
import type { Field } from '../yaml/field';
import { optional, readKeys, required, table } from '../yaml/keys';
import { defineStatement, GOES_ON, ID } from './definition';

export const STORE = table('"store"', {
  key: required(NAME, 'A template for the key of the datastore item.'),
  value: optional(ANY, 'Any JSON value to put there. Every string in it is a template.'),
  add: optional({ type: ['number', 'string'] }, 'A number to add to the item, which counts from 0.'),
  delete: optional({ const: true }, 'Removes the item.'),
  ttl: optional(DURATION, 'How long until the item lapses.'),
});

export const storeStatement = defineStatement<'store'>()({
  keys: table('a "store" statement', {
    store: required(ref('store'), 'Changes a JSON item of the datastore, atomically.', STORE),
    as: optional(NAME, "A variable that holds the item's new value."),
    id: ID,
  }),
  read({ store, as }, statements) {
    const { reader } = statements;
    const fields = readKeys(store, STORE);
    const [change, another] = [fields.value, fields.add, fields.delete].filter(
      (field) => field !== undefined,
    );
    if (another)
      another.report(
        'error',
        `${another.label} cannot stand beside ${change?.label}.`,
        'Remove one of the two.',
        'key',
      );
    if (!change && store?.node.kind === 'map') {
      store.report('error', 'This "store" changes nothing.', 'Add "value", "add" or "delete: true".', 'key');
    }
    if (fields.delete?.boolean() === false)
      fields.delete.error('"delete" can only be true.', 'Remove it, or write true.');
    if (fields.delete)
      fields.ttl?.report('error', 'An item that is deleted has no "ttl".', 'Remove it.', 'key');

    const key = reader.template(fields.key);
    if (fields.key?.node.kind === 'scalar' && key === '')
      fields.key.error('"key" is empty.', 'Name the item.');
    const ttl = reader.duration(fields.ttl);
    if (ttl === 0)
      fields.ttl?.error('With a "ttl" of 0 the item would lapse at once.', 'Write a duration such as 1h.');
    return {
      key,
      value: fields.value && (reader.jsonTemplate(fields.value, 'value') ?? 'null'),
      add: fields.add && readAmount(reader, fields.add),
      delete: fields.delete && (true as const),
      ttl,
      as: statements.variable(as),
    };
  },
  caption: (statement) => ({
    label: statement.delete ? 'store: delete' : statement.add ? 'store: add' : 'store',
    detail: statement.key,
  }),
  ...GOES_ON,
});

function readAmount(reader: FlowReader, field: Field): JsonTemplate | undefined {
  const amount = field.asRead();
  const isTemplate = typeof amount === 'string' && /\{[{%]/.test(amount);
  if (!isTemplate && typeof amount !== 'number' && !(amount instanceof JsonNumber)) {
    field.expected('a number', 'Write 1 to count, or a template that gives a number.');
  }
  return reader.jsonTemplate(field, 'value');
}
