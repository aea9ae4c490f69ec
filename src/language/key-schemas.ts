import type { Schema } from './yaml/keys';

// The JSON Schemas that the tables of keys are made of.

export function ref(definition: string): Schema {
  // In draft 7 a `$ref` would hide the description beside it.
  return { allOf: [{ $ref: `#/definitions/${definition}` }] };
}

export function listOf(items: Schema): Schema {
  return { type: ['array', 'null'], items };
}

export const NAME: Schema = { type: ['string', 'number', 'boolean'], minLength: 1 };
export const TEXT: Schema = { type: ['string', 'number', 'boolean', 'null'] };
export const TEXT_MAP: Schema = { type: ['object', 'null'], additionalProperties: TEXT };
export const DURATION: Schema = { type: ['string', 'number'], minimum: 0, examples: ['90s', '1h30m', '7d'] };
export const ANY: Schema = {};
