// Runs every test, or hands its arguments to Jest.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { findTemporalCli } = require('../dist/src/temporal/binary/find');
const { readSettings } = require('../dist/src/settings');
const { run } = require('./run');

// Replaying a history leaves a process-wide promise hook that breaks later test files, so those run apart.
const PASSES = [['--testPathIgnorePatterns=/test/replay/'], ['--passWithNoTests', 'test/replay/']];

async function test(args) {
  await findTemporalCli(readSettings(process.env), console.error);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'catchflow-results-'));
  const total = { passed: 0, failed: 0, skipped: 0 };
  for (const [index, pass] of (args.length > 0 ? [args] : PASSES).entries()) {
    const results = path.join(folder, `${index}.json`);
    const code = await run(process.execPath, [
      require.resolve('jest/bin/jest'),
      '--json',
      `--outputFile=${results}`,
      ...pass,
    ]);
    if (code !== 0) process.exitCode = code;
    if (!fs.existsSync(results)) continue;
    const counts = JSON.parse(fs.readFileSync(results, 'utf8'));
    total.passed += counts.numPassedTests;
    total.failed += counts.numFailedTests + counts.numRuntimeErrorTestSuites;
    total.skipped += counts.numPendingTests;
  }
  fs.rmSync(folder, { recursive: true });
  console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
}

test(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
