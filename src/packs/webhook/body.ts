import type { MIMEType } from 'node:util';
import { JsonNumber, JsonSyntaxError, type JsonValue } from '../../template/json';
import { HookRefusal } from '../built-in-pack';
import { type Content, decodeBytes, decodeContent, isJsonType, mediaTypeOf, readJson } from '../content';
import { type Part, splitMultipart } from '../multipart';
import { collect, decodeHeader, FORM_TYPE, readFields } from './fields';

const MOST_PARTS = 1000;

export function readBody(bytes: Buffer, contentType: string | undefined): Content {
  const type = mediaTypeOf(contentType);
  if (type?.essence === 'multipart/form-data' && bytes.length > 0)
    return { body: readMultipart(bytes, type) };
  const content = decodeContent(bytes, type);
  const isForm = type?.essence === FORM_TYPE;
  if (content.bodyEncoding && isJsonType(type))
    throw invalidDelivery('The body is not JSON: it is not UTF-8.');
  if (typeof content.body !== 'string' || content.bodyEncoding) return content;
  if (type && !isForm && !isJsonType(type)) return content;

  const json = readJson(content.body);
  if (isJsonType(type)) {
    if (!(json instanceof JsonSyntaxError)) return { body: json };
    const fault = json.limit ? 'passes a limit' : 'is not JSON';
    throw invalidDelivery(`The body ${fault}: ${json.message}, at line ${json.line}, column ${json.column}.`);
  }
  // curl labels whatever it sends as a form.
  if (json instanceof Map || Array.isArray(json)) return { body: json };
  return isForm
    ? { body: unwrapForm(readFields(bytes.toString('latin1'), type.params.get('charset'))) }
    : content;
}

function readMultipart(bytes: Buffer, type: MIMEType): JsonValue {
  const malformed = (cause: string): Error => invalidDelivery(`The multipart body cannot be read: ${cause}.`);
  const parts = splitMultipart(bytes, String(type), malformed, MOST_PARTS);
  const charset =
    parts.find(({ name }) => name === '_charset_')?.content.toString() ?? type.params.get('charset');
  // A browser sends a file without a name for an input in which none was chosen.
  const filled = parts.filter(({ filename, content }) => filename !== '' || content.length > 0);
  return collect(filled.map((part) => [decodeHeader(part.name ?? '', charset), readPart(part, charset)]));
}

function readPart(
  { isFile, filename = '', contentType, content }: Part,
  formCharset: string | null,
): JsonValue {
  const type = mediaTypeOf(contentType);
  const charset = type?.params.get('charset');
  if (!isFile && (!type || type.type === 'text' || isJsonType(type))) {
    return decodeBytes(content, charset ?? formCharset) ?? decodeHeader(content.toString('latin1'));
  }
  const text = decodeBytes(content, charset);
  // Decoding drops a byte-order mark, and a file has to keep every byte.
  const isText = text !== undefined && (Boolean(charset) || Buffer.byteLength(text) === content.length);
  const file = new Map<string, JsonValue>([
    ['filename', decodeHeader(filename, formCharset)],
    ['contentType', contentType ?? 'application/octet-stream'],
    ['size', new JsonNumber(String(content.length))],
    ['content', isText ? text : content.toString('base64')],
  ]);
  return isText ? file : file.set('contentEncoding', 'base64');
}

/** GitHub's form and Slack's hold their JSON in their only field. */
function unwrapForm(fields: Map<string, JsonValue>): JsonValue {
  const payload = fields.get('payload');
  if (fields.size !== 1 || typeof payload !== 'string') return fields;
  const json = readJson(payload);
  return json instanceof JsonSyntaxError ? fields : json;
}

export function invalidDelivery(message: string): HookRefusal {
  return new HookRefusal(400, 'invalid-request', message);
}
