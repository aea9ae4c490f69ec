import { startServer } from '../test/support/server';
import { report, ROUNDS, samples } from './support/figures';
import { spawnCatchflow } from '../test/support/command';
import { once } from 'node:events';
import { call } from './support/pack';

export async function measureStart() {
  const server = await startServer();
  await server.stop();
  const times = await samples(ROUNDS, async () => {
    const { child, seen, exited } = await spawnCatchflow(['serve'], {
      env: { ...server.env, CATCHFLOW_DATA_DIR: server.dataDir },
    });
    const began = performance.now();
    while (!seen.stdout.includes('Ctrl-C')) await once(child.stdout, 'data');
    await call('GET', `${server.url}/ready`);
    const seconds = (performance.now() - began) / 1000;
    child.kill('SIGTERM');
    await exited;
    return seconds;
  });
  report('second start until ready, s', times);
}
