import { eventually } from '../test/support/eventually';
import { startServer } from '../test/support/server';
import { startBaseline } from './baseline';
import { compare, inParallel, inTurns, perSecond } from './support/figures';
import { BenchPack } from './support/pack';

const SENDERS = 32;

export async function measureLoop() {
  const server = await startServer();
  const pack = await BenchPack.register(server, 'Bench', 0);
  const count = { context: { seen: '{{ Context.seen|integer + 1 }}' } };
  await server.api.uploadFlow({
    name: 'count',
    do: [
      {
        while: '{{ Context.seen|integer < Input }}',
        do: [{ catch: { packName: 'Bench', name: 'Tick' } }, count],
      },
    ],
  });
  const baseline = await startBaseline(server.temporalAddress);

  async function ours(total: number) {
    const { id } = (await server.api.expectStatus([201], 'POST', '/v1/flows/count/runs', { input: total }))
      .json;
    return perSecond(total, async () => {
      await inParallel(total, SENDERS, (index) => pack.send('Tick', { index }));
      await eventually(async () => (await server.api.getRun(id)).status === 'completed');
    });
  }
  const rates = await inTurns({
    ours: () => ours(5000),
    bare: () => baseline.call('signals', 1000, SENDERS),
  });
  compare('events a second into one run, over bare signals', rates.ours, rates.bare);
}
