import { mediaTypeOf } from './content';

export interface Part {
  /** One character for each byte, as is `filename`. */
  name: string | undefined;
  isFile: boolean;
  filename: string | undefined;
  /** As it was written. */
  contentType: string | undefined;
  content: Buffer;
}

const MOST_PARTS = 100;
const LONGEST_HEAD = 16_384;

/**
 * Splits a multipart/form-data body (RFC 7578). Busboy and `Response.formData()` will not do: a part has to keep its
 * bytes and its type with the charset, and a part without a type differs from one that says text/plain.
 */
export function splitMultipart(
  body: Buffer,
  contentType: string,
  malformed: (cause: string) => Error,
  mostParts = MOST_PARTS,
): Part[] {
  const boundary = mediaTypeOf(contentType)?.params.get('boundary');
  if (!boundary) throw malformed('its Content-Type names no boundary');
  // One character for each byte, so offsets carry over.
  const text = body.toString('latin1');
  // Like Go, take bare line feeds if the first boundary ends in one.
  const newline = /\r?\n/.exec(text.slice(text.indexOf(`--${boundary}`)))?.[0] ?? '\r\n';
  const escaped = boundary.replace(/\W/g, '\\$&');
  const delimiters = new RegExp(
    `(?:^|${newline})--${escaped}(?:(--)[ \\t]*(?=[\\r\\n]|$)|[ \\t]*(?=${newline}))`,
    'g',
  );

  const parts: Part[] = [];
  let start: number | undefined;
  for (const { 0: delimiter, 1: isLast, index } of text.matchAll(delimiters)) {
    if (start !== undefined) parts.push(readPart(body.subarray(start, index), newline, malformed));
    if (isLast) return parts;
    if (parts.length === mostParts) throw malformed(`it has more than ${mostParts} parts`);
    start = index + delimiter.length;
  }
  throw malformed('its closing boundary is missing');
}

/** The bytes begin with the line break after the boundary. */
function readPart(bytes: Buffer, newline: string, malformed: (cause: string) => Error): Part {
  const blankLine = newline + newline;
  const found = bytes.indexOf(blankLine);
  const headEnd = found < 0 ? bytes.length : found;
  if (headEnd > LONGEST_HEAD) throw malformed("a part's headers do not end");
  const lines = bytes.toString('latin1', 0, headEnd).split(new RegExp(`${newline}(?![ \\t])`));
  const header = (name: string): string | undefined =>
    lines
      .find((line) => line.toLowerCase().startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .replaceAll(newline, '')
      .trim();

  // A disposition's parameters are written like a media type's.
  const disposition = `multipart/${header('content-disposition') ?? ''}`;
  const parameter = (name: string): string | undefined =>
    mediaTypeOf(disposition)?.params.get(name) ?? undefined;
  const extended = /^utf-8'[^']*'(.*)/i.exec(parameter('filename*') ?? '')?.[1];
  return {
    name: parameter('name'),
    filename: extended === undefined ? parameter('filename') : percentDecode(extended),
    isFile: /;\s*filename\*?=/i.test(disposition),
    contentType: header('content-type'),
    content: bytes.subarray(headEnd + blankLine.length),
  };
}

/** One character for each byte, both ways. */
export function percentDecode(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
