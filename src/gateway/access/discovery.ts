import type { JSONWebKeySet } from 'jose';
import { z } from 'zod';
import { describeError } from '../../logging';
import { outboundFetch } from '../../packs/outbound-fetch';
import { nameSetting } from '../../settings';
import { Problem, RETRY_SOON } from '../http/problem';
import { invalidToken } from './check';

// The requests that go to an OpenID Connect issuer.

const FETCH_TIMEOUT_MS = 5000;

/** A browser is sent to one of them, so it must not be a `javascript:` URL. */
const endpoint = z
  .url({ protocol: /^https?$/ })
  .optional()
  .catch(undefined);

const discoverySchema = z.object({
  /** As the issuer itself spells it. */
  issuer: z.string(),
  jwks_uri: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
});
export type Discovery = z.output<typeof discoverySchema>;

const tokenAnswerSchema = z
  .object({ id_token: z.string(), error: z.string(), error_description: z.string() })
  .partial();

export async function discover(url: string): Promise<Discovery & { keys: JSONWebKeySet }> {
  const address = `${url}/.well-known/openid-configuration`;
  const { data } = discoverySchema.safeParse(await fetchJson(address));
  if (!data) throw new Error(`${address} gives no "issuer" and "jwks_uri"`);
  if (data.issuer.replace(/\/$/, '') !== url) throw new Error(`it calls itself ${data.issuer}, not ${url}`);
  return { ...data, keys: (await fetchJson(data.jwks_uri)) as JSONWebKeySet };
}

/** Exchanges an authorization code for an ID token, which has yet to be verified. */
export async function redeemCode(
  tokenEndpoint: string,
  grant: Record<string, string>,
  client: { id: string; secret: string | undefined },
): Promise<string> {
  const body = new URLSearchParams({ grant_type: 'authorization_code', client_id: client.id, ...grant });
  const headers = new Headers({ accept: 'application/json' });
  if (client.secret !== undefined) {
    headers.set(
      'authorization',
      `Basic ${btoa([client.id, client.secret].map(encodeURIComponent).join(':'))}`,
    );
  }
  let answer: z.output<typeof tokenAnswerSchema>;
  try {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const response = await outboundFetch(tokenEndpoint, {
      method: 'POST',
      headers,
      body,
      signal,
      redirect: 'error',
    });
    answer = tokenAnswerSchema.parse(await response.json());
  } catch (error) {
    throw issuerUnavailable(`The issuer did not finish the sign-in: ${describeError(error)}.`);
  }
  const { id_token: token, error = 'it gave no ID token', error_description: detail } = answer;
  if (token !== undefined) return token;
  const fix = error === 'invalid_client' ? `Check ${nameSetting('oidcClientSecret')}.` : 'Sign in again.';
  throw invalidToken(`The issuer refused the sign-in: ${error}${detail ? ` (${detail})` : ''}. ${fix}`);
}

export function issuerUnavailable(cause: string): Problem {
  return new Problem(503, 'issuer-unavailable', `${cause} Try again shortly.`, RETRY_SOON);
}

async function fetchJson(url: string): Promise<unknown> {
  const response = await outboundFetch(url, { signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} gave ${response.status}`);
  return JSON.parse(text);
}
