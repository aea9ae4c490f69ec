import type { Logger } from '../logging';
import { RunClient, type RunClientOptions } from '../temporal/run-client';
import { Reconciler } from './reconciler';
import { Relay } from './relay';
import type { Router } from './router';

/** Keeps Temporal and the store in step, until it is stopped. */
export function startDelivery({
  router,
  logger,
  ...temporal
}: RunClientOptions & { router: Router; logger: Logger }): { stop(): Promise<void> } {
  const workflows = new RunClient(temporal);
  const reconciler = new Reconciler(router, workflows, logger);
  const stopping = new AbortController();
  const relaying = new Relay(router, workflows, reconciler, logger).runUntil(stopping.signal);
  void reconciler.sweepUntil(stopping.signal);
  return {
    stop() {
      stopping.abort();
      return relaying;
    },
  };
}
