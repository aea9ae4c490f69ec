import type { Logger } from '../logging';
import { RunClient, type RunClientOptions } from '../temporal/run-client';
import { Home } from './home';
import { Reconciler } from './reconciler';
import { Relay } from './relay';
import type { Router } from './router';
import { Share } from './share';

interface DeliveryOptions extends RunClientOptions {
  router: Router;
  logger: Logger;
  moveTo?: string | undefined;
}

/** Keeps Temporal and the store in step, until it is stopped. */
export function startDelivery({ router, logger, moveTo, ...temporal }: DeliveryOptions): {
  home: Home;
  stop(): Promise<void>;
} {
  const { store } = router;
  const workflows = new RunClient(temporal);
  const home = new Home({ store, workflows, logger, moveTo });
  const parts = { router, workflows, home, share: new Share(store.peers), logger };
  const reconciler = new Reconciler(parts);
  const stopping = new AbortController();
  const relaying = new Relay(parts, reconciler).runUntil(stopping.signal);
  void reconciler.sweepUntil(stopping.signal);
  return {
    home,
    stop() {
      stopping.abort();
      return relaying;
    },
  };
}
