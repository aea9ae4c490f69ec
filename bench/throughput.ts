import { startFullTemporal } from '../test/support/full-temporal';
import { startPostgres } from '../test/support/postgres';
import { startServer, type TestServer } from '../test/support/server';
import { startBaseline } from './baseline';
import {
  compare,
  inParallel,
  inTurns,
  median,
  percentile,
  perSecond,
  report,
  samples,
} from './support/figures';
import { databaseBytes } from './support/resources';
import { twoSteps } from './support/two-steps';

const IN_FLIGHT = 32;
const RUNS = 200;
const HOPS = 30;

export async function measureThroughput() {
  const server = await startServer();
  await compareWithBareWorkflows(server);

  const fresh = await startServer();
  const workload = await twoSteps(fresh);
  const before = databaseBytes(fresh);
  await inParallel(500, IN_FLIGHT, () => workload.run('steps'));
  await workload.ended('steps');
  const after = databaseBytes(fresh);
  report('disk for each run, KB: ours', [(after.ours - before.ours) / 500 / 1000]);
  report("disk for each run, KB: Temporal's", [(after.temporal - before.temporal) / 500 / 1000]);
}

export async function measureFullServer() {
  const postgres = await startPostgres({ fsync: true });
  const { address } = await startFullTemporal(postgres);
  const env = { TEMPORAL_ADDRESS: address, CATCHFLOW_DATABASE_URL: await postgres.createDatabase() };
  await compareWithBareWorkflows(await startServer({ env }));
}

async function compareWithBareWorkflows(server: TestServer) {
  const workload = await twoSteps(server);
  const baseline = await startBaseline(server.temporalAddress);
  const rate = (form: 'steps' | 'script') => () =>
    perSecond(RUNS, async () => {
      await inParallel(RUNS, IN_FLIGHT, () => workload.run(form));
      await workload.ended(form);
    });
  const rates = await inTurns({
    steps: rate('steps'),
    lean: () => baseline.call('rate', 'lean', RUNS, IN_FLIGHT),
    script: rate('script'),
    usual: () => baseline.call('rate', 'usual', RUNS, IN_FLIGHT),
  });
  compare("runs a second, over the lean workflow's", rates.steps, rates.lean);
  compare("runs a second, over the usual workflow's", rates.steps, rates.usual);
  compare("script runs a second, over the lean workflow's", rates.script, rates.lean);

  const hop = (form: 'steps' | 'script') => () =>
    samples(HOPS, async () => {
      const milliseconds = await workload.run(form);
      await workload.ended(form);
      return milliseconds;
    });
  const hops = await inTurns({
    steps: hop('steps'),
    lean: () => baseline.call('hops', HOPS),
    script: hop('script'),
  });
  compare("median hop, ms, over the lean workflow's", hops.steps.map(median), hops.lean.map(median));
  compare("median script hop, ms, over the lean workflow's", hops.script.map(median), hops.lean.map(median));
  const slowest = (rounds: number[][]) => [percentile(rounds.flat(), 0.99)];
  compare("99th percentile hop, ms, over the lean workflow's", slowest(hops.steps), slowest(hops.lean));
}
