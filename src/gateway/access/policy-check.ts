import { Problem } from '../http';
import { type Caller, missingToken, notAllowed, type Scheme, type Target } from './check';
import type { Issuer } from './issuer';
import { admits, type Claims, type Policy } from './policy';

/** Deeper than any route. It bounds the work of matching a path that leads nowhere. */
const MOST_SEGMENTS = 16;
const NAMING_CLAIMS = ['preferred_username', 'email', 'name', 'sub'];

/** Flyte's access control: a policy file, and ID tokens from an OpenID Connect issuer. */
export function policyScheme(policy: Policy, issuer: Issuer): Scheme {
  function refuse(target: Target, claims?: Claims): Problem | undefined {
    const ruling = policy.find(target.method, segmentsOf(target));
    if (!ruling) return notAllowed("No entry of the server's access policy covers this path and method.");
    if (ruling.entry.claims.length === 0) return undefined;
    if (!claims) return missingToken();
    if (admits(ruling, claims)) return undefined;
    return notAllowed(`The token has none of the claims that the policy asks for at ${ruling.entry.path}.`);
  }

  function holderOf(claims: Claims | Problem): Caller | Problem {
    if (claims instanceof Problem) return claims;
    const name = NAMING_CLAIMS.map((claim) => claims[claim]).find(
      (value) => typeof value === 'string' && value,
    );
    return { name: typeof name === 'string' ? name : 'unnamed', refuse: (target) => refuse(target, claims) };
  }

  return {
    refuseAnonymous: (target) => refuse(target),
    identify(token) {
      const known = issuer.recall(token);
      return known ? holderOf(known) : issuer.verify(token).then(holderOf);
    },
  };
}

function segmentsOf({ route, params, url }: Target): string[] {
  if (route === undefined) return url.replace(/\?.*/s, '').split('/', MOST_SEGMENTS);
  // A policy that covers a pack's events, and knows nothing of batches, means those too.
  return route
    .replace(/\/events\/batch$/, '/events')
    .split('/')
    .flatMap((segment) => {
      if (segment === '*') return (params['*'] ?? '').split('/', MOST_SEGMENTS);
      return segment.startsWith(':') ? (params[segment.slice(1)] ?? '') : segment;
    });
}
