import { likelyMeant, quote, suggest } from '../diagnostics';
import type { Field } from './field';

/** A piece of JSON Schema. */
export type Schema = Record<string, unknown>;

export interface Key {
  description: string;
  schema: Schema;
  required?: true;
}

/** The keys of one kind of map. Both the checks and the JSON Schema are made from these. */
export interface KeyTable<Name extends string = string> {
  /** With its article, as in "a step". */
  what: string;
  keys: Record<Name, Key>;
}

export type Fields<Name extends string> = Partial<Record<Name, Field>>;

export function table<Name extends string>(what: string, keys: Record<Name, Key>): KeyTable<Name> {
  return { what, keys };
}

export function optional(schema: Schema, description: string): Key {
  return { schema, description };
}

export function required(schema: Schema, description: string): Key {
  return { schema, description, required: true };
}

/** Sorts a map's values by a table, and reports unknown and missing keys. */
export function readKeys<Name extends string>(
  map: Field | undefined,
  { what, keys }: KeyTable<Name>,
): Fields<Name> {
  const found: Fields<Name> = {};
  if (!map) return found;
  const { lenient } = map.reading;
  const names = Object.keys(keys) as Name[];
  const unknown: Field[] = [];
  for (const field of map.entries()) {
    const typed = field.key.toLowerCase();
    const name = names.find((known) => (lenient ? known.toLowerCase() === typed : known === field.key));
    const earlier = name && found[name];
    if (name === undefined) unknown.push(field);
    else if (!earlier || !field.isMerged) found[name] = field;
    if (earlier && !earlier.isMerged && !field.isMerged) field.reportRepeated();
  }
  for (const field of unknown) {
    const message = `${field.label} is not a key of ${what}${lenient ? ', and is ignored' : ''}.`;
    field.report(
      lenient ? 'warning' : 'error',
      message,
      () => suggest(field.key, names, 'Its keys are'),
      'key',
    );
  }
  if (map.node.kind !== 'map' && !map.isNull) return found;
  for (const name of names) {
    if (!keys[name].required || found[name]) continue;
    const misspelt = unknown.slice(0, names.length).find((field) => likelyMeant(field.key, names) === name);
    // Where an unknown key is an error, its near miss has said it all.
    if (misspelt && !lenient) continue;
    const fix = misspelt
      ? `Rename ${misspelt.label} to ${quote(name)}.`
      : `Add it. ${keys[name].description}`;
    map.report('error', `${quote(name)} is missing from ${what}.`, fix, 'key');
  }
  return found;
}

/** The JSON Schema of the maps that `readKeys` accepts for a table. */
export function tableSchema({ keys }: KeyTable, lenient: boolean): Schema {
  const rows = Object.entries(keys);
  const properties = Object.fromEntries(
    rows.map(([name, key]) => [name, { description: key.description, ...key.schema }]),
  );
  const needed = rows.filter(([, key]) => key.required).map(([name]) => name);
  if (!lenient) return { type: 'object', properties, required: needed, additionalProperties: false };
  return { type: 'object', properties, ...(needed.length > 0 && { allOf: needed.map(requiredInAnyCase) }) };
}

function requiredInAnyCase(name: string): Schema {
  const pattern = `^${name.replace(/./g, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)}$`;
  return { anyOf: [{ required: [name] }, { not: { propertyNames: { not: { pattern } } } }] };
}
