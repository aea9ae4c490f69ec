import { Session } from '../../src/store/commits/session';
import { describeWithPostgres } from '../support/postgres';
import { openSite } from './site';

// A process that has been writing alone reads without the log's lock. In each test another process writes after those
// reads and before their commit, which must then be refused and made again.

afterEach(() => jest.restoreAllMocks());

const COMMAND = `{ name: work, trigger: { packName: P, name: Go }, do: [{ command: { packName: P, name: Work } }] }`;
const CATCH = `{ name: wait, trigger: { packName: P, name: Go }, do: [{ catch: { packName: P, name: Yes } }] }`;

async function twoSites(flow: string, env: Record<string, string> = {}) {
  const rival = await openSite('postgres', env);
  const site = await openSite(rival.options, env);
  await site.upload(flow);
  await site.send('Go');
  const [{ id }] = await site.runs();

  /** Would wait for ever if the next commit's transaction held the lock. */
  function beforeNextCommit(write: () => Promise<unknown>) {
    const spy = jest.spyOn(Session.prototype, 'commit').mockImplementationOnce(async function (
      this: Session,
    ) {
      spy.mockRestore();
      await write();
      return this.commit();
    });
  }
  return { site, rival, id, beforeNextCommit, run: async () => (await site.store.runs.get(id))! };
}

describeWithPostgres('between the reads and the commit', () => {
  test('of a turn that opens a wait, an event is not missed', async () => {
    const { site, rival, id, beforeNextCommit, run } = await twoSites(CATCH);
    beforeNextCommit(() => rival.send('Yes'));
    await site.advance(id);
    expect(await run()).toMatchObject({ status: 'completed' });
  });

  test('of a turn that queues a command, a cancel keeps it from the packs', async () => {
    const { site, rival, id, beforeNextCommit } = await twoSites(COMMAND);
    beforeNextCommit(() => rival.service.cancelRun(id));
    await site.advance(id);
    expect(await site.take()).toBeUndefined();
  });

  test('of a take, another take is the only one to get the action', async () => {
    const { site, rival, id, beforeNextCommit } = await twoSites(COMMAND);
    await site.advance(id);
    beforeNextCommit(async () => expect(await rival.take()).toMatchObject({ command: 'Work' }));
    expect(await site.take()).toBeUndefined();
  });

  test('of an event, an upload decides what it starts', async () => {
    const { site, rival, beforeNextCommit } = await twoSites(COMMAND);
    beforeNextCommit(() => rival.upload(CATCH));
    await site.send('Go');
    expect((await site.runs()).map(({ flow }) => flow).sort()).toEqual(['wait', 'work', 'work']);
  });

  test('of an event, an event under the same key makes it a repeat', async () => {
    const { site, rival, beforeNextCommit } = await twoSites(COMMAND);
    let first = 0;
    beforeNextCommit(async () => (first = await rival.send('Go', {}, 'key')));
    expect(await site.send('Go', {}, 'key')).toBe(first);
    expect(await site.runs()).toHaveLength(2);
  });

  test('of a result, a sweep that removes its action leaves no half of it', async () => {
    const unawaited = COMMAND.replace('} }]', '}, wait: false }]');
    const { site, rival, id, beforeNextCommit } = await twoSites(unawaited, { CATCHFLOW_RETENTION: '1h' });
    await site.advance(id);
    const action = await site.take();
    site.skip(2 * 3_600_000);
    beforeNextCommit(() => rival.sweep());
    await expect(site.answer(action, 'Done')).rejects.toMatchObject({ code: 'unknown-action' });
  });

  test('of a request that changes nothing, the deletion of its pack is seen', async () => {
    const { site, rival } = await twoSites(COMMAND);
    await rival.store.packs.delete('P');
    await expect(site.take()).rejects.toMatchObject({ code: 'unknown-pack' });
  });
});
