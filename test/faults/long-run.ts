// `npm run faults`. docs/fault-test.md describes it.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check } from './checker';
import { Random } from './random';
import { embedded, scaled } from './set-ups';
import { expectHonestBacktest, runTrial } from './trial';

const {
  FAULTS_SEED: seed = '1',
  FAULTS_SET_UP = 'scaled',
  FAULTS_EVENTS = 10_000,
  FAULTS_COUNT = 100,
  FAULTS_DELAY_MS = 0,
} = process.env;
const SET_UPS = { scaled: (random: Random) => scaled(random, 'full', Number(FAULTS_DELAY_MS)), embedded };

const say = (line: string) => process.stderr.write(`${line}\n`);

test(`no guarantee is broken on the ${FAULTS_SET_UP} set-up, with seed ${seed}`, async () => {
  expect(Object.keys(SET_UPS)).toContain(FAULTS_SET_UP);
  const setUp = await SET_UPS[FAULTS_SET_UP as keyof typeof SET_UPS](new Random(`${seed} cuts`));
  const folder = mkdtempSync(join(tmpdir(), 'catchflow-faults-'));
  say(`The logs and the history will be in ${folder}`);

  const sizes = { events: Number(FAULTS_EVENTS), faults: Number(FAULTS_COUNT) };
  const trial = await runTrial(setUp, {
    seed,
    ...sizes,
    longestFaultMs: 16_000,
    onRound: say,
  }).finally(() =>
    setUp.processes.forEach(({ output }, n) => writeFileSync(join(folder, `${n}.log`), output)),
  );
  const { history, inflicted, recoveries, swept, lostAnswers, backtest } = trial;
  writeFileSync(join(folder, 'history.json'), JSON.stringify(history));

  const violations = await check(history);
  const count = (kind: string) => violations.filter((violation) => violation.kind === kind).length;
  const figures = {
    events: history.events.length,
    commands: history.takes.length,
    runs: history.runs.length,
    scheduled: history.schedule.fired.length,
    swept,
    lostAnswers,
    backtest: { ...backtest.runs, unlikeReal: backtest.unlikeReal, notes: backtest.notes },
    outlastingBatches: trial.outlastingBatches,
    faults: inflicted,
    lost: count('lost'),
    doubled: count('doubled'),
    violations: violations.length,
    medianRecovery: recoveries[recoveries.length >> 1],
    slowestRecovery: recoveries.at(-1),
  };
  say(JSON.stringify(figures, null, 2));
  expect(violations.slice(0, 20)).toEqual([]);
  expect(figures.events).toBeGreaterThanOrEqual(sizes.events);
  expect(history.runs.map(({ result }) => result)).toContain('vetoed');
  expectHonestBacktest(trial);
}, 7_200_000);
