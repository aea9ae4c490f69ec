import type { FastifyRequest } from 'fastify';
import { Problem } from '../http';

/** Gives the answer to a request that may not pass, and undefined for one that may. */
export type Check = (request: FastifyRequest) => Problem | undefined | Promise<Problem | undefined>;

const CHALLENGE = 'Bearer realm="token"';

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

/** Flyte answers 401 here too, where others would answer 403. */
export function notAllowed(message: string): Problem {
  return unauthorized('not-allowed', message);
}

function unauthorized(code: string, message: string, challenge = CHALLENGE): Problem {
  return new Problem(401, code, message, { headers: { 'www-authenticate': challenge } });
}
