import { JsonNumber, JsonSyntaxError, type JsonValue, parseJson } from '../template/json';
import { type JsonSchema, memberSchemas, partsOf, typesOf } from './json-schema';

/**
 * Gives a command's input the types that its schema declares, since many templates yield only text. A value that
 * already has a declared type, or that cannot be converted, stays as it is.
 */
export function convertInput(input: JsonValue, schema: JsonSchema): JsonValue {
  const parts = partsOf([schema], schema);
  const types = typesOf(parts);
  if (input === null && types.has('object') && !types.has('null')) return new Map();
  const converted = convert(input, [schema], schema);
  if (!(converted instanceof Map)) return converted;
  // A flow cannot leave a key out on a condition, so it says null instead.
  const isLeftOut = ([key, value]: [string, JsonValue]): boolean => {
    if (value !== null) return false;
    const declared = typesOf(partsOf(memberSchemas(parts, key), schema));
    return declared.size > 0 && !declared.has('null');
  };
  return new Map([...converted].filter((entry) => !isLeftOut(entry)));
}

/** `convertInput`, with no special meaning for null. */
export function convert(given: JsonValue, schemas: unknown[], root: JsonSchema): JsonValue {
  const parts = partsOf(schemas, root);
  if (parts.length === 0) return given;
  const value = asOneOf(given, typesOf(parts));
  if (Array.isArray(value))
    return value.map((item, index) => convert(item, memberSchemas(parts, index), root));
  if (!(value instanceof Map)) return value;
  return new Map([...value].map(([key, member]) => [key, convert(member, memberSchemas(parts, key), root)]));
}

function asOneOf(value: JsonValue, types: Set<unknown>): JsonValue {
  if (fits(value, types)) return value;
  if (typeof value === 'string') {
    const read = readText(value.trim());
    return read !== null && fits(read, types) ? read : value;
  }
  if (!types.has('string')) return value;
  if (value instanceof JsonNumber) return value.text;
  return typeof value === 'boolean' ? String(value) : value;
}

function fits(value: JsonValue, types: Set<unknown>): boolean {
  if (value === null) return true;
  if (value instanceof JsonNumber) {
    return types.has('number') || (types.has('integer') && Number.isInteger(Number(value.text)));
  }
  if (value instanceof Map) return types.has('object');
  return types.has(Array.isArray(value) ? 'array' : typeof value);
}

/** Flyte's templates write `True`, and `5.000000` for a whole number that was calculated. */
function readText(text: string): JsonValue {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  try {
    return parseJson(text.replace(/^(-?\d+)\.0+$/, '$1'));
  } catch (error) {
    if (error instanceof JsonSyntaxError) return null;
    throw error;
  }
}
