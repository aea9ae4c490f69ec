import type { JsonValue } from '../../template/json';
import { textOf } from '../content';

/** A list repeats its name, a map's keys go in brackets, as in `card[number]`, and null is left out. */
export function fieldsOf(values: Iterable<[string, JsonValue]>): [name: string, value: string][] {
  return [...values].flatMap(([name, value]): [string, string][] => {
    if (value === null) return [];
    if (value instanceof Map)
      return fieldsOf(Array.from(value, ([key, member]) => [`${name}[${key}]`, member]));
    if (!Array.isArray(value)) return [[name, textOf(value)]];
    const isNested = (item: JsonValue): boolean => item instanceof Map || Array.isArray(item);
    return fieldsOf(value.map((item, index) => [isNested(item) ? `${name}[${index}]` : name, item]));
  });
}

/** Adds to the URL's query, and leaves what is there as it was written. */
export function addQuery(url: URL, fields: [string, string][]): void {
  // Not every server reads a + in a query as a space.
  const added = new URLSearchParams(fields).toString().replaceAll('+', '%20');
  if (added !== '') url.search = [url.search.slice(1), added].filter(Boolean).join('&');
}

/** A map is encoded as its Content-Type says, other values as JSON, and text not at all. Sets a missing type. */
export async function encodeBody(
  body: JsonValue,
  headers: Headers,
): Promise<string | Uint8Array<ArrayBuffer>> {
  if (typeof body === 'string') return body;
  if (!headers.has('content-type')) headers.set('content-type', 'application/json');
  const type = headers.get('content-type') ?? '';
  if (body instanceof Map && /^application\/x-www-form-urlencoded/i.test(type)) {
    return new URLSearchParams(fieldsOf(body)).toString();
  }
  if (!(body instanceof Map && /^multipart\/form-data/i.test(type))) return textOf(body);
  const encoded = new Response(multipartOf(body));
  headers.set('content-type', encoded.headers.get('content-type') ?? type);
  return new Uint8Array(await encoded.arrayBuffer());
}

/** A file is written as a hook gives it: `{filename, content, contentType, contentEncoding}`. */
export function isFile(value: JsonValue): value is Map<string, JsonValue> {
  return value instanceof Map && value.has('filename') && value.has('content');
}

export function bytesOf(file: Map<string, JsonValue>): Buffer<ArrayBuffer> {
  return Buffer.from(
    textOf(file.get('content') ?? ''),
    file.get('contentEncoding') === 'base64' ? 'base64' : 'utf8',
  );
}

function multipartOf(body: Map<string, JsonValue>): FormData {
  const form = new FormData();
  for (const [name, value] of body) {
    const files = [value].flat();
    if (files.every(isFile)) {
      for (const file of files) {
        const blob = new Blob([bytesOf(file)], { type: textOf(file.get('contentType') ?? '') });
        form.append(name, blob, textOf(file.get('filename') ?? ''));
      }
    } else for (const field of fieldsOf([[name, value]])) form.append(...field);
  }
  return form;
}
