import { eventsOf } from '../packs/harness';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';
import { gate, testPack, uploadWorkFlow } from './packs';

test('through a kill and a restart, every command is handled once and every result arrives', async () => {
  const server = await startServer();
  await uploadWorkFlow(server.api, 'Worker');
  const [busy, killed] = [gate(), gate()];
  const handled: number[] = [];
  const pack = testPack({
    name: 'Worker',
    url: server.url,
    concurrency: 4,
    commands: {
      Work: {
        events: ['Done'],
        async handle(input) {
          handled.push(input as number);
          // Two results are due while the server is down. The other handlers keep takes and results in flight.
          if ([9, 10].includes(handled.length)) await killed.opened;
          else if (handled.length === 12) busy.open();
          return { event: 'Done', payload: input };
        },
      },
    },
  });
  await pack.start();

  const numbers = Array.from({ length: 40 }, (_, n) => n);
  await Promise.all(numbers.slice(0, 25).map((n) => pack.send('Go', n)));
  await busy.opened;
  const lateEvents = numbers.slice(25, 35).map((n) => pack.send('Go', n));
  await server.kill();
  killed.open();
  lateEvents.push(...numbers.slice(35).map((n) => pack.send('Go', n)));
  await eventually(() => pack.log.some((line) => line.includes('will be retried')));
  await server.start();
  await Promise.all(lateEvents);

  await eventually(async () => {
    expect(await server.api.listRuns({ status: 'completed', limit: '200' })).toHaveLength(numbers.length);
  });
  const sorted = (list: number[]) => list.toSorted((a, b) => a - b);
  for (const name of ['Go', 'Done']) {
    const events: { payload: number }[] = await eventsOf(server.api, 'Worker', name);
    expect(sorted(events.map(({ payload }) => payload))).toEqual(numbers);
  }
  expect(sorted(handled)).toEqual(numbers);
  await pack.stop();
});
