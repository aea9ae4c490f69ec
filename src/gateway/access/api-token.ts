import { hash, timingSafeEqual } from 'node:crypto';
import type { Logger } from '../../logging';
import { nameSetting } from '../../settings';
import { bearerTokenOf, type Check, invalidToken, missingToken } from './check';

/** Flyte's clients find the health check by following links from the root. */
const OPEN_ROUTES = new Set<string | undefined>(['/', '/v1', '/health']);
const SHORTEST_ADVISED = 16;

/** One token that opens everything. */
export function apiTokenCheck(token: string, logger: Logger): Check {
  if (token.length < SHORTEST_ADVISED) {
    logger.warn(
      `${nameSetting('apiToken')} is short enough to be guessed. "openssl rand -hex 32" makes a good one.`,
    );
  }
  const expected = digest(token);
  return (request) => {
    if (OPEN_ROUTES.has(request.routeOptions.url)) return undefined;
    const given = bearerTokenOf(request);
    if (given === undefined) return missingToken();
    if (timingSafeEqual(digest(given), expected)) return undefined;
    return invalidToken("The token is wrong. Send the one in the server's CATCHFLOW_API_TOKEN.");
  };
}

/** Digests are of one length, so the time of a comparison does not tell the token's. */
function digest(token: string): Buffer {
  return hash('sha256', token, 'buffer');
}
