import { formatDuration } from '../../engine/duration';
import { createPack } from '../../sdk';
import { withDeadline } from '../../sdk/deadline';
import { nameSetting, type Settings } from '../../settings';
import { JsonSyntaxError } from '../../template/json';
import type { BuiltInPack, PackContext } from '../built-in-pack';
import { decodeContent, isJsonType, mediaTypeOf, rawJsonOf, readJson } from '../content';
import { checkAllowed } from './allow-list';
import { buildRequest, type OutgoingRequest, redirected, requestSchema } from './request';

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
/** Requests mostly wait, and a few slow hosts should not hold up the rest. */
const CONCURRENCY = 50;

export function create({ connection, settings, logger }: PackContext): BuiltInPack {
  if (!settings.httpAllowList?.length) {
    logger.warn(`Http: No host may be called yet. List yours in ${nameSetting('httpAllowList')}.`);
  }
  return createPack({
    ...connection,
    name: 'Http',
    concurrency: CONCURRENCY,
    commands: {
      Request: {
        input: requestSchema,
        events: ['Response'],
        async handle(input, { inputJson, signal: overdue }) {
          const request = buildRequest(input, inputJson);
          const timeoutMs = Math.ceil(Math.min(input.timeout ?? Infinity, settings.httpTimeoutMs));
          const timeout = AbortSignal.timeout(timeoutMs);
          const payload = await withDeadline([overdue, timeout], undefined, async (signal) =>
            readResponse(await follow(request, settings, signal), settings),
          ).catch((error: unknown) => {
            if (!timeout.aborted) throw error;
            const limit =
              timeoutMs < settings.httpTimeoutMs ? "the input's timeout" : nameSetting('httpTimeoutMs');
            throw new Error(
              `The request to ${request.url.host} timed out after ${formatDuration(timeoutMs)}, which is ${limit}.`,
            );
          });
          return { event: 'Response', payload };
        },
      },
    },
  });
}

async function follow(
  first: OutgoingRequest,
  { httpAllowList = [] }: Settings,
  signal: AbortSignal,
): Promise<Response> {
  let request = first;
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const { url, ...init } = request;
    checkAllowed(url, httpAllowList, hops === 0 ? 'The url' : 'A redirect');
    const response = await fetch(url, { ...init, redirect: 'manual', signal }).catch((error: unknown) => {
      const { cause = error } = error as Error;
      throw new Error(`The request to ${url.host} failed`, { cause });
    });
    const location = response.headers.get('location');
    if (!REDIRECTS.includes(response.status) || location === null) return response;
    await response.body?.cancel();
    if (!URL.canParse(location, url.href))
      throw new Error(`${url.host} redirects to something that is not a URL.`);
    request = redirected(request, response.status, new URL(location, url));
  }
  throw new Error(`${first.url.host} redirects more than ${MOST_REDIRECTS} times.`);
}

async function readResponse(
  { status, headers, body }: Response,
  { httpMaxResponseBytes }: Settings,
): Promise<object> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Counted after decompression, and as it arrives.
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > httpMaxResponseBytes) {
      throw new Error(
        `The response is larger than ${httpMaxResponseBytes} bytes. ${nameSetting('httpMaxResponseBytes')} sets that limit.`,
      );
    }
    chunks.push(chunk);
  }

  const type = mediaTypeOf(headers.get('content-type'));
  const { body: text, bodyEncoding } = decodeContent(Buffer.concat(chunks), type);
  const json = typeof text === 'string' && !bodyEncoding && isJsonType(type) ? readJson(text) : text;
  return {
    status,
    headers: Object.fromEntries([...headers.keys()].map((name) => [name, headers.get(name)])),
    body: rawJsonOf(json instanceof JsonSyntaxError ? text : json),
    bodyEncoding,
  };
}
