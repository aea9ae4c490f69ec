import { nameSetting, type Settings, StartupError } from '../settings';
import { banner } from './banner';
import { live } from './lifetime';

/** The API alone, until `stopping`. It reaches workers through the database, and asks Temporal only for /ready. */
export async function serveGateway(settings: Settings, stopping: AbortSignal): Promise<void> {
  const address = sharedTemporal('gateway', settings);
  await live(settings, stopping, async (lifetime) => {
    const { TemporalProbe } = await import('../temporal/probe.js');
    const probe = new TemporalProbe(address, settings);
    lifetime.onStop(() => probe.close());
    const { openCore } = await import('./core.js');
    const { startGatewayRole } = await import('./gateway-role.js');
    const core = await openCore(lifetime);
    const url = await startGatewayRole(lifetime, core, async () => {
      const found = await probe.namespaceId();
      return found !== undefined && found === ((await core.store.namespace.get()) ?? found);
    });
    stopping.throwIfAborted();
    process.stdout.write(banner('The Catchflow gateway', settings, url, { address }));
  });
}

/** The runs alone, until `stopping`. It listens on no port unless one is set. */
export async function serveWorker(settings: Settings, stopping: AbortSignal): Promise<void> {
  const address = sharedTemporal('worker', settings);
  await live(settings, stopping, async (lifetime) => {
    const { openCore } = await import('./core.js');
    const { startWorkerRole } = await import('./worker-role.js');
    const { openWorkerPort } = await import('./worker-port.js');
    const core = await openCore(lifetime);
    let isReady = (): boolean | Promise<boolean> => false;
    const url = await openWorkerPort(lifetime, core, () => isReady());
    const worker = await startWorkerRole(lifetime, core, { address });
    isReady = () => worker.isReady();
    stopping.throwIfAborted();
    process.stdout.write(
      banner('The Catchflow worker', settings, undefined, { address }, url && `${url}/metrics`),
    );
  });
}

/** A role on its own SQLite file or Temporal would never hear of the others. Gives Temporal's address. */
function sharedTemporal(role: string, { databaseUrl, temporalAddress }: Settings): string {
  if (databaseUrl !== undefined && temporalAddress !== undefined) return temporalAddress;
  throw new StartupError(
    `A ${role} shares PostgreSQL and a Temporal service with the other roles, so it needs both ` +
      `${nameSetting('databaseUrl')} and ${nameSetting('temporalAddress')}. "catchflow serve" needs neither.`,
  );
}
