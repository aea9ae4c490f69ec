import type { Entries, InputSchema } from '../../engine/flow';
import { JsonNumber, parseJson, stringifyJson, type JsonValue } from '../../template';
import { quote, suggest } from '../diagnostics';
import { fitsPattern } from './pattern';

export type CheckedInput =
  { json: string | undefined; faults?: undefined } | { json?: undefined; faults: string[] };

const MOST_FAULTS = 50;

export const TYPE_NAMES = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map',
} as const;

/**
 * Checks JSON text against declared inputs. It gives the text with defaults filled in, and with text converted to a
 * declared number or boolean; or else a sentence for each fault. With nothing declared, any input passes as it is.
 */
export function checkInput(
  declared: Entries<InputSchema> | undefined,
  json: string | undefined,
  noun: 'input' | 'field' = 'input',
): CheckedInput {
  if (!declared) return { json };
  const given = parseJson(json ?? 'null', { maxDepth: 2048 }) ?? new Map<string, JsonValue>();
  if (!(given instanceof Map))
    return {
      faults: [`The ${noun}s must be a map of names to values, but this is ${describeValue(given)}.`],
    };

  const faults: string[] = [];
  const values = new Map<string, JsonValue>();
  for (const [name, schema] of declared) {
    const label = `The ${noun} ${quote(name)}`;
    const value = given.get(name);
    if (value !== undefined) values.set(name, conformed(schema, value, label, faults));
    else if (schema.default !== undefined) values.set(name, parseJson(schema.default));
    else faults.push(`${label} is required.`);
  }
  const names = new Set(declared.map(([name]) => name));
  for (const name of given.keys()) {
    if (names.has(name) || faults.length > MOST_FAULTS) continue;
    const fix = suggest(name, names, `The ${noun}s are`) ?? 'None is declared.';
    faults.push(`There is no ${noun} ${quote(name)}. ${fix}`);
  }
  if (faults.length > MOST_FAULTS) faults.splice(MOST_FAULTS, Infinity, 'There are more faults.');
  return faults.length > 0 ? { faults } : { json: stringifyJson(values) };
}

/** The value as its schema's type. What does not fit is added to `faults`, in sentences that begin with `label`. */
export function conformed(schema: InputSchema, given: JsonValue, label: string, faults: string[]): JsonValue {
  if (given === null && schema.default === 'null') return null;
  const value = typeof given === 'string' ? converted(given, schema.type) : given;
  const demand = unmetDemand(schema, value);
  if (demand !== undefined) faults.push(`${label} must ${demand}, but it is ${describeValue(given)}.`);
  const { items } = schema;
  if (!items || !Array.isArray(value)) return value;
  const list = label.replace(/^./, (first) => first.toLowerCase());
  return value.map((item, index) =>
    faults.length > MOST_FAULTS ? item : conformed(items, item, `Item ${index + 1} of ${list}`, faults),
  );
}

function converted(text: string, type: InputSchema['type']): JsonValue {
  const word = text.trim();
  if (type === 'boolean' && /^(true|false)$/i.test(word)) return word.toLowerCase() === 'true';
  if ((type !== 'number' && type !== 'integer') || !/^[-+]?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i.test(word))
    return text;
  const digits = word.replace(/^[-+]?0*/, '').replace(/^(?!\d)/, '0');
  return new JsonNumber(word.startsWith('-') ? `-${digits}` : digits);
}

function unmetDemand(schema: InputSchema, value: JsonValue): string | undefined {
  const { type, minimum = -Infinity, maximum = Infinity, pattern } = schema;
  if (type && !hasType(value, type)) return `be ${TYPE_NAMES[type]}`;
  if (schema.enum && !schema.enum.some((choice) => isSame(parseJson(choice), value)))
    return `be one of ${schema.enum.slice(0, 20).join(', ')}${schema.enum.length > 20 ? ', …' : ''}`;
  if (value instanceof JsonNumber && Number(value.text) < minimum) return `be at least ${minimum}`;
  if (value instanceof JsonNumber && Number(value.text) > maximum) return `be at most ${maximum}`;
  if (typeof value === 'string' && pattern !== undefined && !fitsPattern(value, pattern))
    return `match the pattern ${quote(pattern)}`;
  return undefined;
}

function hasType(value: JsonValue, type: NonNullable<InputSchema['type']>): boolean {
  if (type === 'array') return Array.isArray(value);
  if (type === 'object') return value instanceof Map;
  if (type === 'string' || type === 'boolean') return typeof value === type;
  if (!(value instanceof JsonNumber)) return false;
  return type === 'number' || isPlainWhole(value) || Number.isInteger(Number(value.text));
}

function isPlainWhole({ text }: JsonNumber): boolean {
  return /^-?\d+$/.test(text);
}

function isSame(a: JsonValue, b: JsonValue): boolean {
  if (!(a instanceof JsonNumber && b instanceof JsonNumber)) return stringifyJson(a) === stringifyJson(b);
  return isPlainWhole(a) && isPlainWhole(b) ? a.text === b.text : Number(a.text) === Number(b.text);
}

export function describeValue(value: JsonValue): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (value instanceof JsonNumber) return `the number ${value.text.slice(0, 60)}`;
  if (Array.isArray(value)) return 'a list';
  return value instanceof Map ? 'a map' : String(value);
}
