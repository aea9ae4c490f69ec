import { readSettings } from '../../src/settings';
import { range } from '../store/records';
import { describeOnBothDatabases } from '../support/postgres';
import { openSite } from './site';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const YEAR = 365.25 * DAY;

const STEPS = `
name: steps
steps:
  - id: ask
    event: { packName: P, name: Go }
    command: { packName: P, name: Ask }`;

const script = (body: string) => `name: script\ntrigger: { packName: P, name: Go }\ndo:${body}`;

test("Flyte's variable sets the retention in seconds, and its default is Flyte's", () => {
  expect(readSettings({}).retentionMs).toBe(31_557_600_000);
  expect(readSettings({ FLYTE_TTL_IN_SECONDS: '90' }).retentionMs).toBe(90_000);
  expect(() => readSettings({ CATCHFLOW_RETENTION: '90' })).toThrow('with its unit');
});

describeOnBothDatabases('retention', (database) => {
  test('each kind of record stays until its time, and no longer', async () => {
    const site = await openSite(database);
    await site.upload(STEPS);
    const noise = await site.send('Noise', {}, 'key');
    await site.send('Go', { word: 'hello' });
    await site.work();
    await site.answer(await site.take(), 'Done', { word: 'bye' });
    await site.work();
    const [run] = await site.runs();
    const began = Date.now();
    const leftAt = async (age: number) => {
      site.skip(began + age - Date.now());
      await site.sweep();
      return site.leftovers();
    };

    expect(await leftAt(59 * MINUTE)).toHaveProperty('run_turns');
    expect(await leftAt(61 * MINUTE)).not.toHaveProperty('run_turns');
    expect(await leftAt(DAY - MINUTE)).toHaveProperty('idempotency_keys');
    expect(await leftAt(DAY + MINUTE)).not.toHaveProperty('idempotency_keys');
    expect(await leftAt(30 * DAY - MINUTE)).toMatchObject({ events: 3 });
    expect(await leftAt(30 * DAY + MINUTE)).toMatchObject({ events: 2 });
    expect(await site.isKept(noise)).toBe(false);

    expect(await leftAt(YEAR - MINUTE)).toMatchObject({ runs: 1, actions: 1, run_history: 4 });
    expect(await site.store.audit.actionsOf(run.id)).toMatchObject([
      { trigger: { payload: '{"word":"hello"}' }, result: { payload: '{"word":"bye"}' } },
    ]);
    expect(await leftAt(YEAR + MINUTE)).toEqual({});
    expect(await site.store.flows.get('steps')).toBeDefined();
  });

  test('a run that waits for years still has its trigger, the events it named and its child’s output', async () => {
    const site = await openSite(database);
    await site.upload(`{ name: child, results: [done], do: [{ exit: done, output: c }] }`);
    await site.upload(
      script(`
  - { catch: { packName: P, name: Named }, as: named }
  - catch: { packName: P, name: Passing }
  - catch: { packName: P, name: Latest }
  - { chain: { flow: child }, as: child }
  - catch: { packName: P, name: Last }
  - command: { packName: P, name: Say, input: '{{ named.Payload }}{{ child.Output }}{{ Event.Payload }}' }`),
    );
    const trigger = await site.send('Go');
    await site.send('Named', 'n');
    const passing = await site.send('Passing');
    await site.send('Latest');
    await site.work();
    await site.service.store.flows.delete('script');

    site.skip(2 * YEAR);
    await site.sweep();
    expect([await site.isKept(trigger), await site.isKept(passing)]).toEqual([true, false]);
    // No worker takes this one in for two more years.
    await site.send('Last', 'l');
    site.skip(2 * YEAR);
    await site.sweep();
    await site.work();
    const say = await site.take();
    expect(say.input).toBe('"ncl"');

    await site.answer(say, 'Said');
    await site.work();
    site.skip(2 * YEAR);
    await site.sweep();
    expect(await site.leftovers()).toEqual({});
    expect([await site.count('flow_versions'), await site.count('wait_shapes')]).toEqual([1, 0]);
  });

  test('an event stays while only the scope of an open wait points at it', async () => {
    const site = await openSite(database);
    await site.upload(
      script(`
  - { catch: { packName: P, name: First }, as: seen }
  - and:
      - catch: { packName: P, name: Other }
        then: [{ catch: { packName: P, name: First }, as: seen }]
      - catch: { packName: P, name: Last, where: '{{ Event.Payload == seen.Payload }}' }`),
    );
    await site.send('Go');
    await site.send('First', 'a');
    await site.send('Other');
    await site.send('First', 'b');
    await site.work();
    site.skip(2 * YEAR);
    await site.sweep();
    await site.send('Last', 'a');
    await site.work();
    expect(await site.runs()).toMatchObject([{ status: 'completed' }]);
  });

  test('a run that loops for ever levels off', async () => {
    const site = await openSite(database, { CATCHFLOW_RETENTION: '1m', CATCHFLOW_EVENT_RETENTION: '1m' });
    await site.upload(
      script(`
  - while: 'true'
    do:
      - catch: { packName: P, name: Tick }
      - command: { packName: P, name: Tock }`),
    );
    await site.send('Go');
    const sizes = [];
    for (let round = 0; round < 4; round++) {
      await site.send('Tick');
      await site.work();
      await site.answer(await site.take(), 'Done');
      await site.work();
      site.skip(2 * MINUTE);
      await site.sweep();
      const { run_turns: _untilContinuedAsNew, ...size } = await site.leftovers();
      sizes.push(size);
    }
    expect(sizes).toEqual(
      range(4).map(() => ({ runs: 1, waits: 1, events: 2, kept_events: 2, event_notes: 1 })),
    );
  });

  test("a script's action stays while it is awaited or due for a retry, also during another member's then", async () => {
    const site = await openSite(database);
    await site.upload(
      script(`
  - and:
      - command: { packName: P, name: Flaky, input: again, retry: { attempts: 2, delay: 500d } }
      - command: { packName: P, name: Slow }
      - catch: { packName: P, name: Aside }
        then: [{ catch: { packName: P, name: Back } }]`),
    );
    await site.send('Go');
    await site.work();
    await site.answer(await site.take(), 'FATAL');
    const slow = await site.take();
    await site.send('Aside');
    await site.work();
    site.skip(400 * DAY);
    await site.sweep();

    await site.answer(slow, 'Done');
    await site.send('Back');
    site.skip(101 * DAY);
    await site.work();
    const retry = await site.take();
    expect(retry).toMatchObject({ command: 'Flaky', input: '"again"' });
    await site.answer(retry, 'Done');
    await site.work();
    expect(await site.runs()).toMatchObject([{ status: 'completed' }]);
  });

  test.each(['was not taken', 'was taken, but not answered'])(
    'a step that %s fails its run at the end',
    async (fate) => {
      const site = await openSite(database, { FLYTE_TTL_IN_SECONDS: '3600' });
      await site.upload(STEPS);
      await site.send('Go');
      await site.work();
      if (fate.includes('answered')) await site.take();
      const statusAfter = async (milliseconds: number) => {
        site.skip(milliseconds);
        await site.sweep();
        await site.work();
        return (await site.runs())[0];
      };

      expect((await statusAfter(59 * MINUTE)).status).toBe('running');
      const run = await statusAfter(2 * MINUTE);
      const [{ action }] = await site.store.audit.actionsOf(run.id);
      expect(run.outcome).toEqual({
        status: 'failed',
        error: `Step ask: P.Ask (action ${action.id}) ${fate} within the retention time of 1h.`,
      });
      expect(action.states.at(-1)?.value).toBe('WITHDRAWN');
      expect(await site.take()).toBeUndefined();
      expect(await statusAfter(61 * MINUTE)).toBeUndefined();
    },
  );

  test('an untaken action is withdrawn once its deadline has passed, with no worker', async () => {
    const site = await openSite(database);
    await site.upload(script(`\n  - command: { packName: P, name: Soon, timeout: 10m }`));
    await site.send('Go');
    await site.work();
    const [run] = await site.runs();
    const stateAfter = async (milliseconds: number) => {
      site.skip(milliseconds);
      await site.sweep();
      return (await site.store.audit.actionsOf(run.id))[0].action.states.at(-1)?.value;
    };
    expect([await stateAfter(9 * MINUTE), await stateAfter(2 * MINUTE)]).toEqual(['NEW', 'WITHDRAWN']);
    await site.work();
    expect((await site.runs())[0].outcome?.error).toContain('gave no result within 10m');
  });

  test('a replaced flow stays while an event that it saw is kept, and idle laps go', async () => {
    const site = await openSite(database);
    await site.upload(STEPS);
    site.skip(20 * DAY);
    await site.send('Noise');
    await site.upload(STEPS);
    await site.upload(STEPS);
    await site.store.write(({ laps }) => laps.put({ origin: '1', count: 1, pacedAt: 0 }));
    site.skip(29 * DAY);
    await site.sweep();
    expect([await site.count('flow_versions'), await site.count('laps')]).toEqual([3, 1]);
    site.skip(2 * DAY);
    await site.sweep();
    expect([await site.count('flow_versions'), await site.count('laps')]).toEqual([1, 1]);
    site.skip(YEAR);
    await site.sweep();
    expect(await site.count('laps')).toBe(0);
  });

  test('a large sweep takes many commits, and events are accepted between them', async () => {
    const site = await openSite(database);
    await site.store.write(async ({ log }) => {
      for (let count = 0; count < 3000; count++)
        log.append({ kind: 'event', pack: { id: 'P', name: 'P', labels: [] }, name: 'Old' });
    });
    site.skip(31 * DAY);
    let swept = false;
    const sweeping = site.sweep().then(() => (swept = true));
    const oldSeen = new Set<number>();
    let sent = 0;
    while (!swept) {
      await site.send('New');
      oldSeen.add((await site.count('events')) - ++sent);
    }
    await sweeping;
    expect([...oldSeen].filter((left) => left > 0 && left < 3000).length).toBeGreaterThan(0);
    expect(await site.count('events')).toBe(sent);
  });
});
