import type { JsonValue } from '../../template/json';
import { decodeBytes } from '../content';
import { percentDecode } from '../multipart';

export const FORM_TYPE = 'application/x-www-form-urlencoded';

/**
 * Reads text that has one character for each byte, as Node gives headers. Without a charset, what is not UTF-8 is
 * taken for Windows-1252, as browsers take it.
 */
export function decodeHeader(bytes: string, charset?: string | null): string {
  if (!/[\x80-\xff]/.test(bytes) && !/2022/.test(charset ?? '')) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  return decodeBytes(buffer, charset) ?? decodeBytes(buffer, 'windows-1252') ?? bytes;
}

/** A name that comes more than once gives a list. */
export function collect(entries: Iterable<[string, JsonValue]>): Map<string, JsonValue> {
  const fields = new Map<string, JsonValue>();
  for (const [name, value] of entries) {
    const earlier = fields.get(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else fields.set(name, earlier === undefined ? value : [earlier, value]);
  }
  return fields;
}

/** `encoded` has one character for each byte. A form may name its charset in a field, as HTML's and PayPal's do. */
export function readFields(encoded: string, declared?: string | null): Map<string, string | string[]> {
  const pairs = encoded
    .split('&')
    .filter((pair) => pair !== '')
    .map((pair) => (/^([^=]*)=?(.*)$/s.exec(pair.replaceAll('+', ' ')) ?? []).slice(1).map(percentDecode));
  const charset = declared ?? pairs.find(([name]) => name === '_charset_' || name === 'charset')?.[1];
  const entries = pairs.map(([name = '', value = '']): [string, string] => [
    decodeHeader(name, charset),
    decodeHeader(value, charset),
  ]);
  return collect(entries) as Map<string, string | string[]>;
}

export function queryOf(url: string): Map<string, string | string[]> {
  return readFields(/\?(.*)/s.exec(url)?.[1] ?? '');
}
