import { describeWithPostgres } from '../support/postgres';
import { check } from './checker';
import type { History } from './history';
import { Random } from './random';
import { embedded, scaled } from './set-ups';
import { expectHonestBacktest, runTrial } from './trial';

const SHORT = { seed: 'short', events: 300, longestFaultMs: 1000 };
const TIMEOUT_MS = 600_000;

describeWithPostgres('two gateways and two workers', () => {
  test(
    'keep every guarantee through faults',
    async () => {
      const setUp = await scaled(new Random('cuts'), 'development', 1);
      const beginWith = ['PostgreSQL read-only', 'clock ahead', 'worker killed', 'clock back'];
      const trial = await runTrial(setUp, { ...SHORT, faults: 8, beginWith });
      const { history } = trial;
      expect(await check(history)).toEqual([]);
      expect(history.events.length).toBeGreaterThanOrEqual(SHORT.events);
      expectHonestBacktest(trial);
    },
    TIMEOUT_MS,
  );
});

describe('one server with its embedded Temporal', () => {
  let trial: Awaited<ReturnType<typeof runTrial>>;
  let history: History;
  beforeAll(async () => {
    const beginWith = ['clock ahead', 'serve killed', 'SQLite locked'];
    trial = await runTrial(await embedded(new Random('cuts')), { ...SHORT, faults: 4, beginWith });
    ({ history } = trial);
  }, TIMEOUT_MS);

  test('keeps every guarantee through faults', async () => {
    expect(await check(history)).toEqual([]);
    expect(history.events.length).toBeGreaterThanOrEqual(SHORT.events);
  });

  test('has a history that a backtest plays as it happened', () => expectHonestBacktest(trial));

  const runOf = ({ runs }: History, flow: string) => runs.find((run) => run.flow === flow)!;
  const tracesOf = (forged: History) => runOf(forged, 'stream').traces;
  const lastEvent = ({ log }: History) => log.findLastIndex(({ packName }) => packName === 'Source');

  test.each<[string, string, (forged: History) => unknown]>([
    ['lost', 'an event that is not in the log', (forged) => forged.log.splice(lastEvent(forged), 1)],
    ['lost', 'an event that did not act', (forged) => tracesOf(forged).splice(2, 1)],
    [
      'doubled',
      'an event that is in the log twice',
      (forged) => forged.log.push(forged.log[lastEvent(forged)]),
    ],
    ['doubled', 'an event that acted twice', (forged) => tracesOf(forged).splice(2, 0, tracesOf(forged)[2])],
    [
      'reordered',
      'an event that acted out of turn',
      (forged) => tracesOf(forged).push(tracesOf(forged).shift()!),
    ],
    ['reordered', 'an event that overtook an earlier one', ({ events }) => (events[0].sentAt = Date.now())],
    ['doubled', 'an action that was handed out twice', ({ takes }) => takes.push(takes[0])],
    [
      'doubled',
      'a command that was queued twice',
      ({ takes }) => takes.push({ ...takes[0], actionId: 'twin', result: undefined }),
    ],
    [
      'late',
      'a command that was handed out after its deadline',
      (forged) => {
        const input = { case: runOf(forged, 'either').context.case };
        forged.takes.push({
          actionId: 'late',
          pack: 'Slow',
          command: 'Ask',
          input,
          askedAt: Date.now() + 2000,
        });
      },
    ],
    ['lost', 'an event that is in no batch', (forged) => runOf(forged, 'batch').traces.pop()],
    [
      'early',
      'a run that its throttle should have held',
      ({ throttled }) => throttled.push(throttled.at(-1)!, throttled.at(-1)!),
    ],
    ['doubled', 'a count too many', ({ counters }) => counters[Object.keys(counters)[0]]++],
    ['lost', 'a time at which a schedule did not fire', ({ schedule }) => schedule.fired.splice(2, 1)],
    ['doubled', 'a time at which it fired twice', ({ schedule }) => schedule.fired.push(schedule.fired[2])],
    ['wrong end', 'a clean-up that did not run', (forged) => runOf(forged, 'clean-up').traces.pop()],
    ['wrong end', 'a wrong result', (forged) => (runOf(forged, 'both').result = 'neither')],
    ['wrong end', 'a run too many', (forged) => forged.runs.push(runOf(forged, 'inner'))],
    ['left over', 'a wait that stayed', ({ leftOver }) => leftOver.push('1 waits')],
  ])('the checker says "%s" of %s', async (kind, _, forge) => {
    const forged = JSON.parse(JSON.stringify(history));
    forge(forged);
    expect((await check(forged)).map((violation) => violation.kind)).toContain(kind);
  });
});
