import type { FastifyRequest } from 'fastify';
import type { Hooks } from '../../packs';

/** Whether the request is routed to a hook that checks a signature itself, so that it needs no token. */
export function isSignedHook({ routeOptions, params }: FastifyRequest, hooks: Hooks | undefined): boolean {
  return (
    routeOptions.url === '/v1/hooks/:name' && (hooks?.isSigned((params as { name: string }).name) ?? false)
  );
}
