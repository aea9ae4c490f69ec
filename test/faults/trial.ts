import { setTimeout as sleep } from 'node:timers/promises';
import type { BacktestReport } from '../../src/api/backtest';
import { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { CASES, FLOWS, PACKS, SCHEDULED } from './cases';
import { Clients } from './clients';
import type { History } from './history';
import {
  countOutlastingBatches,
  findLeftOver,
  readCounters,
  readLog,
  readRuns,
  readThrottled,
} from './observe';
import { Random } from './random';
import type { Fault, SetUp } from './set-ups';
import { countSwept, keepWhatIsSwept, putBackWhatWasSwept } from './sweeping';

interface TrialOptions {
  seed: string;
  /** The least number of each. */
  events: number;
  faults: number;
  /** Past the 10 s of a workflow task, a paused worker wakes to find its tasks given to another. */
  longestFaultMs: number;
  /** Kinds of fault that come first, whatever the seed. */
  beginWith?: string[];
  onRound?: (progress: string) => void;
}

const LONGEST_RECOVERY_MS = 300_000;

/** Rounds of traffic, each with up to three faults at once. The seed fixes them, though not the machine's timing. */
function plan({ seed, events, faults, longestFaultMs, beginWith = [] }: TrialOptions, available: Fault[]) {
  const random = new Random(seed);
  const caseDeck = random.deal(CASES);
  const faultDeck = (function* () {
    for (const first of beginWith) yield random.pick(available.filter(({ kind }) => kind === first));
    return yield* random.deal(available);
  })();
  const planned = { events: 0, faults: 0, cases: 0 };
  const rounds = [];
  for (let next = faultDeck.next().value; planned.faults < faults;) {
    const together = new Map<string, { fault: Fault; afterMs: number; lastsMs: number }>();
    for (const most = random.between(1, 3); together.size < most && !together.has(next.target);) {
      const lastsMs = random.between(100, random.oneIn(4) ? longestFaultMs : longestFaultMs / 4);
      together.set(next.target, { fault: next, afterMs: random.between(300, 1500), lastsMs });
      next = faultDeck.next().value;
    }
    planned.faults += together.size;
    const cases = [];
    while (planned.events < (events * planned.faults) / faults || planned.cases < CASES.length) {
      const steps = caseDeck.next().value(random);
      cases.push({ name: `case-${++planned.cases}`, steps, afterMs: random.between(0, 1500) });
      planned.events += steps.flat().length;
    }
    rounds.push({ faults: [...together.values()], cases });
  }
  return rounds;
}

/** Sends traffic through a set-up while it is harmed, lets it settle, and gives what happened. */
export async function runTrial(setUp: SetUp, options: TrialOptions) {
  const api = new Api(setUp.urls[0]);
  await keepWhatIsSwept(setUp.store);
  for (const pack of PACKS) await api.registerPack(pack);
  for (const flow of [...FLOWS, SCHEDULED]) await api.uploadFlow(flow);
  const scheduled = { from: Date.now(), to: 0 };
  const clients = new Clients(setUp.urls, new Random(`${options.seed} clients`));
  const packs = [
    clients.serve('Work'),
    clients.serve('Work'),
    clients.serve('Slow', { restMs: 1500 }),
    clients.serve('Deaf', { deafMs: 2500 }),
  ];
  const inflicted: Record<string, number> = {};
  const recoveries: { ms: number; after: string }[] = [];

  async function probe(name: string) {
    void clients.play(name, [[{ name: 'Probe' }]]);
    const isTaken = () => clients.takes.some(({ input }) => input.case === name);
    await eventually(isTaken, { timeoutMs: LONGEST_RECOVERY_MS });
  }

  let leftOver = ['The runs were never looked at'];
  try {
    await probe('probe');
    for (const [index, { faults, cases }] of plan(options, setUp.faults).entries()) {
      for (const { name, steps, afterMs } of cases) void clients.play(name, steps, afterMs);
      let endedAt = 0;
      await Promise.all(
        faults.map(async ({ fault, afterMs, lastsMs }) => {
          await sleep(afterMs);
          const end = await fault.inflict();
          inflicted[fault.kind] = (inflicted[fault.kind] ?? 0) + 1;
          await sleep(lastsMs);
          endedAt = Date.now();
          await end();
        }),
      );
      await probe(`probe-${index}`);
      const recovery = { ms: Date.now() - endedAt, after: faults.map(({ fault }) => fault.kind).join(', ') };
      recoveries.push(recovery);
      options.onRound?.(`${clients.events.length} events; back ${recovery.ms} ms after: ${recovery.after}`);
    }
    scheduled.to = Date.now();
    await eventually(() => clients.pending === 0, { timeoutMs: LONGEST_RECOVERY_MS });
    const hasCaughtUp = async () => {
      const [latest] = await api.listRuns({ flow: SCHEDULED.name, status: 'completed', limit: '1' });
      return Date.parse(String((await api.getRun(latest.id)).output)) >= scheduled.to;
    };
    // If it never does, the checker says which times are missing.
    await eventually(hasCaughtUp).catch(() => undefined);
    await api.expectStatus([204], 'DELETE', `/v1/flows/${SCHEDULED.name}`);
    for (const until = Date.now() + LONGEST_RECOVERY_MS; Date.now() < until;) {
      await sleep(500);
      leftOver = await eventually(() => findLeftOver(setUp));
      if (leftOver.length === 0 && clients.pending === 0) break;
    }
  } finally {
    clients.stop();
    await Promise.all(packs);
  }

  // A killed process keeps the lease on retention for 30 s, so a short trial may have swept nothing yet.
  await eventually(async () => (await countSwept(setUp.store)) > 0);
  await Promise.all(setUp.processes.map((each) => each.restartWith({ CATCHFLOW_EVENT_RETENTION: '30d' })));
  const swept = await countSwept(setUp.store);
  await putBackWhatWasSwept(setUp.store);
  const allRuns = await eventually(() => readRuns(api));
  const fired = allRuns
    .filter(({ flow }) => flow === SCHEDULED.name)
    .map(({ output }) => Date.parse(String(output)));
  const history: History = {
    events: clients.events,
    takes: clients.takes,
    log: await readLog(api),
    runs: allRuns.filter(({ flow }) => flow !== SCHEDULED.name),
    throttled: await readThrottled(setUp),
    counters: await readCounters(api),
    schedule: { ...scheduled, fired },
    leftOver,
    mishaps: [clients, ...setUp.processes].flatMap((each) => each.mishaps),
  };
  const backtest: BacktestReport = (await api.expectStatus([200], 'POST', '/v1/backtests', { flows: FLOWS }))
    .json;
  recoveries.sort((a, b) => a.ms - b.ms);
  const outlastingBatches = await countOutlastingBatches(setUp);
  return {
    history,
    backtest,
    outlastingBatches,
    inflicted,
    recoveries,
    swept,
    lostAnswers: clients.lostAnswers,
  };
}

/** The live flows, played against themselves over the whole history, differ in nothing, and do what really happened. */
export function expectHonestBacktest({
  history,
  backtest,
  outlastingBatches,
}: Awaited<ReturnType<typeof runTrial>>) {
  expect(backtest).toMatchObject({
    runs: { same: history.runs.length, changed: 0, added: 0, removed: 0 },
    // The swept events are back, so such a batch is played from those. Neither its run nor the real one has a match.
    unlikeReal: 2 * outlastingBatches,
  });
}
