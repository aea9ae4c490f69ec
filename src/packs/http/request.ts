import { z } from 'zod';
import { parseDuration } from '../../engine/duration';
import { type JsonValue, parseJson } from '../../template/json';
import { textOf } from '../content';

export interface OutgoingRequest {
  url: URL;
  method: string;
  headers: Headers;
  body?: string;
}

const notDuration = { error: 'it must be a number of milliseconds, or text such as 10s' };

export const requestSchema = z.strictObject({
  method: z
    .string()
    .regex(/^[a-z]+$/i, { error: 'it must be a word, such as GET or POST' })
    .nullish(),
  url: z
    .string()
    .refine((url) => URL.canParse(url), { error: 'it must be a whole URL, such as https://example.com/' }),
  headers: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).nullish(),
  body: z.unknown().optional(),
  timeout: z
    .union([z.number(), z.string().transform(parseDuration)], notDuration)
    .pipe(z.number(notDuration).positive(notDuration))
    .nullish(),
});

/** The headers and body come from the input's text, which has every digit and the order of keys. */
export function buildRequest(input: z.output<typeof requestSchema>, inputJson: string): OutgoingRequest {
  const exact = parseJson(inputJson) as Map<string, JsonValue>;
  const body = exact.get('body') ?? null;
  const method = input.method?.toUpperCase() ?? (body === null ? 'GET' : 'POST');
  if (body !== null && ['GET', 'HEAD'].includes(method)) {
    throw new Error(`A ${method} request cannot have a body. Leave it out, or choose another method.`);
  }

  const headers = new Headers({ 'user-agent': 'catchflow' });
  if (body !== null && typeof body !== 'string') headers.set('content-type', 'application/json');
  for (const [name, value] of (exact.get('headers') ?? []) as Iterable<[string, JsonValue]>) {
    try {
      headers.set(name, textOf(value));
    } catch {
      // The error of Headers quotes the value, which may be a secret.
      throw new Error(`The header ${JSON.stringify(name)} holds a character that HTTP does not allow there.`);
    }
  }
  return { url: new URL(input.url), method, headers, body: body === null ? undefined : textOf(body) };
}

/** Any other header may be a credential, and stays with the origin that it was written for. */
const FORWARDED_HEADERS = ['accept', 'content-type', 'user-agent'];

/** The request that follows a redirect, by the rules of the Fetch standard. */
export function redirected(request: OutgoingRequest, status: number, url: URL): OutgoingRequest {
  const sameOrigin = url.origin === request.url.origin;
  const headers = new Headers(
    [...request.headers].filter(([name]) => sameOrigin || FORWARDED_HEADERS.includes(name)),
  );
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  if (!becomesGet) return { ...request, url, headers };
  headers.delete('content-type');
  headers.delete('content-length');
  return { url, method: 'GET', headers };
}
