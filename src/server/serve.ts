import type { Settings } from '../settings';
import type { Core } from './core';
import { lockDataFolder } from './data-folder';
import { launchEmbeddedTemporal } from './embedded-temporal';
import { type Lifetime, live } from './lifetime';
import { checkPorts } from './port-check';

/** Every role in one process, until `stopping`. `prepare` is done before the first event can come. */
export function serve(
  settings: Settings,
  stopping: AbortSignal,
  prepare?: (lifetime: Lifetime, core: Core) => Promise<void>,
): Promise<void> {
  return live(settings, stopping, async (lifetime) => {
    const { temporalAddress, databaseUrl, dataDir } = settings;
    const usesDataFolder = temporalAddress === undefined || databaseUrl === undefined;
    if (usesDataFolder) lifetime.onStop(lockDataFolder(dataDir));

    if (temporalAddress !== undefined) await checkPorts(settings, ['port']);
    const temporal =
      temporalAddress === undefined ? await launchEmbeddedTemporal(lifetime) : { address: temporalAddress };

    // These imports are the bulk of our code. They load while Temporal boots, the gateway's first.
    const { openCore } = await import('./core.js');
    const core = await openCore(lifetime);
    await prepare?.(lifetime, core);
    const { startGatewayRole } = await import('./gateway-role.js');
    let isReady = (): boolean | Promise<boolean> => false;
    const temporalUiUrl = settings.temporalUiUrl ?? ('uiUrl' in temporal ? temporal.uiUrl : undefined);
    const url = await startGatewayRole({ ...lifetime, settings: { ...settings, temporalUiUrl } }, core, () =>
      isReady(),
    );
    const { startWorkerRole } = await import('./worker-role.js');
    const worker = await startWorkerRole(lifetime, core, temporal);
    isReady = () => worker.isReady();

    const { banner } = await import('./banner.js');
    stopping.throwIfAborted();
    process.stdout.write(banner('Catchflow', settings, url, temporal));
  });
}
