import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { RawJson } from '../../sdk';
import { type JsonValue, JsonSyntaxError } from '../../template/json';
import { readJson, textOf } from '../content';

const JSON_START = /^\s*[-\d"[{tfn]/;

/** What the brokers' `Publish` commands have in common. */
export const publishInput = z.strictObject({
  topic: z.string().min(1),
  key: z.string().optional(),
  value: z.unknown().describe('Text is sent as it is, and any other value as JSON'),
  valueEncoding: z.literal('base64').optional().describe('Sends the bytes that the value spells in base64'),
  headers: z.record(z.string(), z.string()).optional(),
});

export type Publish = z.output<typeof publishInput>;

export function jsonOrText(text: string): RawJson | string {
  return JSON_START.test(text) && !(readJson(text) instanceof JsonSyntaxError) ? new RawJson(text) : text;
}

/** A message's value as a flow sees it. */
export function readValue(bytes: Buffer | undefined): { value: unknown; valueEncoding?: 'base64' } {
  if (!bytes) return { value: null };
  if (!isUtf8(bytes)) return { value: bytes.toString('base64'), valueEncoding: 'base64' };
  return { value: jsonOrText(bytes.toString()) };
}

/** Undefined for null. */
export function writeValue({ valueEncoding }: Publish, exact: Map<string, JsonValue>): Buffer | undefined {
  const value = exact.get('value') ?? null;
  if (value === null) return undefined;
  return valueEncoding ? fromBase64(textOf(value), 'The value') : Buffer.from(textOf(value));
}

/** Buffer would skip what is not base64, and send other bytes than were meant. */
export function fromBase64(text: string, what: string): Buffer {
  if (/^[\w+/\s-]*={0,2}$/.test(text.trimEnd())) return Buffer.from(text, 'base64');
  throw new Error(`${what} is not base64. Encode it with b64encode, or leave out the encoding.`);
}
