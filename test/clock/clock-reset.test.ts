import { setClockBack } from '../../src/store';
import { describeOnBothDatabases } from '../support/postgres';
import { openSite } from '../service/site';

const MINUTE = 60_000;
const YEAR = 525_600 * MINUTE;
const flow = (name: string, wait: string) => `{ name: ${name}, edition: 2, do: [${wait}] }`;

describeOnBothDatabases("once the log's clock is set back", (database) => {
  test('durations start over, a given time stands, and waits see new events', async () => {
    const site = await openSite(database);
    const until = Date.now() + 2 * YEAR;
    await site.upload(flow('pause', '{ timeout: 5m }'));
    await site.upload(flow('command', '{ command: { packName: P, name: Work, timeout: 5m } }'));
    await site.upload(flow('until', `{ timeout: { until: '${new Date(until).toISOString()}' } }`));
    await site.upload(flow('catch', '{ catch: { packName: P, name: Go } }'));
    site.skip(YEAR);
    for (const name of ['pause', 'command', 'until', 'catch']) await site.service.startRun(name, undefined);
    await site.work();
    const early = await site.send('Noise');

    site.skip(-YEAR);
    const now = Date.now();
    await site.store.write((ledger) => setClockBack(ledger, now));
    await site.work();
    await site.send('Go');
    await site.work();

    const runs = Object.fromEntries(
      (await site.runs()).map((run) => [run.flow, run.waitingFor[0]?.until ?? run.status]),
    );
    expect(runs).toEqual({ pause: now + 5 * MINUTE, command: now + 5 * MINUTE, until, catch: 'completed' });
    expect(await site.store.events.get(early)).toMatchObject({ time: now });
  });
});
