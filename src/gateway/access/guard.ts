import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isSignedHook } from '../hooks/signed-hook';
import type { Problem } from '../http';
import type { ProblemFilter } from '../http/problem.filter';
import { isInProcess } from '../in-process';
import type { GatewayParts } from '../parts.module';
import type { Access } from './access';
import { siteCheck } from './other-sites';

/** Its unguessable link is all the proof that it asks for. */
const QUESTION_PAGE = '/ask/:token';

/** Puts one guard before every route, so that a new route is closed until a role or the policy opens it. */
export function guardRoutes(
  server: FastifyInstance,
  access: Access,
  parts: GatewayParts,
  problems: ProblemFilter,
): void {
  const checkSite = siteCheck(parts.settings);

  function check(request: FastifyRequest): Problem | undefined | Promise<Problem | undefined> {
    if (isInProcess(request.raw) || isSignedHook(request, parts.hooks)) return undefined;
    if (request.routeOptions.url === QUESTION_PAGE) return undefined;
    return checkSite(request) ?? access.check(request);
  }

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
