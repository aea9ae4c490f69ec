import { createLogger } from '../../src/logging';
import { readSettings } from '../../src/settings';
import { findTemporalCli } from '../../src/temporal/binary/find';
import { EmbeddedTemporal } from '../../src/temporal/embedded';
import { TemporalFiles } from '../../src/temporal/temporal-files';
import { atEndOfFile, tempDir } from './cleanup';

export function temporalCli() {
  return findTemporalCli(readSettings(process.env), (line) => process.stderr.write(`${line}\n`));
}

/**
 * A real Temporal dev server, with our search attributes, stopped at the end of the test file.
 * After `stop()`, `start()` brings it back with the same ports and data.
 */
export async function startTemporal({ port = 0 } = {}) {
  const cli = await temporalCli();
  const files = new TemporalFiles(tempDir());
  const settings = { temporalPort: port, temporalUiPort: 0, temporalNamespace: 'default' };
  let server!: EmbeddedTemporal;

  async function start() {
    server = await EmbeddedTemporal.launch({
      cli,
      files,
      settings,
      logger: createLogger({ logLevel: 'warn' }),
    });
    await server.ready();
    settings.temporalPort = Number(server.address.split(':')[1]);
    settings.temporalUiPort = Number(new URL(server.uiUrl).port);
  }
  const stop = () => server.stop();

  atEndOfFile(stop);
  await start();
  return { address: server.address, uiUrl: server.uiUrl, start, stop };
}
