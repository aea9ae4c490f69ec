import { createActivities } from '../../activities';
import { startDelivery } from '../delivery/delivery';
import type { NamespaceGuard } from '../delivery/namespace-guard';
import type { EmbeddedTemporal } from '../temporal/embedded';
import { TemporalLink } from '../temporal/link';
import { installRuntime } from '../temporal/runtime';
import type { Core } from './core';
import type { Lifetime } from './lifetime';

/** Runs the workflows, and delivers the outbox to them. The two share a connection, which eager start needs. */
export async function startWorkerRole(
  { settings, logger, stopping, onStop }: Lifetime,
  { service }: Core,
  temporal: EmbeddedTemporal | { address: string },
): Promise<{ isReady(): Promise<boolean> }> {
  installRuntime(logger);
  if ('ready' in temporal) await temporal.ready();
  stopping.throwIfAborted();

  let namespace: NamespaceGuard | undefined;
  const link = new TemporalLink({
    settings,
    logger,
    address: temporal.address,
    embedded: 'ready' in temporal ? temporal : undefined,
    activities: createActivities({
      async takeTurn(request) {
        // A workflow that stayed behind in another Temporal would take in the inputs of its run's real one.
        await namespace?.require();
        return service.takeTurn(request);
      },
    }),
    whileConnected({ client, searchAttributes }) {
      const { temporalTaskQueue: taskQueue, temporalMoveTo: moveTo } = settings;
      const delivery = startDelivery({ service, client, taskQueue, moveTo, searchAttributes, logger });
      namespace = delivery.namespace;
      return delivery;
    },
  });
  onStop(() => link.stop());
  await link.start();
  const isOwnNamespace = async (): Promise<boolean> =>
    (await namespace?.require().then(
      () => true,
      () => false,
    )) ?? false;
  return { isReady: async () => (await link.isReady()) && isOwnNamespace() };
}
