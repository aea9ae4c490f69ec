import { outboundFetch } from '../outbound-fetch';
import { type HttpResponse, readResponse, type SizeLimit } from './response';

export interface OutgoingRequest {
  url: URL;
  method: string;
  headers: Headers;
  body?: string | Uint8Array<ArrayBuffer>;
}

interface Rules extends SizeLimit {
  signal: AbortSignal;
  /** Gives whether to follow a redirect there. If not, the redirect is the response. Throws to fail instead. */
  mayFollow(url: URL): boolean;
  /** Whether the caller takes a status of 400 or more for a failure. */
  errorsFail: boolean;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
/** Any other header may be a credential, and stays with the origin that it was written for. */
const FORWARDED_HEADERS = ['accept', 'content-type', 'user-agent'];

/** Sends a request, follows its redirects, and reads the answer. */
export async function exchange(request: OutgoingRequest, rules: Rules, hops = 0): Promise<HttpResponse> {
  const { url, ...init } = request;
  const response = await outboundFetch(url, { ...init, redirect: 'manual', signal: rules.signal }).catch(
    (error: unknown) => {
      const { cause = error } = error as Error;
      throw new Error(`The request to ${url.host} failed`, { cause });
    },
  );
  const { status, headers } = response;
  const location = headers.get('location');
  if (!REDIRECTS.includes(status) || location === null) return readResponse(response, rules);
  await response.body?.cancel();
  const redirect = await readResponse({ status, headers, body: null }, rules);

  const follow = async (): Promise<HttpResponse> => {
    if (hops === MOST_REDIRECTS) throw new Error(`${url.host} redirects more than ${MOST_REDIRECTS} times.`);
    const target = URL.parse(location, url.href);
    if (!target) throw new Error(`${url.host} redirects to something that is not a URL.`);
    return rules.mayFollow(target)
      ? exchange(redirected(request, status, target), rules, hops + 1)
      : redirect;
  };
  if (!becomesGet(request, status) || request.method === 'GET') return follow();
  // The server has acted on the request. A failure from here on would have a flow's `retry` send it again.
  const final = await follow().catch(() => redirect);
  return rules.errorsFail && status !== 301 && final.status >= 400 ? redirect : final;
}

function becomesGet({ method }: OutgoingRequest, status: number): boolean {
  return status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST';
}

/** The request that follows a redirect, by the rules of the Fetch standard. */
function redirected(request: OutgoingRequest, status: number, url: URL): OutgoingRequest {
  const sameOrigin = url.origin === request.url.origin;
  const headers = new Headers(
    [...request.headers].filter(([name]) => sameOrigin || FORWARDED_HEADERS.includes(name)),
  );
  if (!becomesGet(request, status)) return { ...request, url, headers };
  headers.delete('content-type');
  headers.delete('content-length');
  return { url, method: 'GET', headers };
}
