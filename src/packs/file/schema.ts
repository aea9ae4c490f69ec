import { z } from 'zod';
import { asSchema, type JsonSchema } from '../../sdk/json-schema';
import { inputSchemaOf } from '../check-input';
import { hookConfig } from '../webhook/config';
import { PACK_TYPES } from './pack-types';
import { duration, size } from './values';

const DAY_MS = 86_400_000;

/** The keys that a pack of any type has. */
export function commonKeys(timeout = '30s'): z.ZodObject<{
  labels: z.ZodType<Record<string, string>>;
  timeout: z.ZodType<number>;
  maxOutput: z.ZodType<number>;
  concurrency: z.ZodType<number>;
}> {
  return z.strictObject({
    labels: z
      .record(z.string(), z.string())
      .default({})
      .describe('For flows to choose it by, with packLabels.'),
    timeout: duration(1, DAY_MS).prefault(timeout).describe('The longest that a command may take.'),
    // In base64 it still fits in a result.
    maxOutput: size('1KB', '5MB').prefault('1MB').describe('The most that a command may give back.'),
    concurrency: z.int().min(1).max(1000).default(10).describe('How many commands may run at once.'),
  });
}

/** The JSON Schema of the packs file, for editors. */
export function packsFileSchema(): JsonSchema {
  const types = Object.entries(PACK_TYPES).map(([type, { config, timeout }]) => {
    const own = allowingSecrets(inputSchemaOf(config));
    const properties = {
      type: true,
      ...asSchema(inputSchemaOf(commonKeys(timeout)).properties),
      ...asSchema(own.properties),
    };
    return {
      if: { properties: { type: { const: type } }, required: ['type'] },
      then: { ...own, properties },
    };
  });
  const pack = {
    type: 'object',
    properties: { type: { enum: Object.keys(PACK_TYPES) } },
    required: ['type'],
    allOf: types,
  };
  const hook = { ...allowingSecrets(inputSchemaOf(hookConfig)), type: ['object', 'null'] };
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Catchflow packs file',
    type: ['object', 'null'],
    properties: {
      hooks: {
        description: 'Webhooks, by the name in their URL.',
        type: ['object', 'null'],
        additionalProperties: hook,
      },
      packs: {
        description: 'Packs, by their packName.',
        type: ['object', 'null'],
        additionalProperties: pack,
      },
    },
    additionalProperties: false,
    $defs: {
      secret: {
        description: 'Read from CATCHFLOW_SECRET_NAME, or from a file in CATCHFLOW_SECRETS_DIR.',
        type: 'object',
        properties: { secret: { type: 'string', pattern: '^\\w+$' } },
        required: ['secret'],
        additionalProperties: false,
      },
    },
  };
}

/** Wherever text is wanted, a secret will do, and so will a number or a boolean. */
function allowingSecrets(schema: JsonSchema): JsonSchema {
  const widen = (key: string, value: unknown): unknown => {
    const { description, ...part } = asSchema(value) ?? {};
    if (key === 'propertyNames' || part.type !== 'string' || part.enum || part.const) return value;
    return {
      description,
      anyOf: [{ ...part, type: ['string', 'number', 'boolean'] }, { $ref: '#/$defs/secret' }],
    };
  };
  return JSON.parse(JSON.stringify(schema), widen) as JsonSchema;
}
