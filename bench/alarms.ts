import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServer, type TestServer } from '../test/support/server';
import { compare, inParallel, inTurns } from './support/figures';

const MANY = Number(process.env.BENCH_ALARMS ?? 10_000);
const REST_SECONDS = Number(process.env.BENCH_REST_SECONDS ?? 15);

/** Linux only. A tick is 10 ms. */
function cpuMilliseconds({ process: { child } }: TestServer) {
  const fields = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1]!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

/** So many flows with a schedule, and as many open batches, none of which is due while it rests. */
async function serverWith(count: number) {
  const server = await startServer();
  const pack = await server.api.registerPack('Bench');
  const trigger = { packName: 'Bench', name: 'Item' };
  await server.api.uploadFlow({
    name: 'digest',
    trigger,
    batch: { key: '{{ Event.Payload }}', within: '1d' },
    do: ['exit'],
  });
  await inParallel(count, 32, (index) => pack.send('Item', index));
  const month = ((new Date().getUTCMonth() + 6) % 12) + 1;
  await inParallel(count, 32, (index) =>
    server.api.uploadFlow({
      name: `yearly-${index}`,
      trigger: { schedule: `${index % 60} 3 1 ${month} *` },
      do: ['exit'],
    }),
  );
  return async () => {
    const before = cpuMilliseconds(server);
    await sleep(REST_SECONDS * 1000);
    return (cpuMilliseconds(server) - before) / REST_SECONDS;
  };
}

export async function measureAlarms() {
  const { many, few } = await inTurns({ many: await serverWith(MANY), few: await serverWith(10) });
  compare(`CPU ms/s at rest, ${MANY} schedules and batches, over 10`, many, few);
}
