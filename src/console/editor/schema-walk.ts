import { ITEM } from './yaml-place';

/** The parts of JSON Schema that describe keys, in the flow's schema and in those of packs. */
export interface Schema {
  $ref?: string;
  definitions?: Record<string, Schema>;
  $defs?: Record<string, Schema>;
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
  const definitions = { ...root.definitions, ...root.$defs };
  const expand = (schemas: Schema[]): Schema[] => {
    // The loop reaches what it adds, and each schema once: a pack's may refer to itself.
    const found = new Set(schemas);
    for (const { $ref, allOf = [], anyOf = [], oneOf = [] } of found) {
      const referred = definitions[$ref?.split('/').at(-1) ?? ''];
      for (const part of [...(referred ? [referred] : []), ...allOf, ...anyOf, ...oneOf]) found.add(part);
    }
    return [...found];
  };
  return path.reduce(
    (schemas, key) => expand(schemas.flatMap((schema) => memberOf(schema, key) ?? [])),
    expand([root]),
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
