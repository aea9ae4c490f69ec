import type { Ajv, ErrorObject, ValidateFunction } from 'ajv';
import { z } from 'zod';
import type { JsonSchema } from '../sdk/json-schema';
import { invalidInput, type Issue } from '../sdk/schema';
import type { ConnectorCommand } from './connector';

const MOST_ISSUES = 10;

/** Undefined for a schema that cannot be compiled. The other system then has the only word. */
const validators = new WeakMap<JsonSchema, ValidateFunction | undefined>();

export function inputSchemaOf(input: ConnectorCommand['input']): JsonSchema {
  if (!(input instanceof z.ZodType)) return input;
  const { $schema, ...schema } = z.toJSONSchema(input, { io: 'input', unrepresentable: 'any' });
  return schema;
}

export function parseInput<Input>(schema: z.ZodType<Input>, input: unknown): Input {
  const { data, error } = schema.safeParse(input, {
    error: (issue) => (issue.input === undefined ? 'it is missing' : undefined),
  });
  if (error) throw invalidInput(error.issues.slice(0, MOST_ISSUES));
  return data;
}

/** Gives what the command's handler receives, or throws. */
export async function checkInput(
  { input: schema }: Pick<ConnectorCommand, 'input'>,
  input: unknown,
): Promise<unknown> {
  if (schema instanceof z.ZodType) return parseInput(schema, input);
  if (!validators.has(schema)) validators.set(schema, await compile(schema));
  const validate = validators.get(schema);
  if (!validate || validate(input)) return input;
  throw invalidInput((validate.errors ?? []).slice(0, MOST_ISSUES).map(issueOf));
}

async function compile({ $schema, $id, ...schema }: JsonSchema): Promise<ValidateFunction | undefined> {
  const isOlder = typeof $schema === 'string' && /draft-0\d/.test($schema);
  const Compiler: new (options: object) => Pick<Ajv, 'compile'> = isOlder
    ? (await import('ajv')).Ajv
    : (await import('ajv/dist/2020.js')).Ajv2020;
  try {
    const options = {
      strict: false,
      allErrors: true,
      validateFormats: false,
      validateSchema: false,
      meta: false,
    };
    return new Compiler({ ...options, logger: false, verbose: true }).compile(schema);
  } catch {
    return undefined;
  }
}

function issueOf({ instancePath, keyword, params, message = '', parentSchema }: ErrorObject): Issue {
  const path = instancePath.split('/').slice(1);
  if (keyword === 'required')
    return { path: [...path, String(params.missingProperty)], message: 'it is missing' };
  if (keyword === 'enum')
    return { path, message: `it must be one of ${JSON.stringify(params.allowedValues)}` };
  if (keyword !== 'additionalProperties') return { path, message: `it ${message}` };
  const known = Object.keys((parentSchema?.properties ?? {}) as object).join(', ') || 'none';
  return {
    path: [...path, String(params.additionalProperty)],
    message: `there is no such key (it takes ${known})`,
  };
}
