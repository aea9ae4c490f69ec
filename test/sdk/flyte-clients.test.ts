// What ExpediaGroup/flyte-client (Go) and flyte-client-python send and rely on, as read from their source.
import { readSettings } from '../../src/settings';
import type { Api, Link } from '../support/api';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';

let api: Api;

beforeAll(async () => {
  ({ api } = await startServer());
});

const CLIENTS = {
  Go: {
    type: 'application/json',
    accept: 'application/json',
    // A nil slice is null, and a take's body is a marshalled nil.
    pack: {
      events: null,
      commands: [{ name: 'Work', events: null }],
      links: [{ href: 'https://example.com/', rel: 'help' }],
    },
    take: { body: 'null', type: 'application/json' },
    event: (event: string, payload: unknown) => ({
      event,
      payload,
      createdAt: '2024-03-09T14:05:07.123456789Z',
    }),
    timeoutMs: 10_000,
  },
  Python: {
    type: 'text/plain; charset=utf-8',
    accept: '*/*',
    pack: {
      labels: {},
      links: [],
      commands: [{ name: 'Work', events: ['Done'], links: [] }],
      events: [{ name: 'Done', links: [] }],
    },
    take: { body: '', type: 'application/octet-stream' },
    event: (event: string, payload: unknown) => ({ event, payload }),
    timeoutMs: 5000,
  },
};

/** Both clients follow the first link that fits, and Python's refuses a link with any other field. */
function follow(links: Link[], word: string) {
  for (const link of links)
    expect(link).toEqual({ href: expect.stringMatching(/^https?:\/\//), rel: expect.any(String) });
  const fitting = links.filter(({ rel }) => rel.endsWith(word));
  expect(fitting).toHaveLength(1);
  return fitting[0]!.href;
}

describe.each(Object.entries(CLIENTS))('the %s client', (name, client) => {
  const post = (status: number[], url: string, body: unknown) =>
    api.expectStatus(status, 'POST', url, JSON.stringify(body), { 'content-type': client.type });
  const take = (status: number[], url: string) =>
    api.expectStatus(status, 'POST', url, client.take.body, { 'content-type': client.take.type });

  async function register() {
    const { json: root } = await api.expectStatus([200], 'GET', '/v1', undefined, { accept: client.accept });
    // Go decodes the whole answer as a map of lists of links.
    expect(Object.keys(root)).toEqual(['links']);
    await api.get(follow(root.links, 'info/health'));
    const { json: pack } = await post([201], follow(root.links, 'pack/listPacks'), { name, ...client.pack });
    expect(pack).toMatchObject({ name, commands: [{ name: 'Work' }] });
    follow(pack.commands[0].links, 'takeAction');
    return { events: follow(pack.links, 'event'), take: follow(pack.links, 'takeAction') };
  }

  test('registers, sends an event, takes the command and answers it', async () => {
    const step = {
      event: { packName: name, name: 'Go' },
      command: { packName: name, name: 'Work', input: '{{ Event.Payload }}' },
    };
    await api.uploadFlow({ name, steps: [step] });
    const links = await register();
    await post([202], links.events, client.event('Ignored', null));
    await post([202], links.events, client.event('Go', 'text'));

    const action = await eventually(async () => (await take([200, 204], links.take)).json ?? false);
    expect(action).toEqual({ command: 'Work', input: 'text', links: expect.any(Array) });
    await post([202], follow(action.links, 'actionResult'), client.event('Done', null));
    await eventually(async () =>
      expect(await api.listRuns({ flow: name })).toMatchObject([{ status: 'completed' }]),
    );
  });

  test('gets an empty 204 when there is nothing to take, and 404 once its pack is deleted', async () => {
    const links = await register();
    expect((await take([204], links.take)).text).toBe('');
    await api.request('DELETE', `/v1/packs/${name}`);
    await take([404], links.take);
  });

  test('is not held past its own time-out by default', () => {
    expect(readSettings().takeWaitMs).toBeLessThan(client.timeoutMs);
  });
});
