import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../test/support/eventually';
import { startServer } from '../test/support/server';
import { compare, inParallel, inTurns, median, percentile, report, samples } from './support/figures';
import { BenchPack } from './support/pack';
import { residentMegabytes } from './support/resources';
import { twoSteps } from './support/two-steps';

const BURST = 5000;
const WAKES = 15;
const PROBE_INTERVAL_MS = 250;

/** A server whose runs each wait for their own key, answer it with a command, and wait again. */
async function waitingServer() {
  const server = await startServer();
  const pack = await BenchPack.register(server, 'Keys', 1);
  const on = (name: string) => ({ packName: 'Keys', name });
  const id = '{{ Event.Payload.id }}';
  await server.api.uploadFlow({
    name: 'wait',
    trigger: on('Open'),
    do: [
      {
        while: 'true',
        do: [
          { catch: { ...on('Wake'), match: { id } } },
          { command: { ...on('Woken'), input: { id } }, wait: false },
        ],
      },
    ],
  });
  let opened = 0;
  let woken = 0;

  async function open(count: number) {
    await inParallel(count, 64, () => pack.send('Open', { id: `key-${opened++}` }));
    const [last] = await server.api.listRuns({ flow: 'wait', limit: '1' });
    const waits = async () => ((await server.api.getRun(last!.id)).waitingFor as unknown[]).length > 0;
    await eventually(waits, { timeoutMs: 30 * 60_000 });
  }

  /** Strides through all of the runs, and takes none twice, so most are no longer in the worker's cache. */
  const wake = () => wakeRun(woken++);
  /** Takes one of those that were woken last, which is in the cache. */
  const wakeAgain = (index: number) => wakeRun(woken - 1 - index);

  async function wakeRun(stride: number) {
    const key = `key-${(stride * 7919) % opened}`;
    const { milliseconds } = await pack.commandAfter(key, () => pack.send('Wake', { id: key }));
    // The workflow task is still being recorded, and should not be charged to the next wake.
    await sleep(50);
    return milliseconds;
  }
  return { server, open, wake, wakeAgain };
}

export async function measureWaiting() {
  const many = await waitingServer();
  const other = await twoSteps(many.server);
  await samples(20, () => other.run('steps'));

  const delays: number[] = [];
  const burst = { over: false };
  void many.open(BURST).then(() => (burst.over = true));
  while (!burst.over) {
    delays.push(...(await other.delays('steps')));
    await sleep(PROBE_INTERVAL_MS);
  }
  report("another flow's delay in a burst, ms: median", [median(delays)]);
  report("another flow's delay in a burst, ms: 99th percentile", [percentile(delays, 0.99)]);
  report("another flow's delay in a burst, ms: longest", [Math.max(...delays)]);

  await many.open(10_000 - BURST);
  const few = await waitingServer();
  await few.open(100);
  await samples(WAKES, many.wake);
  const times = await inTurns({
    few: () => samples(WAKES, few.wake),
    many: () => samples(WAKES, many.wake),
    cached: () => samples(WAKES, many.wakeAgain),
  });
  compare('ms to wake one of 10,000 runs, over one of 100', times.many.map(median), times.few.map(median));
  compare('likewise, if the run is in the cache', times.cached.map(median), times.few.map(median));
  report('memory with 10,000 waiting runs, MB', [residentMegabytes(many.server)]);
}
