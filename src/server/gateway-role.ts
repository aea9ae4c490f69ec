import { startGateway } from '../gateway';
import type { Core } from './core';
import type { Lifetime } from './lifetime';
import { explainListenFailure } from './port-check';

/** Serves the HTTP API, which needs no Temporal. Gives its URL. */
export async function startGatewayRole(
  { settings, logger, onStop }: Lifetime,
  { store, router }: Core,
  isReady: () => boolean | Promise<boolean>,
): Promise<string> {
  const gateway = await startGateway({ router, store, settings, logger, isReady }).catch((error: unknown) => {
    throw explainListenFailure(error, settings, 'port');
  });
  onStop(() => gateway.close());
  return gateway.url;
}
