import type { Concurrency, Flow } from '../engine/flow';
import { quote, suggest } from './diagnostics';
import { CONCURRENCY, CONCURRENCY_MODES } from './flow-keys';
import type { FlowReader } from './flow-reader';
import type { Field } from './yaml/field';
import { readKeys, type Fields } from './yaml/keys';

/** What step flows and script flows both begin with. */
export function readHeading(
  reader: FlowReader,
  fields: Fields<'name' | 'description' | 'concurrency'>,
): Pick<Flow, 'name' | 'description' | 'concurrency'> {
  const name = reader.name(fields.name);
  if (name === '.' || name === '..') {
    fields.name?.error(`${quote(name)} cannot stand in a flow's URL.`, 'Choose another name.');
  }
  return {
    name,
    description: fields.description?.text() || undefined,
    concurrency: readConcurrency(reader, fields.concurrency),
  };
}

function readConcurrency(reader: FlowReader, field: Field | undefined): Concurrency | undefined {
  if (!field || field.isNull) return undefined;
  const fields = readKeys(field, CONCURRENCY);
  const typed = fields.mode?.text() ?? 'skip';
  const mode = CONCURRENCY_MODES.find((known) => known === typed);
  if (!mode) {
    fields.mode?.error(
      `${quote(typed)} is not a concurrency mode.`,
      suggest(typed, CONCURRENCY_MODES, 'The modes are'),
    );
  }
  return { key: reader.template(fields.key, 'concurrency key'), mode: mode ?? 'skip' };
}
