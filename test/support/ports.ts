import { randomInt } from 'node:crypto';
import { probePort } from '../../src/temporal/ports';

const given = new Set<number>();

/** A free port below those that the system hands out, so that it stays free while its server is down. */
export async function lastingPort(): Promise<number> {
  for (;;) {
    const port = randomInt(10_000, 32_000);
    if (given.has(port)) continue;
    given.add(port);
    if (await probePort(port).then(Boolean, () => false)) return port;
  }
}
