import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isSignedHook } from '../hooks/signed-hook';
import type { Problem } from '../http';
import type { ProblemFilter } from '../http/problem.filter';
import { isInProcess } from '../in-process';
import type { GatewayParts } from '../parts.module';
import { apiTokenCheck } from './api-token';
import type { Check } from './check';
import { siteCheck } from './other-sites';

/** The routes that an old policy file cannot know of, and that give nothing away. */
const ALWAYS_OPEN = /^\/(ready$|console(\/|$))/;

/**
 * Puts one guard before every route, so that a new route is closed until it is named here or in the policy.
 * It goes by the route that the router chose, so no spelling of a path is judged as one and served as another.
 */
export async function guardRoutes(
  server: FastifyInstance,
  parts: GatewayParts,
  problems: ProblemFilter,
): Promise<void> {
  const checkSite = siteCheck(parts.settings);
  const checkAccess = await accessCheck(parts);

  const check: Check = (request) => {
    if (isInProcess(request.raw) || isSignedHook(request, parts.hooks)) return undefined;
    return checkSite(request) ?? (checkAccess && !isAlwaysOpen(request) ? checkAccess(request) : undefined);
  };

  server.addHook('onRequest', (request, reply, done) => {
    const refuse = (error: unknown): void => problems.send(error, reply);
    const settle = (problem: Problem | undefined): void => {
      if (!problem) {
        done();
        return;
      }
      const { method, routeOptions, ip } = request;
      parts.logger.debug(
        { method, route: routeOptions.url, ip, code: problem.code },
        'A request was refused',
      );
      refuse(problem);
    };
    const verdict = check(request);
    if (verdict instanceof Promise) verdict.then(settle, refuse);
    else settle(verdict);
  });
}

function isAlwaysOpen({ method, routeOptions }: FastifyRequest): boolean {
  return (method === 'GET' || method === 'HEAD') && ALWAYS_OPEN.test(routeOptions.url ?? '');
}

async function accessCheck({ settings, logger }: GatewayParts): Promise<Check | undefined> {
  const { apiToken, authPolicyPath, oidcIssuerUrl, oidcIssuerClientId } = settings;
  if (apiToken !== undefined) return apiTokenCheck(apiToken, logger);
  if (!authPolicyPath || !oidcIssuerUrl || !oidcIssuerClientId) return undefined;
  const { policyCheck } = await import('./policy-check.js');
  return policyCheck(authPolicyPath, { url: oidcIssuerUrl, clientId: oidcIssuerClientId }, logger);
}
