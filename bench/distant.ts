import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { behindRelay } from '../test/support/delaying-relay';
import { startPostgres } from '../test/support/postgres';
import { startServer, type TestServer } from '../test/support/server';
import { startTemporal } from '../test/support/temporal';
import { compare, inParallel, inTurns, median, perSecond, report, samples } from './support/figures';
import { call } from './support/pack';
import { twoSteps } from './support/two-steps';

const IN_FLIGHT = 32;
const RUNS = 128;
const IDLE_PACKS = 100;
/** As long as the SDK holds a take, so that each idle pack comes once. */
const TAKE_SECONDS = 25;

/** Packs that hold a take under a key, as the SDK does, and get no work. */
async function addIdlePacks(server: TestServer) {
  const paths: string[] = [];
  for (let count = 0; count < IDLE_PACKS; count++)
    paths.push((await server.api.registerPack(`Idle${count}`)).path);
  for (const [index, path] of paths.entries()) {
    const headers = { 'idempotency-key': randomUUID() };
    const take = (seconds: number): Promise<unknown> =>
      call('POST', `${server.url}${path}/actions/take?wait=${seconds}`, undefined, undefined, headers).then(
        () => take(TAKE_SECONDS),
        () => undefined,
      );
    void take(1 + (index % TAKE_SECONDS));
  }
}

export async function measureDistant() {
  const postgres = await startPostgres({ fsync: true });
  const { address } = await startTemporal();
  async function installation(name: string, delayMs: number) {
    const relay = await behindRelay(await postgres.createDatabase(), delayMs);
    const env = {
      CATCHFLOW_DATABASE_URL: relay.url,
      TEMPORAL_ADDRESS: address,
      CATCHFLOW_TEMPORAL_TASK_QUEUE: name,
    };
    const server = await startServer({ env });
    const workload = await twoSteps(server);
    async function rate() {
      let runsPerSecond = 0;
      const traffic = await relay.during(async () => {
        runsPerSecond = await perSecond(RUNS, async () => {
          await inParallel(RUNS, IN_FLIGHT, () => workload.run('steps'));
          await workload.ended('steps');
        });
      });
      return { runsPerSecond, roundTrips: traffic.roundTrips / RUNS, underLock: traffic.underLock / RUNS };
    }
    const hop = async () => median(await samples(20, () => workload.run('steps')));
    return { server, relay, rate, hop };
  }
  const near = await installation('near', 0);
  const far = await installation('far', 2);
  const crowded = await installation('crowded', 2);
  await addIdlePacks(crowded.server);

  const rates = await inTurns({ near: near.rate, far: far.rate, crowded: crowded.rate });
  const of = (side: keyof typeof rates, figure: 'runsPerSecond' | 'roundTrips' | 'underLock') =>
    rates[side].map((round) => round[figure]);
  compare('runs a second 2 ms away, over next door', of('far', 'runsPerSecond'), of('near', 'runsPerSecond'));
  compare('the same beside 100 idle packs', of('crowded', 'runsPerSecond'), of('near', 'runsPerSecond'));
  report('round trips a run', of('far', 'roundTrips'));
  report('round trips a run beside 100 idle packs', of('crowded', 'roundTrips'));
  report('round trips a run under the lock', of('far', 'underLock'));
  compare('median hop, ms, 2 ms away over next door', [await far.hop()], [await near.hop()]);

  const atRest = async ({ relay }: typeof far) =>
    (await relay.during(() => sleep(TAKE_SECONDS * 1000))).queries / TAKE_SECONDS;
  const [without, withIdle] = await Promise.all([atRest(far), atRest(crowded)]);
  report('queries a second at rest', [without]);
  report('queries a second for each idle pack', [(withIdle - without) / IDLE_PACKS]);
}
