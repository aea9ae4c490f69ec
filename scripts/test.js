// Runs the everyday tests, or with `--tier NAME` a slower tier, or hands its arguments to Jest.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { findTemporalCli } = require('../dist/src/temporal/binary/find');
const { readSettings } = require('../dist/src/settings');
const { run } = require('./run');

/** The files that `npm test` leaves to other commands, to stay quick. CI runs them all. */
const TIERS = {
  slow: [
    '/test/faults/',
    '/test/console/',
    '/test/upgrade/',
    '/test/access/proxy',
    '/test/clock/wrong-clock',
    '/test/delivery/reconciliation',
    '/test/gateway/any-input',
    '/test/gateway/repairing',
    '/test/server/durability',
    '/test/server/embedded',
    '/test/server/many-processes',
    '/test/store/shared-database',
    '/test/temporal/refusals',
    '/test/workflow/faulty-turn',
  ],
  connectors: ['/test/connectors/'],
};
// Replaying a history leaves a process-wide promise hook that breaks later test files, so those run apart.
const REPLAY = '/test/replay/';
const SLOWEST_FILES = 10;

/** The arguments of each run of Jest. */
function passesFor(args) {
  if (args[0] === '--tier') return [[...TIERS[args[1]], ...args.slice(2)]];
  if (args.length > 0) return [args];
  return [['--testPathIgnorePatterns', REPLAY, ...Object.values(TIERS).flat()], [REPLAY]];
}

async function test(args) {
  await findTemporalCli(readSettings(process.env), console.error);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'catchflow-results-'));
  const total = { passed: 0, failed: 0, skipped: 0 };
  const files = [];
  for (const [index, pass] of passesFor(args).entries()) {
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
    files.push(...(counts.testResults ?? []));
    total.passed += counts.numPassedTests;
    total.failed += counts.numFailedTests + counts.numRuntimeErrorTestSuites;
    total.skipped += counts.numPendingTests;
  }
  fs.rmSync(folder, { recursive: true });
  if (process.env.CI) reportSlowest(files);
  console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
}

function reportSlowest(files) {
  const timed = files.map(({ name, startTime, endTime }) => ({
    name,
    seconds: Math.round((endTime - startTime) / 1000),
  }));
  console.log('The slowest files:');
  for (const { name, seconds } of timed.sort((a, b) => b.seconds - a.seconds).slice(0, SLOWEST_FILES)) {
    console.log(`${String(seconds).padStart(5)} s  ${path.relative('.', name)}`);
  }
}

test(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
