import { range } from '../store/records';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { openSite } from './site';

const flow = (name: string, pack = 'P') =>
  `{ name: ${name}, trigger: { packName: P, name: Go }, do: [{ command: { packName: ${pack}, name: Work } }] }`;

describeOnBothDatabases('under pressure', (database) => {
  test('a full backlog refuses new work and keeps none of it, but takes results and repeats', async () => {
    const site = await openSite(database, { CATCHFLOW_MAX_BACKLOG: '3' });
    await site.upload(flow('work'));
    await site.send('Go');
    await site.work();
    const action = await site.take();

    const first = await site.send('Go', {}, 'first');
    await site.send('Go');
    await site.send('Go');
    await expect(site.send('Go', {}, 'refused')).rejects.toMatchObject({ code: 'backlog-full' });
    await expect(site.service.startRun('work', undefined)).rejects.toThrow('CATCHFLOW_MAX_BACKLOG');
    expect(await site.send('Go', {}, 'first')).toBe(first);
    await site.answer(action, 'Done');
    expect(await site.leftovers()).toMatchObject({ events: 5, runs: 4, idempotency_keys: 1 });

    await site.work();
    await eventually(() => site.send('Go', {}, 'refused'));
    expect(await site.count('runs')).toBe(5);
  });

  test("one flow's full backlog refuses only what would start that flow", async () => {
    const site = await openSite(database, { CATCHFLOW_MAX_BACKLOG: '2' });
    await site.upload(`{ name: full, trigger: { packName: P, name: Say, match: { text: go } }, do: [exit] }`);
    await site.upload(
      `{ name: approval, trigger: { packName: P, name: Say, match: { text: yes } }, do: [exit] }`,
    );
    for (let sent = 0; sent < 2; sent++) await site.send('Say', { text: 'go' });
    await expect(site.send('Say', { text: 'go' })).rejects.toThrow('of flow full');

    await site.send('Say', { text: 'yes' });
    await site.send('Other');
    await site.service.startRun('approval', undefined);
    expect(await site.count('runs')).toBe(4);
  });

  test('the metrics count what is under way, and long lists of packs share a label', async () => {
    const site = await openSite(database);
    for (const n of range(103)) await site.upload(flow(`f${n}`, `Pack${n}`));
    await site.upload(flow('twin', 'Pack7'));
    await site.send('Go');
    site.skip(60_000);
    const scrape = () => site.service.metrics.scrape(() => true);
    expect(await scrape()).toMatch(/^catchflow_backlog 104$[^]*^catchflow_relay_lag_seconds [6-9]\d\b/m);

    await site.work();
    site.skip(100_000);
    const text = await scrape();
    expect(text).toMatch(/^catchflow_backlog 0$[^]*^catchflow_relay_lag_seconds 0$/m);
    expect(text).toContain('catchflow_runs{status="running"} 104\n');
    expect(text.match(/^catchflow_queue_depth/gm)).toHaveLength(101);
    expect(text).toContain('catchflow_queue_depth{pack="Pack7"} 2\n');
    expect(text).toContain('catchflow_queue_depth{pack="(other)"} 3\n');
    expect(text).toMatch(/^catchflow_queue_age_seconds\{pack="Pack7"\} 1\d\d\b/m);

    await site.store.close();
    expect(await scrape()).toMatch(/^catchflow_database_up 0$[^]*^catchflow_ready 0$/m);
  });
});

test.each([
  ['info', 20],
  ['debug', 30],
])('at level %s, a burst of 30 runs logs %i starts, and hides no failure', async (level, lines) => {
  const site = await openSite('sqlite', { CATCHFLOW_LOG_LEVEL: level });
  await site.upload(flow('work'));
  await Promise.all(range(30).map(() => site.send('Go')));
  const [{ id }] = await site.runs();
  await site.service.abortRun(id, { status: 'failed', error: 'It broke.' });
  site.service.close();

  expect(site.log.filter(({ msg }) => msg === 'Run started')).toHaveLength(lines);
  expect(site.log[0]).toMatchObject({ flow: 'work', eventId: '1', runId: expect.stringMatching(/^work-/) });
  expect(site.log).toContainEqual(expect.objectContaining({ level: 'warn', runId: id, error: 'It broke.' }));
  expect(site.log.reduce((sum, { started = 0 }) => sum + Number(started), 0)).toBe(30 - lines);
});
