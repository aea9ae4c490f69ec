import { join } from 'node:path';
import { ROOT } from '../support/build';
import { spawnProgram } from '../support/command';
import { startTemporal } from '../support/temporal';

const PRINT_TIMEOUT = `
  const { NativeConnection } = require('@temporalio/worker');
  const { readSettings } = require(${JSON.stringify(join(ROOT, 'dist/src/settings'))});
  const { createWorker } = require(${JSON.stringify(join(ROOT, 'dist/src/temporal/worker'))});
  NativeConnection.connect({ address: process.argv[1] }).then(async (connection) => {
    const { options } = await createWorker(connection, readSettings({}), {});
    console.log('timeout', options.isolateExecutionTimeoutMs);
    process.exit(0);
  });`;

// The option is not in the SDK's types, so nothing else would notice if a new version ignored it.
test('the SDK does not stop workflow code that a pause of the machine has held up', async () => {
  const { address } = await startTemporal();
  const { exited, seen } = spawnProgram(process.execPath, ['-e', PRINT_TIMEOUT, address], { cwd: ROOT });
  await exited;
  expect(seen.stdout).toContain(`timeout ${24 * 86_400_000}\n`);
});
