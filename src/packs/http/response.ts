import { STATUS_CODES } from 'node:http';
import { formatDuration } from '../../engine/duration';
import type { CommandResult, RawJson } from '../../sdk';
import { JsonSyntaxError } from '../../template/json';
import { CommandFailure } from '../command-failure';
import { decodeContent, isJsonType, mediaTypeOf, rawJsonOf, readJson } from '../content';
import type { OutgoingRequest } from './exchange';

/** The payload of the result `Response`. */
export interface HttpResponse {
  status: number;
  headers: Record<string, string | null>;
  body: RawJson;
  bodyEncoding?: 'base64';
}

export interface SizeLimit {
  maxBytes: number;
  tooLarge(): Error;
}

export async function readResponse(
  { status, headers, body }: Pick<Response, 'status' | 'headers' | 'body'>,
  limit: SizeLimit,
): Promise<HttpResponse> {
  const type = mediaTypeOf(headers.get('content-type'));
  const { body: text, bodyEncoding } = decodeContent(await readAtMost(body, limit), type);
  const json = typeof text === 'string' && !bodyEncoding && isJsonType(type) ? readJson(text) : text;
  return {
    status,
    headers: Object.fromEntries([...headers.keys()].map((name) => [name, headers.get(name)])),
    body: rawJsonOf(json instanceof JsonSyntaxError ? text : json),
    bodyEncoding,
  };
}

/** Counts after decompression, and as the bytes arrive. */
export async function readAtMost(body: Response['body'], limit: SizeLimit): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > limit.maxBytes) throw limit.tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Throws for a status of 400 or more. The message names only the host, since the rest of a URL may hold a secret. */
export function successOf({ method, url }: OutgoingRequest, response: HttpResponse): CommandResult {
  const { status, headers } = response;
  if (status < 400) return { event: 'Response', payload: response };
  const answer = [status, STATUS_CODES[status]].filter(Boolean).join(' ');
  throw new CommandFailure(`${url.host} answered the ${method} with ${answer}.`, {
    ...response,
    retryAfter: retryAfterOf(headers['retry-after'] ?? '', headers.date ?? ''),
  });
}

/** A duration, as a flow's `retry` reads it. A date counts from the server's own, since clocks differ. */
export function retryAfterOf(header: string, date: string): string | undefined {
  const ms = /^\d+(\.\d+)?$/.test(header)
    ? Number(header) * 1000
    : Date.parse(header) - (Date.parse(date) || Date.now());
  return Number.isFinite(ms) ? formatDuration(Math.max(0, Math.ceil(ms))) : undefined;
}
