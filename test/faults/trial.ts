import { setTimeout as sleep } from 'node:timers/promises';
import { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { CASES, FLOWS } from './cases';
import { Clients } from './clients';
import type { History } from './history';
import { findLeftOver, readLog, readRuns } from './observe';
import { Random } from './random';
import type { Fault, SetUp } from './set-ups';

interface TrialOptions {
  seed: string;
  /** The least number of each. */
  events: number;
  faults: number;
  /** Past the 10 s of a workflow task, a paused worker wakes to find its tasks given to another. */
  longestFaultMs: number;
  onRound?: (progress: string) => void;
}

const LONGEST_RECOVERY_MS = 300_000;

/** Rounds of traffic, each with up to three faults at once. The seed fixes them, though not the machine's timing. */
function plan({ seed, events, faults, longestFaultMs }: TrialOptions, available: Fault[]) {
  const random = new Random(seed);
  const [faultDeck, caseDeck] = [random.deal(available), random.deal(CASES)];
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
  for (const pack of ['Source', 'Work', 'Slow']) await api.registerPack(pack);
  for (const flow of FLOWS) await api.uploadFlow(flow);
  const clients = new Clients(setUp.urls, new Random(`${options.seed} clients`));
  const packs = [clients.serve('Work'), clients.serve('Work'), clients.serve('Slow', 1500)];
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
    await eventually(() => clients.pending === 0, { timeoutMs: LONGEST_RECOVERY_MS });
    for (const until = Date.now() + LONGEST_RECOVERY_MS; Date.now() < until;) {
      await sleep(500);
      leftOver = await eventually(() => findLeftOver(setUp));
      if (leftOver.length === 0 && clients.pending === 0) break;
    }
  } finally {
    clients.stop();
    await Promise.all(packs);
  }

  const { events, takes } = clients;
  const mishaps = [clients, ...setUp.processes].flatMap((each) => each.mishaps);
  const [log, runs] = [await eventually(() => readLog(api)), await eventually(() => readRuns(api))];
  const history: History = { events, takes, log, runs, leftOver, mishaps };
  return { history, inflicted, recoveries: recoveries.sort((a, b) => a.ms - b.ms) };
}
