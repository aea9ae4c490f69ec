import type { Logger } from '../logging';
import { RunClient, type RunClientOptions } from '../temporal/run-client';
import { NamespaceGuard } from './namespace-guard';
import { Reconciler } from './reconciler';
import { Relay } from './relay';
import type { RunService } from '../service/run-service';
import { RunSharding } from './run-sharding';

interface DeliveryOptions extends RunClientOptions {
  service: RunService;
  logger: Logger;
  moveTo?: string | undefined;
}

/** Keeps Temporal and the store in step, until it is stopped. */
export function startDelivery({ service, logger, moveTo, ...temporal }: DeliveryOptions): {
  namespace: NamespaceGuard;
  stop(): Promise<void>;
} {
  const { store } = service;
  const workflows = new RunClient(temporal);
  const namespace = new NamespaceGuard({ store, workflows, logger, moveTo });
  const parts = { service, workflows, namespace, sharding: new RunSharding(store.peers), logger };
  const reconciler = new Reconciler(parts);
  const stopping = new AbortController();
  const relaying = new Relay(parts, reconciler).runUntil(stopping.signal);
  void reconciler.sweepUntil(stopping.signal);
  return {
    namespace,
    stop() {
      stopping.abort();
      return relaying;
    },
  };
}
