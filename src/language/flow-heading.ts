import type { Flow } from '../engine/flow';
import { quote } from './diagnostics';
import type { FlowReader } from './flow-reader';
import { readConcurrency } from './starting/run-limits';
import type { Field } from './yaml/field';
import type { Fields } from './yaml/keys';

type HeadingKey = 'name' | 'description' | 'title' | 'concurrency';

/** What step flows and script flows both begin with. */
export function readHeading(reader: FlowReader, fields: Fields<HeadingKey>): Pick<Flow, HeadingKey> {
  const name = reader.name(fields.name);
  if (name === '.' || name === '..') {
    fields.name?.error(`${quote(name)} cannot stand in a flow's URL.`, 'Choose another name.');
  }
  return {
    name,
    description: fields.description?.text() || undefined,
    title: readTitle(reader, fields.title),
    concurrency: readConcurrency(reader, fields.concurrency),
  };
}

/** Flyte ignores this key, so a step flow may have it for another purpose. */
function readTitle(reader: FlowReader, field: Field | undefined): string | undefined {
  if (field?.reading.lenient && (field.node.kind !== 'scalar' || !reader.compile(field.text()))) {
    field.warn('"title" is not a valid template, and is ignored.', 'Correct it, or remove it.');
    return undefined;
  }
  return reader.template(field, 'title').trim() || undefined;
}
