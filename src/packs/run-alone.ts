import { once } from 'node:events';
import { GatewayError } from '../sdk';
import { unlessAborted } from '../sdk/deadline';
import { StartupError } from '../settings';
import { loadPack, type PackContext } from '.';

/** Runs one pack as the work of this process, until `stopping`. */
export async function runAlone(name: string, context: PackContext, stopping: AbortSignal): Promise<void> {
  const pack = await loadPack(name, context);
  const hooks = pack.hooks && (await (await import('./webhook/own-port.js')).serveHooks(pack.hooks, context));
  try {
    await unlessAborted(stopping, pack.start());
    const where = hooks ? ` It takes hooks at ${hooks.url}/v1/hooks/NAME.` : '';
    process.stdout.write(`The ${name} pack is running.${where} Ctrl-C stops it.\n`);
    if (!stopping.aborted) await once(stopping, 'abort');
  } catch (error) {
    if (!stopping.aborted) throw error instanceof GatewayError ? new StartupError(error.message) : error;
  } finally {
    await hooks?.close();
    await pack.stop();
  }
}
