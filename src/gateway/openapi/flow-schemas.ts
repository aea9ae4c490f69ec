import { getSchemaPath, type SchemaObject } from '@nestjs/swagger';
import { flowJsonSchema } from '../../language';

const refTo = (name: string): { $ref: string } => ({ $ref: getSchemaPath(name) });

export const flowContent = { 'application/json': refTo('Flow'), 'application/x-yaml': refTo('Flow') };

type Definitions = Record<'scriptFlow' | 'stepFlow', { properties: Record<string, SchemaObject> }>;

/**
 * A flow's top-level keys. The whole grammar is left to the editors' schema: generators of clients cannot follow its
 * alternatives, and would drop what they do not understand.
 */
export function flowSchemas(): Record<string, SchemaObject> {
  const { definitions } = flowJsonSchema() as { definitions: Definitions };
  const outline = (kind: keyof Definitions, required: string[]): SchemaObject => {
    const keys = Object.entries(definitions[kind].properties).map(
      ([key, { description }]): [string, SchemaObject] => [
        key,
        key === 'name' ? { type: 'string', description } : { description },
      ],
    );
    return { type: 'object', required, properties: Object.fromEntries(keys), additionalProperties: true };
  };
  return {
    Flow: {
      description: 'A script flow has `do`, and a step flow has not. /v1/schemas/flow has the whole grammar.',
      // A generated client takes the first that fits, and nearly anything fits a step flow.
      anyOf: [refTo('ScriptFlow'), refTo('StepFlow')],
    },
    ScriptFlow: outline('scriptFlow', ['name', 'do']),
    StepFlow: outline('stepFlow', ['name']),
  };
}
