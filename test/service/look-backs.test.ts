import { describeOnBothDatabases } from '../support/postgres';
import { openSite } from './site';

const DAY = 86_400_000;
const on = (name: string, more = '') => `{ packName: P, name: ${name}${more && ', '}${more} }`;
const WORK = `{ command: ${on('Work')} }`;

describeOnBothDatabases('an event past its retention', (database) => {
  /** Starts a run, sends `Stop`, and sweeps after the event's retention time. */
  async function sweptWhile(statements: string, { worksOn = true } = {}) {
    const site = await openSite(database);
    await site.upload(`{ name: child, do: [{ catch: ${on('Stop')} }] }`);
    await site.upload(`{ name: flow, do: [${statements}] }`);
    const { id } = await site.service.startRun('flow', undefined);
    await site.work();
    site.skip(DAY);
    const stop = await site.send('Stop', { id: 1 });
    const noise = await site.send('Noise');
    if (worksOn) await site.work();
    site.skip(40 * DAY);
    await site.sweep();
    expect(await site.isKept(noise)).toBe(false);
    return { site, stop, run: async () => (await site.store.runs.get(id))! };
  }

  test('still vetoes, and goes once its run has ended', async () => {
    const { site, stop, run } = await sweptWhile(
      `{ timeout: 45d }, { not: [{ catch: ${on('Stop')} }] }, ${WORK}`,
    );
    site.skip(6 * DAY);
    await site.work();
    expect([(await run()).status, await site.take()]).toEqual(['cancelled', undefined]);
    site.skip(2 * DAY);
    await site.sweep();
    expect(await site.isKept(stop)).toBe(false);
  });

  test.each([
    ['a catch', `{ catch: ${on('Stop')} }`],
    ['the catch of a child', '{ chain: { flow: child } }'],
  ])('is still seen by %s after a slow command', async (_, wait) => {
    const { site, run } = await sweptWhile(`${WORK}, ${wait}`);
    await site.answer(await site.take(), 'Done');
    await site.work();
    expect(await run()).toMatchObject({ status: 'completed' });
  });

  test('is kept for a catch that resumes after its last event', async () => {
    const loop = `{ while: true, do: [{ catch: ${on('Stop', 'since: last')} }, { timeout: 45d }] }`;
    const { site } = await sweptWhile(loop);
    const second = await site.send('Stop');
    site.skip(31 * DAY);
    await site.sweep();
    expect(await site.isKept(second)).toBe(true);
  });

  test('is kept for the clean-up after a cancel', async () => {
    const { site, stop } = await sweptWhile(
      `{ do: [{ timeout: 45d }], finally: [{ catch: ${on('Stop')} }] }`,
    );
    expect(await site.isKept(stop)).toBe(true);
  });

  test('is kept if it came after a deadline that no worker has acted on', async () => {
    const { site, stop } = await sweptWhile(`{ timeout: 1m }, { catch: ${on('Stop')} }`, { worksOn: false });
    expect(await site.isKept(stop)).toBe(true);
  });

  test.each([
    ['has passed it by', `{ catch: ${on('Stop', 'match: { id: 2 }')} }`],
    ['will be past it before its catch', `{ timeout: 45d }, { catch: ${on('Stop')} }`],
    ['has no catch for it', WORK],
  ])('goes if the run %s', async (_, statements) => {
    const { site, stop } = await sweptWhile(statements);
    expect(await site.isKept(stop)).toBe(false);
  });
});
