import { ITEM } from './yaml-place';

/** The parts of JSON Schema that the flow's schema uses to describe its keys. */
export interface Schema {
  $ref?: string;
  definitions?: Record<string, Schema>;
  description?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  examples?: unknown[];
}

/** Every schema that a value at this path might follow. */
export function schemasAt(root: Schema, path: string[]): Schema[] {
  const expand = (schema: Schema): Schema[] => {
    const referred = root.definitions?.[schema.$ref?.split('/').at(-1) ?? ''];
    const { allOf = [], anyOf = [], oneOf = [] } = schema;
    return [schema, ...[...(referred ? [referred] : []), ...allOf, ...anyOf, ...oneOf].flatMap(expand)];
  };
  return path.reduce(
    (schemas, key) => [...new Set(schemas.flatMap((schema) => memberOf(schema, key) ?? []).flatMap(expand))],
    expand(root),
  );
}

function memberOf({ items, properties = {}, additionalProperties }: Schema, key: string): Schema | undefined {
  if (key === ITEM) return items;
  if (Object.hasOwn(properties, key)) return properties[key];
  return typeof additionalProperties === 'object' ? additionalProperties : undefined;
}

/** The keys that may still be added to a map, with their meanings. */
export function missingKeys(
  root: Schema,
  path: string[],
  present: string[],
): Map<string, string | undefined> {
  const maps = schemasAt(root, path).filter(({ properties }) => properties);
  const matching = maps.filter(({ properties = {} }) => present.every((key) => key in properties));
  // Where one of many statements could begin, their keywords say more than all their keys would.
  const keywordsOnly = present.length === 0 && matching.length > 2;
  const keys = new Map<string, string | undefined>();
  for (const { properties = {}, required } of matching.length > 0 ? matching : maps) {
    for (const [key, { description }] of Object.entries(properties)) {
      const isOffered = !present.includes(key) && (!keywordsOnly || key === required?.[0]);
      if (isOffered && !keys.has(key)) keys.set(key, description);
    }
  }
  return keys;
}
