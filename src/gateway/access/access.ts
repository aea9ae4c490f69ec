import type { FastifyRequest } from 'fastify';
import type { Right } from '../../api/operating';
import type { Store } from '../../store';
import { Problem } from '../http';
import { isBrowser } from '../http/media-type';
import type { GatewayParts } from '../parts.module';
import { apiTokenScheme } from './api-token';
import { callerOf, rememberCaller } from './caller';
import { bearerTokenOf, type Caller, missingToken, type Scheme, type Target, targetOf } from './check';
import type { Issuer } from './issuer';
import { holderOfNamed, isNamedToken } from './named-tokens';
import { refuseOtherPack } from './pack-rights';
import { PACK_ROUTES, ROUTE_OF_RIGHT } from './roles';

/** The routes that an old policy file cannot know of, and that give nothing away. */
const OPEN_TO_READ = /^\/(ready$|console(\/|$)|swagger\/:file$)/;
const SIGN_IN = /^\/console\/sign-in(\/token)?$/;
const ME = '/v1/me';

/** Who may do what. It goes by the route that the router chose, so no path is judged as one and served as another. */
export class Access {
  private constructor(
    private readonly store: Store,
    private readonly scheme?: Scheme,
    /** Undefined without a policy. */
    readonly issuer?: Issuer,
  ) {}

  static async of({ settings, logger, store }: GatewayParts): Promise<Access> {
    const { apiToken, authPolicyPath, oidcIssuerUrl: url, oidcIssuerClientId: clientId } = settings;
    if (apiToken !== undefined) return new Access(store, apiTokenScheme(apiToken, logger));
    if (!authPolicyPath || !url || !clientId) return new Access(store);
    const [{ policyScheme }, { Policy }, { readPolicyFile }, { Issuer }] = await Promise.all([
      import('./policy-check.js'),
      import('./policy.js'),
      import('./policy-file.js'),
      import('./issuer.js'),
    ]);
    const policy = new Policy(readPolicyFile(authPolicyPath, (message) => logger.warn(message)));
    const issuer = new Issuer({ url, clientId }, logger);
    return new Access(store, policyScheme(policy, issuer), issuer);
  }

  get isOn(): boolean {
    return this.scheme !== undefined;
  }

  /** Gives the answer to a request that may not pass, and undefined for one that may. */
  check(request: FastifyRequest): Promise<Problem | undefined> | undefined {
    return this.scheme && !isAlwaysOpen(request) ? this.judge(request, this.scheme) : undefined;
  }

  /** A policy may tell flows apart, so `flow` says which one is meant. */
  rightsOf(request: FastifyRequest, flow?: string): Right[] {
    const caller = callerOf(request);
    if (caller?.role === 'pack') return [];
    return (Object.keys(ROUTE_OF_RIGHT) as Right[]).filter((right) => {
      const target = trialOf(right, flow);
      return !this.scheme?.refuseAnonymous(target) || (caller !== undefined && !caller.refuse(target));
    });
  }

  private async judge(request: FastifyRequest, scheme: Scheme): Promise<Problem | undefined> {
    const target = targetOf(request);
    const token = bearerTokenOf(request);
    if (target.route === ME) {
      if (token === undefined) return scheme.refuseAnonymous(trialOf('read')) && missingToken();
      const caller = await this.identify(request, scheme, token);
      return caller instanceof Problem ? caller : undefined;
    }

    const refusal = scheme.refuseAnonymous(target);
    if (token === undefined) return refusal;
    if (!refusal) {
      if (isRecorded(target)) await this.identify(request, scheme, token);
      return undefined;
    }
    // No ID token helps where the policy has no entry.
    if (refusal.code === 'not-allowed' && !isNamedToken(token)) return refusal;

    const caller = await this.identify(request, scheme, token);
    if (caller instanceof Problem) return caller;
    const packId = caller.role === 'pack' ? target.params.packId : undefined;
    return (
      caller.refuse(target) ??
      (packId === undefined ? undefined : refuseOtherPack(caller, packId, this.store))
    );
  }

  private async identify(request: FastifyRequest, scheme: Scheme, token: string): Promise<Caller | Problem> {
    // The API token may be any text, even one that begins like a named token.
    let caller = isNamedToken(token) && this.issuer ? undefined : await scheme.identify(token);
    if (!caller || (caller instanceof Problem && isNamedToken(token))) {
      caller = await holderOfNamed(token, request, this.store);
    }
    if (!(caller instanceof Problem)) rememberCaller(request, caller);
    return caller;
  }
}

function isAlwaysOpen({ method, routeOptions: { url = '' }, headers }: FastifyRequest): boolean {
  if (method === 'POST') return SIGN_IN.test(url);
  if (method !== 'GET' && method !== 'HEAD') return false;
  // The root sends a browser to the console. The API browser is an empty page until it is given a token.
  return OPEN_TO_READ.test(url) || ((url === '/' || url === '/swagger') && isBrowser(headers.accept));
}

/** Whether the activity may want the caller's name. A pack's requests must not wait for the issuer for that. */
function isRecorded({ method, route }: Target): boolean {
  return method !== 'GET' && method !== 'HEAD' && !PACK_ROUTES.includes(`${method} ${route}`);
}

function trialOf(right: Right, flow = '*'): Target {
  const [method, route] = ROUTE_OF_RIGHT[right];
  const params = { flowName: flow, runId: '*', questionId: '*', packId: '*', key: '*' };
  return { method, route, params, url: route };
}
