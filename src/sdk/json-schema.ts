import { unescape } from 'node:querystring';

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** Bounds a schema that refers to itself. */
const MOST_PARTS = 500;

export function asSchema(value: unknown): JsonSchema | undefined {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? (value as JsonSchema)
    : undefined;
}

/** The schemas, and all that they bring in for the same value through `$ref`, `allOf`, `anyOf` and `oneOf`. */
export function partsOf(schemas: unknown[], root: JsonSchema): JsonSchema[] {
  const parts = new Set<JsonSchema>();
  const add = (value: unknown): void => {
    const schema = asSchema(value);
    if (!schema || parts.has(schema) || parts.size >= MOST_PARTS) return;
    parts.add(schema);
    [referredBy(schema, root), schema.allOf, schema.anyOf, schema.oneOf].flat().forEach(add);
  };
  schemas.forEach(add);
  return [...parts];
}

/** The types that the parts name. It is empty if they say nothing of the type. */
export function typesOf(parts: JsonSchema[]): Set<unknown> {
  return new Set(
    parts.flatMap(({ type, enum: choices, const: only, nullable, properties }): unknown[] => {
      const values: unknown[] = Array.isArray(choices) ? choices : only === undefined ? [] : [only];
      const named = type ?? (properties ? 'object' : values.map(typeOf));
      return [named, nullable === true ? 'null' : []].flat();
    }),
  );
}

/** The schemas that the parts give to one key of an object, or to one index of a list. */
export function memberSchemas(parts: JsonSchema[], key: string | number): unknown[] {
  return parts.flatMap(({ properties, additionalProperties, prefixItems, items }): unknown[] => {
    if (typeof key === 'string') {
      const named = asSchema(properties);
      return [(named && Object.hasOwn(named, key) ? named[key] : additionalProperties) ?? []].flat();
    }
    const tuple: unknown = prefixItems ?? items;
    return [(Array.isArray(tuple) ? ((tuple[key] as unknown) ?? asSchema(items)) : items) ?? []].flat();
  });
}

function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** Only a reference within the schema is followed. */
export function referredBy({ $ref }: JsonSchema, root: JsonSchema): unknown {
  if (typeof $ref !== 'string' || !/^#(\/|$)/.test($ref)) return undefined;
  return $ref
    .split('/')
    .slice(1)
    .map((key) => unescape(key).replaceAll('~1', '/').replaceAll('~0', '~'))
    .reduce<unknown>((at, key) => (Array.isArray(at) ? at[Number(key)] : asSchema(at)?.[key]), root);
}
