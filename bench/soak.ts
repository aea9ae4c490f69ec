import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../test/support/eventually';
import { startServer } from '../test/support/server';
import { format } from './support/figures';
import { databaseBytes, openFiles, residentMegabytes } from './support/resources';
import { twoSteps } from './support/two-steps';

const MINUTES = Number(process.env.BENCH_MINUTES ?? 20);
const RUNS_A_SECOND = 5;

/** Steady load, with all kept for one minute. Each column should level off. */
export async function measureSoak() {
  const env = {
    CATCHFLOW_RETENTION: '1m',
    CATCHFLOW_EVENT_RETENTION: '1m',
    CATCHFLOW_IDEMPOTENCY_WINDOW: '1m',
  };
  const server = await startServer({ env });
  const workload = await twoSteps(server);
  const began = performance.now();
  let started = 0;
  let finished = 0;
  for (let minute = 1; minute <= MINUTES; minute++) {
    while (started < minute * 60 * RUNS_A_SECOND) {
      await sleep(Math.max(0, began + (started * 1000) / RUNS_A_SECOND - performance.now()));
      void workload.run(started++ % 2 ? 'steps' : 'script').then(() => finished++);
    }
    const [memory, database] = [residentMegabytes(server), databaseBytes(server).ours / 1e6].map(format);
    console.log(
      `minute ${minute}: ${finished} runs, ${memory} MB of memory, ${openFiles(server)} open files, database ${database} MB`,
    );
  }
  await eventually(() => finished === started);
}
