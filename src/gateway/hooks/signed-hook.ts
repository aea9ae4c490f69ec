import type { FastifyRequest } from 'fastify';
import type { Hooks } from '../../packs';

export const HOOK_ROUTE = '/v1/hooks/:name';

/** Whether the request is routed to a hook that checks a signature itself, so that it needs no token. */
export function isSignedHook(
  { routeOptions, params, method }: FastifyRequest,
  hooks: Hooks | undefined,
): boolean {
  return (
    routeOptions.url === HOOK_ROUTE &&
    (hooks?.needsNoToken((params as { name: string }).name, method) ?? false)
  );
}
