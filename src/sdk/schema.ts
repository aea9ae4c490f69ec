import { parseJson, stringifyJson } from '../template/json';
import { convertInput } from './convert';
import type { JsonSchema } from './json-schema';

/** More than the server lets an input nest. */
export const MAX_INPUT_DEPTH = 2048;

interface Declared {
  input?: unknown;
  inputSchema?: JsonSchema;
}

export interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

type Verdict = { value: unknown; issues?: undefined } | { issues: readonly Issue[] };

/** The parts of https://standardschema.dev that check a value and describe it. */
interface StandardSchema {
  '~standard': {
    validate(value: unknown): Verdict | Promise<Verdict>;
    jsonSchema?: { input(options: { target: string }): JsonSchema };
  };
}

/** What a handler receives: the schema's output, or `unknown` without a schema. */
export type OutputOf<Schema> = Schema extends {
  '~standard': { types?: { output: infer Output } | undefined };
}
  ? Output
  : unknown;

export function isStandardSchema(schema: unknown): schema is StandardSchema {
  return (
    typeof (schema as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function'
  );
}

/** The JSON Schema that a command registers, if it has one or its Standard Schema can give one. */
export function jsonSchemaOf({ input, inputSchema }: Declared): JsonSchema | undefined {
  if (inputSchema || !isStandardSchema(input)) return inputSchema;
  try {
    return input['~standard'].jsonSchema?.input({ target: 'draft-2020-12' });
  } catch {
    // It checks something that JSON Schema cannot say, such as a Date.
    return undefined;
  }
}

/** What a handler receives. Input that a Standard Schema takes as it stands is not converted. */
export async function readInput(
  command: Declared,
  given: string,
): Promise<{ input: unknown; inputJson: string }> {
  const checker = isStandardSchema(command.input) ? command.input['~standard'] : undefined;
  const asGiven = await checker?.validate(JSON.parse(given));
  if (asGiven && !asGiven.issues) return { input: asGiven.value, inputJson: given };

  const schema = jsonSchemaOf(command);
  const inputJson = schema
    ? stringifyJson(convertInput(parseJson(given, { maxDepth: MAX_INPUT_DEPTH }), schema))
    : given;
  const value: unknown = JSON.parse(inputJson);
  const verdict = (await checker?.validate(value)) ?? { value };
  if (verdict.issues) throw invalidInput(verdict.issues);
  return { input: verdict.value, inputJson };
}

export function invalidInput(issues: readonly Issue[]): Error {
  return new Error(`The input is not valid. ${issues.map(describeIssue).join('; ')}`);
}

function describeIssue({ path = [], message }: Issue): string {
  const keys = path.map((segment) => String(typeof segment === 'object' ? segment.key : segment));
  return `${['input', ...keys].join('.')}: ${message}`;
}
