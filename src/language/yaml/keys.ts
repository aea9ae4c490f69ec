import { likelyMeant, quote, suggest } from '../diagnostics';
import type { Field } from './field';

/** A piece of JSON Schema. */
export type Schema = Record<string, unknown>;

export interface Key {
  description: string;
  schema: Schema;
  required?: true;
  /** The keys of the map that this key holds. */
  holds?: KeyTable;
}

/** The keys of one kind of map. Both the checks and the JSON Schema are made from these. */
export interface KeyTable<Name extends string = string> {
  /** With its article, as in "a step". */
  what: string;
  keys: Record<Name, Key>;
  /** Advice for keys that authors expect here, and that are no misspelling of a real one. */
  advice: Map<string, string>;
}

export type Fields<Name extends string> = Partial<Record<Name, Field>>;

export function table<Name extends string>(
  what: string,
  keys: Record<Name, Key>,
  advice: Record<string, string> = {},
): KeyTable<Name> {
  return { what, keys, advice: new Map(Object.entries(advice)) };
}

export function optional(schema: Schema, description: string, holds?: KeyTable): Key {
  return { schema, description, holds };
}

export function required(schema: Schema, description: string, holds?: KeyTable): Key {
  return { schema, description, holds, required: true };
}

/** The table that each map was read by, which tells whether a key further in belongs to that map. */
const tables = new WeakMap<Field, KeyTable>();

/** Sorts a map's values by a table, and reports unknown and missing keys. */
export function readKeys<Name extends string>(
  map: Field | undefined,
  keyTable: KeyTable<Name>,
): Fields<Name> {
  const found: Fields<Name> = {};
  if (!map) return found;
  tables.set(map, keyTable);
  const { what, keys } = keyTable;
  const { lenient } = map.reading;
  const names = Object.keys(keys) as Name[];
  const needed = names.filter((name) => keys[name].required);
  const shown = names.filter((name) => needed.length === 0 || keys[name].required || name === 'name');
  const shape = `{ ${shown.map((name) => `${name}: …`).join(', ')} }`;
  const unknown: Field[] = [];
  let lastKnown: Field | undefined;
  for (const field of map.entries(shape)) {
    const typed = field.key.toLowerCase();
    const name = names.find((known) => (lenient ? known.toLowerCase() === typed : known === field.key));
    if (name === undefined) {
      unknown.push(field);
      const message = `${field.label} is not a key of ${what}${lenient ? ', and is ignored' : ''}.`;
      const fix = (): string | undefined => adviceOn(field, keyTable, lastKnown);
      field.report(lenient ? 'warning' : 'error', message, fix, 'key');
      continue;
    }
    lastKnown = field;
    const earlier = found[name];
    if (!earlier || !field.isMerged) found[name] = field;
    if (earlier && !earlier.isMerged && !field.isMerged) field.reportRepeated();
  }
  if (map.isNull && needed.length > 0)
    map.error(`${map.label} is empty.`, `Indent its keys under it, or write ${shape}.`);
  if (map.node.kind !== 'map') return found;
  for (const name of needed.filter((candidate) => !found[candidate])) {
    const misspelt = unknown.slice(0, names.length).find((field) => likelyMeant(field.key, names) === name);
    // Where an unknown key is an error, its near miss has said it all.
    if (misspelt && !lenient) continue;
    const meaning = keys[name].description.replace(/^./, (first) => first.toLowerCase());
    const fix = misspelt ? `Rename ${misspelt.label} to ${quote(name)}.` : `Add it: ${meaning}`;
    map.report('error', `${quote(name)} is missing from ${what}.`, fix, 'key');
  }
  return found;
}

/** An unknown key is more often a real one at the wrong depth than a misspelt one. */
function adviceOn({ key, parent }: Field, { keys, advice }: KeyTable, before?: Field): string | undefined {
  const has = (other: KeyTable | undefined): boolean => other !== undefined && Object.hasOwn(other.keys, key);
  const names = Object.keys(keys);
  const owners = names.filter((name) => has(keys[name]?.holds));
  const owner = owners.find((name) => name === before?.key) ?? owners[0];
  if (advice.has(key) && !(before?.isNull && owner === before.key)) return advice.get(key);
  if (owner !== undefined) return `Indent it under "${owner}".`;
  const outer = parent?.parent && tables.get(parent.parent);
  if (has(outer)) return `It belongs to ${outer?.what}: line it up with ${parent?.label}.`;
  if (before?.isNull && likelyMeant(key, names) === undefined) {
    return `If it belongs to ${before.label}, indent it further.`;
  }
  return suggest(key, names, 'Its keys are');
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

export function requiredInAnyCase(name: string): Schema {
  const pattern = `^${name.replace(/./g, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)}$`;
  return { anyOf: [{ required: [name] }, { not: { propertyNames: { not: { pattern } } } }] };
}
