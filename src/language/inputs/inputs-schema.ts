import type { Entries, InputSchema } from '../../engine/flow';
import { JsonNumber, parseJson, type JsonValue } from '../../template';

/** Declared inputs as the JSON Schema of one object, for forms and tools. */
export function inputsJsonSchema(declared: Entries<InputSchema>): JsonValue {
  return new Map<string, JsonValue>([
    ['type', 'object'],
    ['properties', new Map(declared.map(([name, schema]) => [name, jsonSchemaOf(schema)]))],
    ['required', declared.flatMap(([name, schema]) => (schema.default === undefined ? name : []))],
    ['additionalProperties', false],
  ]);
}

function jsonSchemaOf(schema: InputSchema): JsonValue {
  const number = (bound?: number): JsonValue | undefined =>
    bound === undefined ? undefined : new JsonNumber(String(bound));
  const keys: Entries<JsonValue | undefined> = [
    ['type', schema.type],
    ['description', schema.description],
    ['default', schema.default === undefined ? undefined : parseJson(schema.default)],
    ['enum', schema.enum?.map((choice) => parseJson(choice))],
    ['items', schema.items && jsonSchemaOf(schema.items)],
    ['minimum', number(schema.minimum)],
    ['maximum', number(schema.maximum)],
    ['pattern', schema.pattern],
  ];
  return new Map(keys.filter((entry): entry is [string, JsonValue] => entry[1] !== undefined));
}
