import { once } from 'node:events';
import { createLogger } from '../../src/logging';
import { type Job, JobRunner } from '../../src/server/jobs';
import type { Store } from '../../src/store';
import { emptyStore } from '../store/records';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';

const MINUTE = 60_000;

function start(leases: Store['leases'], run: Job['run'], { leaseMs = MINUTE, lines = [] as string[] } = {}) {
  const logger = createLogger({ logLevel: 'warn' }, { write: (line) => lines.push(line) });
  const runner = new JobRunner({ leases, logger, leaseMs });
  runner.add({ name: 'tidy', pause: () => 5, run });
  return runner;
}

describeOnBothDatabases('periodic jobs', (database) => {
  test('a lease has one holder until it is released or lapses', async () => {
    const { leases } = await emptyStore(database);
    const won = await Promise.all(['a', 'b', 'c'].map((holder) => leases.acquire('x', holder, MINUTE)));
    expect(won.filter(Boolean)).toHaveLength(1);
    const winner = 'abc'[won.indexOf(true)];

    await leases.release('x', 'd');
    expect(await leases.acquire('x', 'd', MINUTE)).toBe(false);
    expect(await leases.acquire('y', 'd', MINUTE)).toBe(true);
    expect(await leases.acquire('x', winner, -1)).toBe(true);
    expect(await leases.acquire('x', 'd', MINUTE)).toBe(true);
    expect(await leases.acquire('x', winner, MINUTE)).toBe(false);
  });

  test('one of two processes runs a job, and the other takes over when it stops', async () => {
    const { leases } = await emptyStore(database);
    const runs = { first: 0, second: 0 };
    const first = start(leases, async () => {
      runs.first++;
    });
    await eventually(() => runs.first > 0);
    const second = start(leases, async () => {
      runs.second++;
    });
    await eventually(() => runs.first > 10);
    expect(runs.second).toBe(0);

    await first.stop();
    await eventually(() => runs.second > 0);
    await second.stop();
  });

  test('a job that fails is logged and run again', async () => {
    const { leases } = await emptyStore(database);
    const lines: string[] = [];
    const runner = start(leases, () => Promise.reject(new Error('no room')), { lines });
    await eventually(() => lines.length > 1);
    await runner.stop();
    expect(JSON.parse(lines[1])).toMatchObject({ job: 'tidy', err: { message: 'no room' } });
  });

  test('a job is interrupted when its lease is lost', async () => {
    const { leases } = await emptyStore(database);
    const seen: string[] = [];
    const untilInterrupted = async (stopping: AbortSignal) => {
      seen.push('began');
      await once(stopping, 'abort');
      seen.push('interrupted');
    };
    const runner = start(leases, untilInterrupted, { leaseMs: 30 });
    await eventually(() => seen.length > 0);
    // To a process whose clock is ahead, the lease has lapsed.
    const clock = jest.spyOn(Date, 'now').mockReturnValueOnce(Date.now() + MINUTE);
    expect(await leases.acquire('tidy', 'other', MINUTE)).toBe(true);
    clock.mockRestore();
    await eventually(() => seen.at(-1) === 'interrupted');
    await runner.stop();
  });
});
