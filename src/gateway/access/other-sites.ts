import type { FastifyRequest } from 'fastify';
import { fitsHost, hasAccessControl, isLoopback, nameSetting, type Settings } from '../../settings';
import { Problem } from '../http';
import { askedHostOf } from '../http/links';

const READING_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

/**
 * Keeps out the pages of other sites. A browser lets them post here under a plain Content-Type, and also read the
 * answers if they point their own name at this machine. The first shows in Origin, and the second in Host.
 */
export function siteCheck(settings: Settings): (request: FastifyRequest) => Problem | undefined {
  const { allowedHosts = [], publicUrl } = settings;
  const ours = publicUrl === undefined ? undefined : new URL(publicUrl);
  const checksHost = isLoopback(settings.host) && !hasAccessControl(settings);
  const fix = `If it is yours, add it to ${nameSetting('allowedHosts')}.`;
  // Nearly every request has the Host of the one before it.
  let lastAccepted: string | undefined;

  function isOurHost(host: string | undefined): boolean {
    if (host === undefined || host === lastAccepted) return true;
    const url = URL.parse(`http://${host}`);
    if (!url || !(isLoopback(url.hostname) || url.hostname === ours?.hostname || fitsHost(url, allowedHosts)))
      return false;
    lastAccepted = host;
    return true;
  }

  function isOurOrigin(origin: string, { headers }: FastifyRequest): boolean {
    // The browser's own word, which also holds behind a proxy that rewrites Host.
    if (headers['sec-fetch-site'] === 'same-origin') return true;
    if (origin === ours?.origin) return true;
    const url = URL.parse(origin);
    // Another site cannot forge the headers of a proxy: that takes a preflight, which is never granted.
    return url !== null && (url.host === askedHostOf(headers)?.toLowerCase() || fitsHost(url, allowedHosts));
  }

  return (request) => {
    const { host, origin } = request.headers;
    if (checksHost && !isOurHost(host)) {
      return new Problem(
        403,
        'foreign-host',
        `The host ${JSON.stringify(host)} is not this server's. ${fix}`,
      );
    }
    if (origin === undefined || READING_METHODS.has(request.method) || isOurOrigin(origin, request)) {
      return undefined;
    }
    const message = `A page of ${JSON.stringify(origin)} may not change anything here. ${fix}`;
    return new Problem(403, 'foreign-origin', message);
  };
}
