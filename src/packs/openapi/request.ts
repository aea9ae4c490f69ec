import { convert } from '../../sdk/convert';
import { type JsonValue, stringifyJson } from '../../template/json';
import { textOf } from '../content';
import type { OutgoingRequest } from '../http/exchange';
import { addQuery, bytesOf, encodeBody, fieldsOf, isFile } from '../http/form';
import { setHeader } from '../http/headers';
import type { Node } from './document';
import type { Operation, Parameter } from './operations';

const DELIMITERS: Record<string, string> = { spaceDelimited: ' ', tabDelimited: '\t', pipeDelimited: '|' };

interface Target {
  document: Node;
  baseUrl: string;
  /** Those of the configuration. */
  headers: Headers;
}

export async function buildRequest(
  operation: Operation,
  input: Map<string, JsonValue>,
  target: Target,
): Promise<OutgoingRequest> {
  const { method, parameters, accept } = operation;
  const given = (place: string): [Parameter, JsonValue][] =>
    parameters.flatMap((parameter): [Parameter, JsonValue][] => {
      const value = input.get(parameter.key) ?? null;
      return parameter.in === place && value !== null ? [[parameter, value]] : [];
    });

  const url = new URL(target.baseUrl + fillPath(operation.path, given('path')));
  addQuery(
    url,
    given('query').flatMap((pair) => pairsOf(...pair)),
  );
  const headers = new Headers(target.headers);
  if (accept && !headers.has('accept')) headers.set('accept', accept);
  // The configuration's headers may be credentials, and a flow does not get to replace them.
  for (const [parameter, value] of given('header').filter(([{ name }]) => !target.headers.has(name))) {
    setHeader(headers, parameter.name, wordsOf(parameter, value).join(','));
  }
  const cookies = given('cookie').flatMap((pair) => pairsOf(...pair));
  for (const [name, value] of cookies) headers.append('cookie', `${name}=${encodeURIComponent(value)}`);

  const body = bodyOf(operation, input, given('formData'), target.document);
  if (body === null) return { url, method, headers };
  if (method === 'GET' || method === 'HEAD') throw new Error(`A ${method} request cannot have a body.`);
  const { contentType = '*/*' } = operation;
  if (!contentType.includes('*')) headers.set('content-type', contentType);
  else headers.set('content-type', isFile(body) ? 'application/octet-stream' : 'application/json');
  const type = headers.get('content-type') ?? '';
  if (/json/i.test(type)) return { url, method, headers, body: stringifyJson(body) };
  return {
    url,
    method,
    headers,
    body: isFile(body) && !/form/i.test(type) ? bytesOf(body) : await encodeBody(body, headers),
  };
}

function bodyOf(
  { body }: Operation,
  input: Map<string, JsonValue>,
  fields: [Parameter, JsonValue][],
  document: Node,
): JsonValue {
  // The registered schema is only an outline, so the deeper values have yet to be converted.
  if (body) return convert(input.get('body') ?? null, [body.schema], document);
  if (fields.length === 0) return null;
  return new Map(
    fields.map(([parameter, value]): [string, JsonValue] => {
      if (parameter.schema.type !== 'file')
        return [parameter.name, pairsOf(parameter, value).map(([, text]) => text)];
      return [
        parameter.name,
        isFile(value)
          ? value
          : new Map([
              ['filename', parameter.name],
              ['content', value],
            ]),
      ];
    }),
  );
}

/** No value may lead to another endpoint than the operation's. */
function fillPath(template: string, values: [Parameter, JsonValue][]): string {
  // Some documents tell two operations on one path apart by a fragment.
  const [path = ''] = template.split('#');
  const fill = (_: string, name: string): string => {
    const found = values.find(([parameter]) => parameter.name === name);
    return found ? pathTextOf(...found) : '';
  };
  return path
    .split('/')
    .map((segment) => {
      const filled = segment.replace(/\{([^}]+)\}/g, fill);
      if (segment.includes('{') && filled.split('/').some((part) => /^\.{0,2}$/.test(part))) {
        throw new Error(
          `${segment} in the path cannot be empty, "." or "..", which would lead to another endpoint.`,
        );
      }
      // Some servers decode a slash before they resolve the dots.
      if (/(^|%2F|%5C)\.\.(%2F|%5C|$)/.test(filled))
        throw new Error(`${segment} in the path cannot hold ".." as a folder.`);
      return filled;
    })
    .join('/');
}

function pathTextOf(parameter: Parameter, value: JsonValue): string {
  const { name, style, explode, keepsSlashes } = parameter;
  const words = wordsOf(parameter, value, encodeURIComponent);
  if (style === 'label') return `.${words.join(explode ? '.' : ',')}`;
  if (style === 'matrix') {
    return explode
      ? words.map((word) => (value instanceof Map ? `;${word}` : `;${name}=${word}`)).join('')
      : `;${name}=${words.join(',')}`;
  }
  return keepsSlashes ? words.join(',').replaceAll('%2F', '/') : words.join(',');
}

/** A list's items, a map's keys and values, or the one value. */
function wordsOf(
  { style, explode }: Parameter,
  value: JsonValue,
  encode = (text: string): string => text,
): string[] {
  if (style === 'json') return [encode(stringifyJson(value))];
  if (!(value instanceof Map))
    return (Array.isArray(value) ? value : [value]).map((item) => encode(textOf(item)));
  return Array.from(value, ([key, member]) =>
    [encode(key), encode(textOf(member))].join(explode ? '=' : ','),
  );
}

/** The fields that a parameter adds to a query or a form. */
function pairsOf(parameter: Parameter, value: JsonValue): [string, string][] {
  const { name, style, explode } = parameter;
  if (style === 'deepObject') return fieldsOf([[Array.isArray(value) ? `${name}[]` : name, value]]);
  if (explode && style !== 'json') return fieldsOf(value instanceof Map ? value : [[name, value]]);
  return [[name, wordsOf(parameter, value).join(DELIMITERS[style] ?? ',')]];
}
