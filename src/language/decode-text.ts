import { isUtf8 } from 'node:buffer';
import { Report } from './diagnostics';

type WideEncoding = 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE';

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

/**
 * Decodes a user's file, without its byte-order mark. What the bytes prove comes before `declaredCharset`,
 * because HTTP clients often label UTF-8 as ISO-8859-1. A code page is used only when it is declared.
 *
 * @throws SourceError
 */
export function decodeText(bytes: Uint8Array, declaredCharset?: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const wide = wideEncodingOf(buffer);
  if (wide)
    return withoutMark(wide.startsWith('UTF-16') ? decodeUtf16(buffer, wide) : decodeUtf32(buffer, wide));
  const charset = declaredCharset?.trim() ?? '';
  if (isUtf8(buffer) && !onlyLooksLikeUtf8(buffer, charset)) return withoutMark(buffer.toString('utf8'));
  const markedUtf8 = buffer.toString('hex', 0, 3) === 'efbbbf';
  if (markedUtf8 || /^(utf-?8|(us-)?ascii|)$/i.test(charset)) return refuseAsUtf8(buffer);
  return decodeDeclared(buffer, charset);
}

export function withoutMark(text: string): string {
  return text.replace(/^\ufeff+/, '');
}

/** These encodings can write any letter in bytes under 128, which UTF-8 reads as ASCII with control characters. */
function onlyLooksLikeUtf8(buffer: Buffer, charset: string): boolean {
  return /^(utf-16|iso-2022)/i.test(charset) && buffer.some((byte) => byte < 9 || (byte > 13 && byte < 32));
}

/** Goes by the byte-order mark, or by the zero bytes around a first character from ASCII (YAML 1.2, 5.2). */
function wideEncodingOf(buffer: Buffer): WideEncoding | undefined {
  const start = buffer.toString('hex', 0, 4);
  if (/^0000(feff|00..)/.test(start)) return 'UTF-32BE';
  if (/^(fffe|..00)0000/.test(start)) return 'UTF-32LE';
  if (/^(feff|00..)/.test(start)) return 'UTF-16BE';
  if (/^(fffe|..00)/.test(start)) return 'UTF-16LE';
  return undefined;
}

function decodeUtf16(buffer: Buffer, encoding: WideEncoding): string {
  const whole = Buffer.from(buffer.subarray(0, buffer.length - (buffer.length % 2)));
  const text = (encoding === 'UTF-16BE' ? whole.swap16() : whole).toString('utf16le');
  const halfPair = text.search(/\p{Cs}/u);
  if (halfPair >= 0) refuseAsDamaged(text.slice(0, halfPair), encoding);
  if (whole.length < buffer.length) refuseAsDamaged(text, encoding);
  return text;
}

function decodeUtf32(buffer: Buffer, encoding: WideEncoding): string {
  let text = '';
  for (let at = 0; at < buffer.length; at += 4) {
    if (at + 4 > buffer.length) refuseAsDamaged(text, encoding);
    const code = encoding === 'UTF-32BE' ? buffer.readUInt32BE(at) : buffer.readUInt32LE(at);
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) refuseAsDamaged(text, encoding);
    text += String.fromCodePoint(code);
  }
  return text;
}

function decodeDeclared(buffer: Buffer, charset: string): string {
  let decoder;
  try {
    decoder = new TextDecoder(charset);
  } catch {
    return refuseAfter('', 'The text is not UTF-8, and its declared charset is unknown.', SAVE_AS_UTF8);
  }
  // Without `stream`, some versions of Node read windows-1252 as ISO-8859-1, and lose "€" and curly quotes.
  const text = decoder.decode(buffer, { stream: true }) + decoder.decode();
  const invalid = text.indexOf('\ufffd');
  return invalid < 0 ? text : refuseAsDamaged(text.slice(0, invalid), decoder.encoding);
}

function refuseAsUtf8(buffer: Buffer): never {
  const repaired = Buffer.from(buffer.toString('utf8'));
  const differing = buffer.findIndex((byte, at) => byte !== repaired[at]);
  const valid = new TextDecoder('utf-8', { ignoreBOM: true }).decode(buffer.subarray(0, differing), {
    stream: true,
  });
  const byte = (buffer[Buffer.byteLength(valid)] ?? 0).toString(16).toUpperCase();
  return refuseAfter(
    valid,
    `The byte 0x${byte} is not valid UTF-8. The file seems to be in an old code page, such as Windows-1252.`,
    SAVE_AS_UTF8,
  );
}

function refuseAsDamaged(before: string, encoding: string): never {
  return refuseAfter(before, `The text stops being valid ${encoding} here.`, SAVE_AS_UTF8);
}

function refuseAfter(before: string, message: string, fix: string): never {
  const text = withoutMark(before);
  return new Report(text).fail({ offset: text.length, message, fix });
}
