import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { atEndOfFile } from '../test/support/cleanup';
import { behindRelay } from '../test/support/delaying-relay';
import { startPostgres } from '../test/support/postgres';
import { inTurns, perSecond, report } from './support/figures';

const RUNS = 1024;
const IN_FLIGHT_EACH = 64;

/** The store and the rules alone, with no Temporal and no HTTP, on a PostgreSQL that is 1 ms away. */
export async function measureCeiling() {
  const postgres = await startPostgres({ fsync: true });
  async function installation(count: number) {
    const relay = await behindRelay(await postgres.createDatabase(), 1);
    const processes: ChildProcess[] = [];
    for (let index = 0; index < count; index++) {
      const child = fork(join(__dirname, 'ceiling-process.ts'), [relay.url, `P${index}`], {
        execArgv: ['--require', join(__dirname, 'register.js')],
      });
      atEndOfFile(() => child.kill());
      await once(child, 'message');
      processes.push(child);
    }
    const work = (child: ChildProcess) => {
      child.send({ runs: RUNS / count, inFlight: IN_FLIGHT_EACH });
      return once(child, 'message');
    };
    return async () => {
      let rate = 0;
      const { lockedMs, underLock } = await relay.during(async () => {
        rate = await perSecond(RUNS, () => Promise.all(processes.map(work)));
      });
      return { rate, lockedMs: lockedMs / RUNS, underLock: underLock / RUNS };
    };
  }
  const figures = await inTurns({
    1: await installation(1),
    2: await installation(2),
    4: await installation(4),
  });
  for (const [count, rounds] of Object.entries(figures)) {
    const who = count === '1' ? '1 process' : `${count} processes`;
    report(
      `${who}: runs a second`,
      rounds.map(({ rate }) => rate),
    );
    report(
      `${who}: round trips a run under the lock`,
      rounds.map(({ underLock }) => underLock),
    );
    report(
      `${who}: ms of the lock for each run`,
      rounds.map(({ lockedMs }) => lockedMs),
    );
    report(
      `${who}: so the ceiling, in runs a second`,
      rounds.map(({ lockedMs }) => 1000 / lockedMs),
    );
  }
}
