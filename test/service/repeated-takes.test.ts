import { describeOnBothDatabases } from '../support/postgres';
import { openSite } from './site';

const work = (more = '') => `command: { packName: P, name: Work${more} }`;
const { signal } = new AbortController();

describeOnBothDatabases('a take that is repeated under its key', (database) => {
  async function taken(statement: string) {
    const site = await openSite(database);
    await site.upload(`{ name: flow, do: [${statement}] }`);
    await site.upload(`{ name: other, do: [{ command: { packName: P, name: Other } }] }`);
    const { id } = await site.service.startRun('flow', undefined);
    await site.work();
    const take = () => site.service.take('P', { waitMs: 0, idempotencyKey: 'key', signal });
    const first = await take();
    expect(await take()).toEqual(first);
    return { site, id, take };
  }
  type Taken = Awaited<ReturnType<typeof taken>>;
  const cancel = ({ site, id }: Taken) => site.service.cancelRun(id);
  const skip = ({ site }: Taken) => site.skip(61_000);

  test.each<[string, string, (taken: Taken) => unknown]>([
    ['its time-out', `{ ${work(', timeout: 1m')} }`, skip],
    ['the expiry around it', `{ do: [{ ${work()} }], expire: 1m }`, skip],
    ['a cancel', `{ ${work()} }`, cancel],
    ['the cancel of a run that did not wait for it', `{ ${work()}, wait: false }`, cancel],
    [
      'the end of its workflow',
      `{ ${work()} }`,
      ({ site, id }) => site.service.abortRun(id, { status: 'cancelled' }),
    ],
    [
      'a lost race',
      `{ or: [{ ${work()} }, { catch: { packName: P, name: Stop } }] }`,
      ({ site }) => site.send('Stop').then(() => site.work()),
    ],
  ])('gets nothing after %s, and its key counts as unused', async (_, statement, end) => {
    const state = await taken(statement);
    const { site, take } = state;
    await end(state);
    expect(await take()).toBeUndefined();

    await site.advance((await site.service.startRun('other', undefined)).id);
    const next = await take();
    expect(next).toMatchObject({ command: 'Other' });
    expect(await take()).toEqual(next);
  });
});
