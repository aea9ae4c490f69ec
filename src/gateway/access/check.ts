import type { FastifyRequest } from 'fastify';
import type { Role } from '../../api/operating';
import { Problem } from '../http';

/** What a request asks for, as the router understood it. */
export interface Target {
  method: string;
  /** The route's pattern. Undefined if no route fits, when all that is at stake is a 404 or a 405. */
  route: string | undefined;
  params: Record<string, string>;
  url: string;
}

/** Whoever showed a valid token. */
export interface Caller {
  name: string;
  role?: Role;
  packName?: string;
  /** That of a named token, which may be revoked. */
  tokenHash?: string;
  /** Gives the answer to a request that this caller may not make. */
  refuse(target: Target): Problem | undefined;
}

/** The server's own kind of access control: the API token, or a policy. Named tokens count beside either. */
export interface Scheme {
  /** Gives the answer to a request without a token, or undefined if the target is open. */
  refuseAnonymous(target: Target): Problem | undefined;
  identify(token: string): Caller | Problem | Promise<Caller | Problem>;
}

const CHALLENGE = 'Bearer realm="token"';

export function targetOf({ method, routeOptions, params, url }: FastifyRequest): Target {
  return { method, route: routeOptions.url, params: params as Target['params'], url };
}

export function bearerTokenOf({ headers }: FastifyRequest): string | undefined {
  return /^bearer +(.+)/i.exec(headers.authorization ?? '')?.[1];
}

export function missingToken(): Problem {
  const message = 'This route needs a token. Send it as "Authorization: Bearer TOKEN".';
  return unauthorized('missing-token', message);
}

export function invalidToken(message: string): Problem {
  return unauthorized('invalid-token', message, `${CHALLENGE}, error="invalid_token"`);
}

/** A policy's refusal. Flyte answers 401 here too, where others would answer 403. */
export function notAllowed(message: string): Problem {
  return unauthorized('not-allowed', message);
}

export function forbidden(message: string): Problem {
  return new Problem(403, 'forbidden', message);
}

function unauthorized(code: string, message: string, challenge = CHALLENGE): Problem {
  return new Problem(401, code, message, { headers: { 'www-authenticate': challenge } });
}
