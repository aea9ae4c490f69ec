import type { Action, Api, Pack } from '../support/api';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { rawRequest } from './raw-request';
import { settled } from './settled';

const under = (key: string) => ({ 'idempotency-key': key });

describeOnBothDatabases('events, takes and results', (database) => {
  let server: TestServer;
  let api: Api;

  beforeAll(async () => {
    server = await startServer({ database, env: { CATCHFLOW_TAKE_WAIT: '60s' } });
    api = server.api;
  });

  /** A pack and a flow of one name. Each event Go gives the pack the command Do, with the payload as its input. */
  async function echoPack(name: string, { labels = {}, steps = 1 } = {}) {
    await api.uploadFlow({
      name,
      steps: Array.from({ length: steps }, (_, index) => ({
        event: { packName: name, name: 'Go' },
        command: {
          packName: name,
          name: steps > 1 ? `Do${index}` : 'Do',
          input: '{{ Event.Payload|native }}',
        },
      })),
    });
    return api.registerPack(name, { labels, commands: ['Do'] });
  }

  /** Resolves once the server has the request, and a later take has found the queue empty. */
  async function holdTake(pack: Pack, query = '') {
    const head = [`POST ${pack.path}/actions/take${query} HTTP/1.1`, 'Host: localhost', 'Connection: close'];
    const take = await rawRequest(api.url, [...head, 'Expect: 100-continue', 'Content-Length: 4'], 'null');
    await take.until(/100 Continue/);
    expect(await pack.tryTake()).toBeUndefined();
    return take;
  }

  async function auditedActions(flowName: string) {
    const { flows } = await api.get(`/v1/audit/flows?${new URLSearchParams({ flowName })}`);
    return flows.flatMap((run: { actions: object }) => Object.values(run.actions));
  }

  test('20 competing takers get each action exactly once', async () => {
    const [events, steps] = [20, 5];
    const pack = await echoPack('Race', { steps });
    const taken: string[] = [];
    let sending = true;
    const takers = Array.from({ length: 20 }, async () => {
      for (let last = false, action: Action | undefined; !last || action;) {
        last = !sending;
        action = await pack.tryTake({ wait: 0.2 });
        if (action) taken.push(`${action.input as number} ${action.command}`);
      }
    });
    await Promise.all(Array.from({ length: events }, (_, number) => pack.send('Go', number)));
    await settled(server, { flow: 'Race' });
    sending = false;
    await Promise.all(takers);

    const all = Array.from({ length: events * steps }, (_, n) => `${n % events} Do${Math.floor(n / events)}`);
    expect(taken.sort()).toEqual(all.sort());
  });

  test('a held take gets the action that comes while it waits', async () => {
    const pack = await echoPack('Held');
    const take = await holdTake(pack);
    await pack.send('Go', 'late');
    expect(await take.answer()).toMatch(/200 OK[^]*"input":"late"/);
  });

  test('a held take that cannot have an action does not keep it from one that can', async () => {
    const pack = await echoPack('Picky');
    const picky = await holdTake(pack, '?commandName=Other');
    const willing = await holdTake(pack);
    await pack.send('Go', 'mine');
    expect(await willing.answer()).toContain('"input":"mine"');
    picky.socket.destroy();
  });

  test('a held take whose client has hung up claims nothing', async () => {
    const pack = await echoPack('Gone');
    const take = await holdTake(pack);
    take.socket.end();
    await take.answer();

    await pack.send('Go', 'kept');
    await settled(server, { flow: 'Gone' });
    expect(await auditedActions('Gone')).toMatchObject([{ state: { value: 'NEW' } }]);
    expect(await pack.tryTake()).toMatchObject({ input: 'kept' });
  });

  test.each(['-1', 'soon', 'NaN'])('wait=%s is refused', async (wait) => {
    const pack = await api.registerPack('Impatient');
    const { json } = await api.expectStatus([400], 'POST', `${pack.path}/actions/take?wait=${wait}`);
    expect(json.detail).toMatch(/"wait".*number of seconds/);
  });

  test('repeats of an event under one key, even at once, get one id and start one run', async () => {
    const pack = await echoPack('Twice');
    const ids = await Promise.all([1, 2, 3, 4].map(() => pack.send('Go', 'first', under('k'))));
    ids.push(await pack.send('Go', 'changed', under('k')));
    expect(new Set(ids).size).toBe(1);
    expect(await api.listRuns({ flow: 'Twice' })).toHaveLength(1);
    expect(await pack.take()).toMatchObject({ input: 'first' });

    const sibling = await api.registerPack('Twice', { labels: { copy: '2' } });
    const others = [await pack.send('Go', 1, under('other')), await sibling.send('Go', 2, under('k'))];
    expect(new Set([...ids, ...others]).size).toBe(3);
  });

  test('repeats of a take under one key get the same action, but a 204 is not remembered', async () => {
    const pack = await echoPack('Again');
    expect(await pack.tryTake({ headers: under('k') })).toBeUndefined();
    await pack.send('Go', 'first', under('k'));
    await pack.send('Go', 'second');
    await settled(server, { flow: 'Again' });

    const takes = await Promise.all([1, 2, 3].map(() => pack.tryTake({ headers: under('k') })));
    expect(takes[0]).toMatchObject({ input: 'first' });
    expect(takes).toEqual([takes[0], takes[0], takes[0]]);
    expect(await pack.tryTake({ headers: under('other') })).toMatchObject({ input: 'second' });
  });

  test('a result needs a taken action, may come from any matching pack, and counts once', async () => {
    const pack = await echoPack('Results');
    const sibling = await api.registerPack('Results', { labels: { copy: '2' } });
    await pack.send('Go');
    await settled(server, { flow: 'Results' });
    const [{ id }] = await auditedActions('Results');
    const result = `${sibling.path}/actions/${encodeURIComponent(id)}/result`;

    const early = await api.expectStatus([409], 'POST', result, { event: 'Early' });
    expect(early.json.code).toBe('not-taken');
    const action = await pack.take();
    await api.expectStatus([202], 'POST', result, { event: 'Done' });
    await pack.answer(action, 'FATAL');
    expect(await auditedActions('Results')).toMatchObject([
      { state: { value: 'SUCCESS' }, result: { event: 'Done', pack: { id: sibling.id } } },
    ]);
  });

  test('JSON keeps its key order and digits from pack to pack, and in the audit', async () => {
    const pack = await echoPack('Exact');
    const payload =
      '{"z":1,"10":[12345678901234567890123,0.10000000000000000001],"2":{"__proto__":"\\u0000"},"a":"\\ud800"}';
    await api.expectStatus([202], 'POST', `${pack.path}/events`, `{"event":"Go","payload":${payload}}`);

    const { text } = await api.expectStatus([200], 'POST', `${pack.path}/actions/take`);
    expect(text).toContain(`"input":${payload}`);
    const audit = await api.request('GET', '/v1/audit/flows?flowName=Exact');
    expect(audit.text).toContain(`"payload":${payload}`);
  });

  test('a payload far larger than Temporal takes gets through', async () => {
    const pack = await echoPack('Large');
    await api.uploadFlow({
      name: 'Large',
      steps: [
        {
          event: { packName: 'Large', name: 'Go' },
          command: { packName: 'Large', name: 'Do', input: '{{ Event.Payload|length }}' },
        },
      ],
    });
    await pack.send('Go', 'x'.repeat(5_000_000));
    expect(await pack.take()).toMatchObject({ input: '5000000' });
  });

  test('every link works for names with spaces, slashes, signs and other scripts', async () => {
    const name = 'Équipe 東京/a?b#c%2F;+&';
    const pack = await echoPack(name, { labels: { 'k/ 1': '../😀' } });
    const { links, commands } = await api.get(pack.path);
    const href = (word: string) => links.find(({ rel }: { rel: string }) => rel.endsWith(word)).href;

    expect(await api.get(href('self'))).toMatchObject({ id: `${name}.k/ 1.../😀` });
    await api.expectStatus([202], 'POST', href('event'), { event: 'Go' });
    const { json: action } = await api.expectStatus([200], 'POST', commands[0].links[0].href);
    await pack.answer(action, 'Done');
    const [run] = await api.listRuns({ flow: name });
    await api.runWithStatus(run!.id, 'completed');
  });

  test('a deleted pack gets 404 until it registers again, and its actions wait', async () => {
    const pack = await echoPack('Deleted');
    await pack.send('Go', 'waiting');
    await api.expectStatus([204], 'DELETE', pack.path);
    await api.expectStatus([404], 'POST', `${pack.path}/events`, { event: 'Go' });
    await api.expectStatus([404], 'POST', `${pack.path}/actions/take`);
    await api.registerPack('Deleted');
    expect(await pack.take()).toMatchObject({ input: 'waiting' });
  });

  test('stopping the server answers a held take with 204', async () => {
    const take = await holdTake(await api.registerPack('Last'));
    expect(await server.stop()).toBe(0);
    expect(await take.answer()).toContain('204 No Content');
  });
});
