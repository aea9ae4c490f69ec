import { isUtf8 } from 'node:buffer';
import { MIMEType } from 'node:util';
import { RawJson } from '../sdk';
import {
  type JsonValue,
  JsonSyntaxError,
  MOST_COLLECTIONS,
  parseJson,
  stringifyJson,
} from '../template/json';

/** The body of an HTTP message, as a flow sees it. */
export interface Content {
  body: JsonValue;
  /** Set only for bytes that are not text. */
  bodyEncoding?: 'base64';
}

/** Leaves room for the event around it, within the server's own limit. */
const MAX_DEPTH = 500;

export function mediaTypeOf(contentType: string | null | undefined): MIMEType | undefined {
  try {
    return contentType ? new MIMEType(contentType) : undefined;
  } catch {
    return undefined;
  }
}

export function isJsonType(type: MIMEType | undefined): boolean {
  return type !== undefined && /(^|\+)json$/.test(type.subtype);
}

/** Text where the bytes are text, and null where there are none. */
export function decodeContent(bytes: Buffer, type: MIMEType | undefined): Content {
  if (bytes.length === 0) return { body: null };
  const text = decodeBytes(bytes, type?.params.get('charset'));
  return text === undefined ? { body: bytes.toString('base64'), bodyEncoding: 'base64' } : { body: text };
}

/** Undefined if the bytes are not text. Senders often mislabel UTF-8, so it is tried first where it can be told apart. */
export function decodeBytes(bytes: Buffer, declared?: string | null): string | undefined {
  const charset = declared ?? 'utf-8';
  try {
    const decoder = new TextDecoder(
      isUtf8(bytes) && !/^(utf-?16|iso-2022)/i.test(charset) ? 'utf-8' : charset,
      {
        fatal: true,
      },
    );
    // Without `stream`, some versions of Node read windows-1252 as ISO-8859-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Gives the fault instead of throwing it, since most callers fall back on the text. */
export function readJson(text: string): JsonValue | JsonSyntaxError {
  try {
    return parseJson(text, { maxDepth: MAX_DEPTH, maxCollections: MOST_COLLECTIONS });
  } catch (error) {
    if (error instanceof JsonSyntaxError) return error;
    throw error;
  }
}

export function rawJsonOf(value: JsonValue): RawJson {
  return new RawJson(stringifyJson(value));
}

/** A string as it is, and any other value as JSON. */
export function textOf(value: JsonValue): string {
  return typeof value === 'string' ? value : stringifyJson(value);
}
