import { getSchemaPath, type SchemaObject } from '@nestjs/swagger';
import { flowJsonSchema } from '../../language';

const flowRef = { $ref: getSchemaPath('Flow') };
export const flowContent = { 'application/json': flowRef, 'application/x-yaml': flowRef };

/** The flow's JSON Schema, with its definitions moved to where OpenAPI keeps them. */
export function flowSchemas(): Record<string, SchemaObject> {
  const moved = JSON.stringify(flowJsonSchema()).replaceAll('"#/definitions/', `"${getSchemaPath('')}`);
  const { $schema, definitions, ...flow } = JSON.parse(moved) as {
    $schema: string;
    definitions: Record<string, SchemaObject>;
  };
  return { Flow: flow, ...definitions };
}
