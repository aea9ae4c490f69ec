import { createLogger } from '../../src/logging';
import { RunService } from '../../src/service';
import { deadPacksJob } from '../../src/server/dead-packs-job';
import { readSettings } from '../../src/settings';
import { emptyStore } from '../store/records';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';

const MINUTE = 60_000;
const logger = createLogger({ logLevel: 'silent' });

test("Flyte's variables are read, and its defaults kept", () => {
  expect(readSettings()).toMatchObject({
    deleteDeadPacks: false,
    deleteDeadPacksAt: { hour: 23, minute: 0 },
    deadPackGraceMs: 604_800_000,
  });
  const flyte = {
    FLYTE_SHOULD_DELETE_DEAD_PACKS: 'T',
    FLYTE_DELETE_DEAD_PACKS_AT_HH_COLON_MM: '4:05',
    FLYTE_PACK_GRACE_PERIOD_UNTIL_MARKED_DEAD_IN_SECONDS: '90',
  };
  expect(readSettings(flyte)).toMatchObject({
    deleteDeadPacks: true,
    deleteDeadPacksAt: { hour: 4, minute: 5 },
    deadPackGraceMs: 90_000,
  });
  expect(() => readSettings({ CATCHFLOW_DELETE_DEAD_PACKS_AT: '24:00' })).toThrow('a time of day');
});

test.each([
  ['2024-01-31T22:59:00', '2024-01-31T23:00:00'],
  ['2024-01-31T23:00:00', '2024-02-01T23:00:00'],
  ['2024-03-30T23:30:00', '2024-03-31T23:00:00'],
])('at %s local time, the job is next due at %s', (now, due) => {
  const job = deadPacksJob(undefined as never, readSettings(), logger);
  expect(job.pause(Date.parse(now))).toBe(Date.parse(due) - Date.parse(now));
});

describeOnBothDatabases('dead packs', (database) => {
  test('a pack is deleted once it has been silent past the grace, unless it runs inside the server', async () => {
    const store = await emptyStore(database);
    const settings = readSettings({ CATCHFLOW_DEAD_PACK_GRACE: '60m', CATCHFLOW_PACKS: 'Webhook' });
    const service = new RunService({ store, settings, logger });
    const silentMinutes = { Dead: 61, Quiet: 59, Back: 61, Webhook: 61 };
    for (const [id, minutes] of Object.entries(silentMinutes)) {
      await store.packs.put({ id, name: id, labels: [], commands: [], events: [], links: [] });
      await store.packs.markSeen([id], Date.now() - minutes * MINUTE);
    }
    await service.acceptEvent('Back', { name: 'Ping' });
    // A request is noted within a second.
    await eventually(async () => (await store.packs.get('Back'))!.lastSeen > Date.now() - 30 * MINUTE);

    await deadPacksJob(store, settings, logger).run(new AbortController().signal);
    expect((await store.packs.list()).map(({ id }) => id).sort()).toEqual(['Back', 'Quiet', 'Webhook']);
    await expect(service.acceptEvent('Dead', { name: 'Ping' })).rejects.toThrow('There is no pack');
    service.close();
  });
});
