import { z } from 'zod';
import { parseDuration } from '../../engine/duration';
import { type JsonValue, parseJson } from '../../template/json';
import { textOf } from '../content';
import type { OutgoingRequest } from './exchange';
import { addQuery, encodeBody, fieldsOf } from './form';
import { basicAuth, basicAuthorization, newHeaders, setHeader } from './headers';

const notDuration = { error: 'it must be a number of milliseconds, or text such as 10s' };
const fields = z.record(z.string(), z.unknown());

/** The input of the commands that are named after a method. */
export const callSchema = z.strictObject({
  url: z
    .string()
    .refine((url) => URL.canParse(url), { error: 'it must be a whole URL, such as https://example.com/' }),
  query: fields.nullish().describe("Fields to add to the URL's query"),
  headers: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).nullish(),
  auth: z
    .strictObject({ basic: basicAuth.optional(), bearer: z.string().optional() })
    .refine(({ basic, bearer }) => (basic === undefined) !== (bearer === undefined), {
      error: 'it must have either basic or bearer',
    })
    .nullish(),
  body: z.unknown().optional().describe('Text is sent as it is, and any other value as JSON'),
  form: fields.nullish().describe('Fields to send as a form, in place of a body'),
  timeout: z
    .union([z.number(), z.string().transform(parseDuration)], notDuration)
    .pipe(z.number(notDuration).positive(notDuration))
    .nullish(),
});

export const requestSchema = callSchema.extend({
  method: z
    .string()
    .regex(/^[A-Za-z]+$/, { error: 'it must be a word, such as GET or POST' })
    .nullish(),
});

export type RequestInput = z.output<typeof requestSchema>;

/** Users' values come from the input's text, which has every digit and the order of keys. */
export async function buildRequest(input: RequestInput, inputJson: string): Promise<OutgoingRequest> {
  const exact = parseJson(inputJson) as Map<string, JsonValue>;
  const entries = (key: string): Map<string, JsonValue> =>
    new Map((exact.get(key) ?? []) as Map<string, JsonValue>);
  if (input.form && (exact.get('body') ?? null) !== null) throw new Error('Give a body or a form, not both.');
  const body = exact.get(input.form ? 'form' : 'body') ?? null;
  const method = input.method?.toUpperCase() ?? (body === null ? 'GET' : 'POST');
  if (body !== null && ['GET', 'HEAD'].includes(method)) {
    throw new Error(`A ${method} request cannot have a body. Leave it out, or choose another method.`);
  }

  const headers = newHeaders();
  if (input.form) headers.set('content-type', 'application/x-www-form-urlencoded');
  for (const [name, value] of entries('headers')) setHeader(headers, name, textOf(value));
  if (input.auth) {
    const { basic, bearer } = input.auth;
    setHeader(headers, 'authorization', basic ? basicAuthorization(basic) : `Bearer ${bearer}`);
  }
  const url = new URL(input.url);
  addQuery(url, fieldsOf(entries('query')));
  return { url, method, headers, body: body === null ? undefined : await encodeBody(body, headers) };
}
