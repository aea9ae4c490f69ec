import { findTemporalCli } from '../temporal/binary/find';
import { EmbeddedTemporal } from '../temporal/embedded';
import { TemporalFiles } from '../temporal/temporal-files';
import type { Lifetime } from './lifetime';
import { recoverMisplacedTemporal } from './misplaced-temporal';
import { checkPorts } from './port-check';

/** Call it with the data folder locked. It returns while Temporal is still booting. */
export async function launchEmbeddedTemporal(lifetime: Lifetime): Promise<EmbeddedTemporal> {
  const { settings, logger, stopping, onStop } = lifetime;
  const files = new TemporalFiles(settings.dataDir);
  // An orphan would still hold the ports.
  await files.endOrphan(logger);
  await recoverMisplacedTemporal(files.database, logger);
  await checkPorts(settings, ['port', 'temporalPort', 'temporalUiPort']);
  const cli = await findTemporalCli(settings, (line) => process.stderr.write(`${line}\n`), stopping);
  stopping.throwIfAborted();
  const temporal = await EmbeddedTemporal.launch({ cli, files, settings, logger, stopping });
  onStop(() => temporal.stop());
  return temporal;
}
