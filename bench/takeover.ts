import { createPostgresDatabase } from '../test/support/postgres';
import { startServer, startWorker } from '../test/support/server';
import { startTemporal } from '../test/support/temporal';
import { inParallel, millisecondsOf, report, ROUNDS, samples } from './support/figures';
import { twoSteps } from './support/two-steps';

/** Workers divide the runs by a hash, so with this many some are all but sure to fall to the dead one. */
const RUNS = 16;

export async function measureTakeover() {
  const [{ address }, url] = await Promise.all([startTemporal(), createPostgresDatabase()]);
  const env = { CATCHFLOW_DATABASE_URL: url, TEMPORAL_ADDRESS: address };
  const [gateway] = await Promise.all([startServer({ command: 'gateway', env }), startWorker(env)]);
  const workload = await twoSteps(gateway);
  const finishRuns = () => inParallel(RUNS, RUNS, () => workload.run('steps'));

  const times = await samples(ROUNDS, async () => {
    const doomed = await startWorker(env);
    await samples(3, () => millisecondsOf(finishRuns));
    await workload.ended('steps');
    await doomed.killGroup();
    return (await millisecondsOf(finishRuns)) / 1000;
  });
  report(`a worker's death until ${RUNS} new runs have ended, s`, times);
}
