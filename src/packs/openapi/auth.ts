import { CommandFailure } from '../command-failure';
import { exchange } from '../http/exchange';
import { basicAuthorization, newHeaders, setHeader } from '../http/headers';
import type { HttpResponse } from '../http/response';
import type { Config } from './config';
import { type Node, nodeOf, stringOf } from './document';

type ClientCredentials = NonNullable<NonNullable<Config['auth']>['oauth2']>;

const TOKEN_TIMEOUT_MS = 20_000;
const LARGEST_TOKEN_ANSWER = 100_000;
/** A token is renewed after this share of its life. */
const RENEW_AT = 0.9;

/** The headers of every request, with any credential that needs no fetching. */
export function fixedHeaders({ headers: own, auth: { bearer, basic, header } = {} }: Config): Headers {
  const headers = newHeaders();
  for (const [name, value] of Object.entries(own)) setHeader(headers, name, value);
  if (bearer !== undefined) setHeader(headers, 'authorization', `Bearer ${bearer}`);
  if (basic) setHeader(headers, 'authorization', basicAuthorization(basic));
  if (header) setHeader(headers, header.name, header.value);
  return headers;
}

/** Access tokens by the client credentials grant (RFC 6749, 4.4). Commands that need one at once share a request. */
export class TokenSource {
  private readonly url: URL;
  private current: Promise<string> | undefined;
  private held: { token: string; until: number } | undefined;

  constructor(
    private readonly credentials: ClientCredentials,
    document: Node,
    baseUrl: string,
  ) {
    const url = credentials.tokenUrl ?? declaredTokenUrl(document);
    if (!url)
      throw new Error('The document names no URL for tokens. Give auth.oauth2.tokenUrl in the packs file.');
    this.url = new URL(url, `${baseUrl}/`);
  }

  /** `refused` is a token that the API no longer takes, though its time is not up. */
  async token(refused?: string): Promise<string> {
    const { held } = this;
    if (held && held.token !== refused && performance.now() < held.until) return held.token;
    return (this.current ??= this.renew().finally(() => (this.current = undefined)));
  }

  private async renew(): Promise<string> {
    const asked = performance.now();
    // The standard has every server take Basic authentication, but many want the credentials in the form.
    let response = await this.ask('header');
    if ([400, 401, 403].includes(response.status)) response = await this.ask('form');
    const {
      access_token: token,
      expires_in: seconds,
      error,
      error_description: why,
    } = nodeOf(JSON.parse(response.body.text));
    if (response.status >= 300 || typeof token !== 'string') {
      const answer = [response.status, stringOf(error), stringOf(why)].filter(Boolean).join(' ');
      throw new CommandFailure(
        `${this.url.host} gives no access token: ${answer}. Check auth.oauth2 in the packs file.`,
      );
    }
    this.held = { token, until: asked + (Number(seconds) || Infinity) * 1000 * RENEW_AT };
    return token;
  }

  private ask(credentialsIn: 'header' | 'form'): Promise<HttpResponse> {
    const { clientId, clientSecret, scope, audience } = this.credentials;
    const form = new URLSearchParams({
      grant_type: 'client_credentials',
      ...(scope && { scope: [scope].flat().join(' ') }),
      ...(audience && { audience }),
      ...(credentialsIn === 'form' && { client_id: clientId, client_secret: clientSecret }),
    });
    const headers = newHeaders();
    headers.set('content-type', 'application/x-www-form-urlencoded');
    headers.set('accept', 'application/json');
    const basic = { user: encodeURIComponent(clientId), password: encodeURIComponent(clientSecret) };
    if (credentialsIn === 'header') headers.set('authorization', basicAuthorization(basic));
    return exchange(
      { url: this.url, method: 'POST', headers, body: form.toString() },
      {
        signal: AbortSignal.timeout(TOKEN_TIMEOUT_MS),
        mayFollow: () => false,
        errorsFail: true,
        maxBytes: LARGEST_TOKEN_ANSWER,
        tooLarge: () => new Error(`${this.url.host} answers with something that is too large for a token.`),
      },
    );
  }
}

function declaredTokenUrl({ components, securityDefinitions }: Node): string | undefined {
  const schemes = Object.values(nodeOf(nodeOf(components).securitySchemes ?? securityDefinitions)).map(
    nodeOf,
  );
  return schemes
    .map(({ flow, flows, tokenUrl }) =>
      stringOf(flow === 'application' ? tokenUrl : nodeOf(nodeOf(flows).clientCredentials).tokenUrl),
    )
    .find(Boolean);
}
