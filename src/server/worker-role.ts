import { createActivities } from '../../activities';
import { startDelivery } from '../routing/delivery';
import type { EmbeddedTemporal } from '../temporal/embedded';
import { TemporalLink } from '../temporal/link';
import { installRuntime } from '../temporal/runtime';
import type { Core } from './core';
import type { Lifetime } from './lifetime';

/** Runs the workflows, and delivers the outbox to them. The two share a connection, which eager start needs. */
export async function startWorkerRole(
  { settings, logger, stopping, onStop }: Lifetime,
  { router }: Core,
  temporal: EmbeddedTemporal | { address: string },
): Promise<TemporalLink> {
  installRuntime(logger);
  if ('ready' in temporal) await temporal.ready();
  stopping.throwIfAborted();

  const link = new TemporalLink({
    settings,
    logger,
    address: temporal.address,
    embedded: 'ready' in temporal ? temporal : undefined,
    activities: createActivities(router),
    whileConnected: ({ client, searchAttributes }) =>
      startDelivery({ router, client, taskQueue: settings.temporalTaskQueue, searchAttributes, logger }),
  });
  onStop(() => link.stop());
  await link.start();
  return link;
}
