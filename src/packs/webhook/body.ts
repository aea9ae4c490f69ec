import { JsonSyntaxError, type JsonValue } from '../../template/json';
import { HookRefusal } from '../built-in-pack';
import { type Content, decodeContent, isJsonType, mediaTypeOf, readJson } from '../content';

export function readBody(bytes: Buffer, contentType: string | undefined): Content {
  const type = mediaTypeOf(contentType);
  const content = decodeContent(bytes, type);
  const isForm = type?.essence === 'application/x-www-form-urlencoded';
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
  return isForm ? { body: readForm(content.body) } : content;
}

/** A name that comes more than once gives a list. */
export function readFields(encoded: string): Map<string, string | string[]> {
  const fields = new Map<string, string | string[]>();
  for (const [name, value] of new URLSearchParams(encoded)) {
    const earlier = fields.get(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else fields.set(name, earlier === undefined ? value : [earlier, value]);
  }
  return fields;
}

/** GitHub's form holds the JSON in its only field. */
function readForm(text: string): JsonValue {
  const fields = readFields(text);
  const payload = fields.get('payload');
  if (fields.size !== 1 || typeof payload !== 'string') return fields;
  const json = readJson(payload);
  return json instanceof JsonSyntaxError ? fields : json;
}

export function invalidDelivery(message: string): HookRefusal {
  return new HookRefusal(400, 'invalid-request', message);
}
