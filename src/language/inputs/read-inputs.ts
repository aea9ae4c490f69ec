import type { Entries, InputSchema } from '../../engine/flow';
import { JsonNumber, stringifyJson } from '../../template';
import { quote, sentence, suggest } from '../diagnostics';
import { ANY, ref, TEXT } from '../key-schemas';
import type { Field } from '../yaml/field';
import { optional, readKeys, table, type Fields, type Schema } from '../yaml/keys';
import { conformed, TYPE_NAMES } from './check-input';
import { patternFault } from './pattern';

type InputType = NonNullable<InputSchema['type']>;

const TYPES = Object.keys(TYPE_NAMES) as InputType[];

const SYNONYMS = new Map<string, InputType>([
  ['text', 'string'],
  ['float', 'number'],
  ['int', 'integer'],
  ['list', 'array'],
  ['map', 'object'],
  ['dict', 'object'],
]);

const IS_OPTIONAL = 'An input is required unless it has a "default", which may be null.';

export const INPUT = table(
  'a declared input',
  {
    type: optional({ enum: TYPES }, 'The kind of value. Without it any value will do.'),
    description: optional(TEXT, 'What the value is for.'),
    default: optional(ANY, 'The value if none is given. Without it one is required.'),
    enum: optional({ type: 'array', minItems: 1 }, 'The only values that are allowed.'),
    items: optional(ref('input'), 'What each item of an array must be.'),
    minimum: optional({ type: 'number' }, 'The least that a number may be.'),
    maximum: optional({ type: 'number' }, 'The most that a number may be.'),
    pattern: optional(TEXT, 'A regular expression that must be found in a string.'),
  },
  { required: IS_OPTIONAL, optional: IS_OPTIONAL, options: 'List the allowed values under "enum".' },
);

/** The JSON Schema of what `readInputs` reads. */
export const INPUTS: Schema = { type: ['object', 'null'], additionalProperties: ref('input') };

/** The types to which each of these keys applies. */
const APPLIES_TO = {
  items: ['array'],
  minimum: ['number', 'integer'],
  maximum: ['number', 'integer'],
  pattern: ['string'],
} as const;

/** Reads a map from names to declarations, such as a flow's `inputs`. */
export function readInputs(field: Field | undefined): Entries<InputSchema> | undefined {
  return field?.entries('{ name: { type: string } }').map((entry) => [entry.key, readSchema(entry)]);
}

function readSchema(field: Field): InputSchema {
  const { node } = field;
  if (node.kind !== 'map' && !field.isNull) {
    const type = node.kind === 'list' ? 'array' : (TYPES.find((known) => known === node.text) ?? 'string');
    field.expected('a map', `Write { type: ${type} }, and any "default" or "enum" beside the type.`);
    return {};
  }
  const fields = readKeys(field, INPUT);
  const type = fields.type && readType(fields.type);
  for (const key of ['items', 'minimum', 'maximum', 'pattern'] as const) {
    const types: readonly InputType[] = APPLIES_TO[key];
    if (!type || types.includes(type)) continue;
    const fix = `Remove it, or write "type: ${types[0]}".`;
    fields[key]?.report('error', `"${key}" does not apply to the type ${type}.`, fix, 'key');
  }
  const schema: InputSchema = {
    type,
    description: fields.description?.text() || undefined,
    items: fields.items && readSchema(fields.items),
    ...readBounds(fields),
    pattern: fields.pattern && readPattern(fields.pattern),
  };
  schema.enum = fields.enum && readChoices(fields.enum, schema);
  schema.default = fields.default && (fields.default.isNull ? 'null' : readLiteral(fields.default, schema));
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}

function readType(field: Field): InputType | undefined {
  if (field.node.kind === 'list') {
    field.expected('one type', `Leave it out to allow any value. ${IS_OPTIONAL}`);
    return undefined;
  }
  const typed = field.text();
  const type = TYPES.find((known) => known === typed);
  if (!type)
    field.error(
      `${quote(typed)} is not a type.`,
      suggest(SYNONYMS.get(typed) ?? typed, TYPES, 'The types are'),
    );
  return type;
}

function readBounds(fields: Fields<'minimum' | 'maximum'>): Pick<InputSchema, 'minimum' | 'maximum'> {
  const [minimum, maximum] = [fields.minimum, fields.maximum].map((field) => {
    const value = field?.json();
    if (value instanceof JsonNumber && Number.isFinite(Number(value.text))) return Number(value.text);
    field?.expected('a number', 'Write it in plain digits, without quotes.');
    return undefined;
  });
  if (minimum !== undefined && maximum !== undefined && minimum > maximum)
    fields.maximum?.error(`No number is at least ${minimum} and at most ${maximum}.`, 'Swap the two.');
  return { minimum, maximum };
}

function readPattern(field: Field): string | undefined {
  const fault = patternFault(field.text());
  if (fault === undefined) return field.text();
  field.error(sentence(fault), 'Correct it.');
  return undefined;
}

function readChoices(field: Field, schema: InputSchema): string[] | undefined {
  const choices = field.items().map((item) => readLiteral(item, schema));
  if (choices.length > 0) return choices;
  if (field.isNull || field.node.kind === 'list')
    field.error('"enum" allows no value.', 'List at least one.');
  return undefined;
}

/** A default or a choice, as JSON text. For a string, `1.10` and `007` stay as typed. */
function readLiteral(field: Field, schema: InputSchema): string {
  const isText = schema.type === 'string' && field.node.kind === 'scalar' && !field.isNull;
  const faults: string[] = [];
  const value = conformed(schema, isText ? field.text() : field.json(), field.label, faults);
  for (const fault of faults) field.error(fault, 'Change the value, or its declaration.');
  if (field.key === 'default' && typeof value === 'string' && value.includes('{{'))
    field.hint(
      'A default is never a template, so this is used as typed.',
      'Write "default: null", and use |default(…) where it is read.',
    );
  return stringifyJson(value);
}
