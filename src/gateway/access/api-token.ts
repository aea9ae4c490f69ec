import { hash, timingSafeEqual } from 'node:crypto';
import type { Logger } from '../../logging';
import { nameSetting } from '../../settings';
import { type Caller, invalidToken, missingToken, type Scheme } from './check';

/** Flyte's clients find the health check by following links from the root. */
const OPEN_ROUTES = new Set<string | undefined>(['/', '/v1', '/health']);
const SHORTEST_ADVISED = 16;

export const API_TOKEN_NAME = 'api-token';
const HOLDER: Caller = { name: API_TOKEN_NAME, role: 'admin', refuse: () => undefined };

/** One token that opens everything. */
export function apiTokenScheme(token: string, logger: Logger): Scheme {
  if (token.length < SHORTEST_ADVISED) {
    logger.warn(
      `${nameSetting('apiToken')} is short enough to be guessed. "openssl rand -hex 32" makes a good one.`,
    );
  }
  const expected = digest(token);
  return {
    refuseAnonymous: ({ route }) => (OPEN_ROUTES.has(route) ? undefined : missingToken()),
    identify: (given) =>
      timingSafeEqual(digest(given), expected)
        ? HOLDER
        : invalidToken(
            "The token is wrong. Send the one in the server's CATCHFLOW_API_TOKEN, or a named token.",
          ),
  };
}

/** Digests are of one length, so the time of a comparison does not tell the token's. */
function digest(token: string): Buffer {
  return hash('sha256', token, 'buffer');
}
