import { setTimeout as sleep } from 'node:timers/promises';
import { createLocalJWKSet, errors, type JWTPayload, jwtVerify } from 'jose';
import { LRUCache } from 'lru-cache';
import { describeError, type Logger } from '../../logging';
import { nameSetting } from '../../settings';
import type { Problem } from '../http';
import { invalidToken } from './check';
import { discover, type Discovery, issuerUnavailable, redeemCode } from './discovery';

export interface IssuerOptions {
  /** Without a final slash. */
  url: string;
  clientId: string;
}

interface Keys extends Discovery {
  find: ReturnType<typeof createLocalJWKSet>;
  /** Spares a signature check for each request. It goes with the keys, so a withdrawn key's tokens go too. */
  verified: LRUCache<string, JWTPayload>;
}

const REFRESH_MS = 300_000;
/** Anybody can send a token that names an unknown key, and must not be able to flood the issuer with it. */
const LEAST_PAUSE_MS = 1000;
const REMEMBERED_TOKENS = 1000;
/** For `nbf`, since a token may arrive within the moment of its issue. `exp` gets no leeway. */
const CLOCK_SKEW_SECONDS = 60;

/** Verifies ID tokens. While the issuer is down, the keys that it last published stay in use. */
export class Issuer {
  private keys: Keys | undefined;
  private refreshing: Promise<Keys | undefined> | undefined;
  private refreshedAt = -Infinity;
  private isFailing = false;

  constructor(
    private readonly options: IssuerOptions,
    private readonly logger: Logger,
  ) {
    void this.refresh();
    setInterval(() => void this.refresh(), REFRESH_MS).unref();
  }

  /** The claims of a token that was verified before and is still valid. */
  recall(token: string): JWTPayload | undefined {
    const claims = this.keys?.verified.get(token);
    return claims && isCurrent(claims) ? claims : undefined;
  }

  async verify(token: string): Promise<JWTPayload | Problem> {
    try {
      const claims = this.keys && (await this.verifyWith(this.keys, token).catch(unlessKeyIsUnknown));
      if (claims) return claims;
      const keys = await this.refresh();
      if (keys) return await this.verifyWith(keys, token);
    } catch (error) {
      return invalidToken(`The token is not valid: ${this.faultOf(error)}.`);
    }
    return issuerUnavailable('The token cannot be checked, since its issuer does not answer.');
  }

  /** Where to send a browser to sign in. */
  async authorizationUrl(parameters: Record<string, string>): Promise<string> {
    const url = new URL(await this.endpoint('authorization_endpoint'));
    for (const [name, value] of Object.entries({ client_id: this.options.clientId, ...parameters })) {
      url.searchParams.set(name, value);
    }
    return url.href;
  }

  async redeem(grant: Record<string, string>, secret: string | undefined): Promise<string> {
    return redeemCode(await this.endpoint('token_endpoint'), grant, { id: this.options.clientId, secret });
  }

  private async endpoint(name: 'authorization_endpoint' | 'token_endpoint'): Promise<string> {
    const discovery = this.keys ?? (await this.refresh());
    if (discovery?.[name]) return discovery[name];
    throw issuerUnavailable(discovery ? `The issuer publishes no ${name}.` : 'The issuer does not answer.');
  }

  /** Claims are checked after the signature, so those that this quotes are the issuer's own. */
  private faultOf(error: unknown): string {
    if (!(error instanceof errors.JWTClaimValidationFailed)) return describeError(error);
    const { claim, payload } = error;
    const actual = claim in payload ? JSON.stringify(payload[claim]) : 'missing';
    if (claim === 'iss')
      return `its issuer ("iss") is ${actual}, and must be ${JSON.stringify(this.keys?.issuer)}`;
    if (claim !== 'aud') return error.message;
    const expected = `${JSON.stringify(this.options.clientId)}, as in ${nameSetting('oidcIssuerClientId')}`;
    return `its audience ("aud") is ${actual}, and must be or include ${expected}. Send the ID token of that client`;
  }

  private async verifyWith({ issuer, find, verified }: Keys, token: string): Promise<JWTPayload> {
    const options = {
      issuer,
      audience: this.options.clientId,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_SKEW_SECONDS,
    };
    const { payload } = await jwtVerify(token, find, options).catch(async (error: unknown) => {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      // The token names no key, so each that fits is tried.
      for await (const key of error) {
        const result = await jwtVerify(token, key, options).catch(unlessKeyIsUnknown);
        if (result) return result;
      }
      throw new errors.JWSSignatureVerificationFailed();
    });
    if (!isCurrent(payload)) throw new Error('"exp" claim timestamp check failed');
    verified.set(token, payload);
    return payload;
  }

  /** Callers share one fetch. Gives undefined if it fails. */
  private refresh(): Promise<Keys | undefined> {
    return (this.refreshing ??= this.replaceKeys().finally(() => {
      this.refreshedAt = performance.now();
      this.refreshing = undefined;
    }));
  }

  private async replaceKeys(): Promise<Keys | undefined> {
    await sleep(Math.max(0, this.refreshedAt + LEAST_PAUSE_MS - performance.now()));
    try {
      this.keys = await fetchKeys(this.options.url);
      if (this.isFailing) this.logger.info('The OIDC issuer answers again');
      this.isFailing = false;
      return this.keys;
    } catch (error) {
      const message = `Cannot get the keys of the issuer in ${nameSetting('oidcIssuerUrl')}`;
      if (!this.isFailing) this.logger.warn(`${message}: ${describeError(error)}`);
      this.isFailing = true;
      return undefined;
    }
  }
}

function isCurrent({ exp = 0 }: JWTPayload): boolean {
  return Date.now() < exp * 1000;
}

/** An issuer may also replace a key and keep its id, which shows as a wrong signature. */
function unlessKeyIsUnknown(error: unknown): undefined {
  if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWSSignatureVerificationFailed) {
    return undefined;
  }
  throw error;
}

async function fetchKeys(url: string): Promise<Keys> {
  const { keys, ...discovery } = await discover(url);
  return { ...discovery, find: createLocalJWKSet(keys), verified: new LRUCache({ max: REMEMBERED_TOKENS }) };
}
