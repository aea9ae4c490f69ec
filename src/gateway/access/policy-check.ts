import type { FastifyRequest } from 'fastify';
import type { Logger } from '../../logging';
import { Problem } from '../http';
import { bearerTokenOf, type Check, missingToken, notAllowed } from './check';
import { Issuer, type IssuerOptions } from './issuer';
import { admits, type Claims, Policy } from './policy';
import { readPolicyFile } from './policy-file';

/** Deeper than any route. It bounds the work of matching a path that leads nowhere. */
const MOST_SEGMENTS = 16;

/** Flyte's access control: a policy file, and ID tokens from an OpenID Connect issuer. */
export function policyCheck(file: string, options: IssuerOptions, logger: Logger): Check {
  const policy = new Policy(readPolicyFile(file, (message) => logger.warn(message)));
  const issuer = new Issuer(options, logger);

  return (request) => {
    const ruling = policy.find(request.method, segmentsOf(request));
    if (!ruling) return notAllowed("No entry of the server's access policy covers this path and method.");
    if (ruling.entry.claims.length === 0) return undefined;
    const token = bearerTokenOf(request);
    if (token === undefined) return missingToken();

    const judge = (claims: Claims | Problem): Problem | undefined => {
      if (claims instanceof Problem) return claims;
      if (admits(ruling, claims)) return undefined;
      return notAllowed(`The token has none of the claims that the policy asks for at ${ruling.entry.path}.`);
    };
    const known = issuer.recall(token);
    return known ? judge(known) : issuer.verify(token).then(judge);
  };
}

/** The path as the router understood it. With no route, all that is at stake is a 404 or a 405. */
function segmentsOf({ routeOptions, params, url }: FastifyRequest): string[] {
  if (routeOptions.url === undefined) return url.replace(/\?.*/s, '').split('/', MOST_SEGMENTS);
  const values = params as Record<string, string>;
  return routeOptions.url.split('/').flatMap((segment) => {
    if (segment === '*') return (values['*'] ?? '').split('/', MOST_SEGMENTS);
    return segment.startsWith(':') ? (values[segment.slice(1)] ?? '') : segment;
  });
}
