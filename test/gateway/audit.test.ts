import { parse } from 'yaml';
import type { Api, Link, Pack } from '../support/api';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer } from '../support/server';

const TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/);
const ZERO_TIME = '0001-01-01T00:00:00Z';
const NO_EVENT = { event: '', pack: { id: '', name: '' }, createdAt: ZERO_TIME, receivedAt: ZERO_TIME };

const BUILD = `
name: build
steps:
  - id: start
    event: { packName: Chat, name: Message }
    context: { app: "{{ Event.Payload.app }}" }
    command: { packName: Builder, name: Build, packLabels: { env: prod, host: "ci:8080" }, input: "{{ Context.app }}" }
  - dependsOn: [start]
    event: { packName: Builder, name: Built }
    command: { packName: Chat, name: Say }
`;

describeOnBothDatabases('the audit', (database) => {
  let api: Api, chat: Pack;
  const find = async (query: string) => (await api.get(`/v1/audit/flows?${query}`)).flows;

  beforeAll(async () => {
    ({ api } = await startServer({ database }));
    chat = await api.registerPack('Chat');
    const labels = { env: 'prod', host: 'ci:8080' };
    const builder = await api.registerPack('Builder', { labels });
    await api.uploadFlow(BUILD);
    for (const [index, app] of ['shop', 'blog', 'wiki'].entries()) {
      const event = { event: 'Message', payload: { app }, createdAt: '2024-03-01T10:30:00.123456+01:00' };
      await api.expectStatus([202], 'POST', `${chat.path}/events`, event);
      await eventually(async () => expect(await find('')).toHaveLength(index + 1));
    }
    await builder.answer(await builder.take(), 'Built', { tag: 'v7' });
    await eventually(async () => expect(await find('actionName=Say')).toHaveLength(1));
    await api.expectStatus([204], 'DELETE', '/v1/flows/build');
  });

  test('a run shows the steps of its deleted flow, and an action for each that fired', async () => {
    const [listed] = await find('actionName=Say');
    const { correlationId, uuid } = listed;
    const ofRun = {
      id: expect.any(String),
      correlationId,
      flowName: 'build',
      flowUUID: uuid,
      context: { app: 'shop' },
    };
    const labels = { env: 'prod', host: 'ci:8080' };
    const pack = { id: 'Builder.env.prod.host.ci:8080', name: 'Builder', labels };
    const built = { event: 'Built', pack, payload: { tag: 'v7' }, createdAt: TIME, receivedAt: TIME };
    const state = (value: string) => ({ value, time: TIME });

    expect(await api.get(listed.links[0].href)).toEqual(listed);
    expect(await api.getRun(correlationId)).toMatchObject({ flow: 'build' });
    expect(listed.steps).toMatchObject([
      { id: 'start', command: { input: '{{ Context.app }}' } },
      { id: 'step-2' },
    ]);
    expect(listed.actions).toEqual({
      start: {
        ...ofRun,
        stepId: 'start',
        name: 'Build',
        packName: 'Builder',
        packLabels: labels,
        input: 'shop',
        state: state('SUCCESS'),
        states: ['NEW', 'PENDING', 'SUCCESS'].map(state),
        trigger: {
          event: 'Message',
          pack: { id: 'Chat', name: 'Chat' },
          payload: { app: 'shop' },
          createdAt: '2024-03-01T09:30:00.123Z',
          receivedAt: TIME,
        },
        result: built,
      },
      'step-2': {
        ...ofRun,
        stepId: 'step-2',
        name: 'Say',
        packName: 'Chat',
        state: state('NEW'),
        states: [state('NEW')],
        trigger: built,
        result: NO_EVENT,
      },
    });
  });

  test.each([
    ['', 'shop wiki blog'],
    ['start=1&limit=1', 'wiki'],
    ['start=3', ''],
    ['limit=0', ''],
    ['start=-1&limit=many', 'shop wiki blog'],
    ['start=9007199254740991&limit=9007199254740991', ''],
    ['stepId=step-2', 'shop'],
    ['actionPackName=Builder&actionName=Build', 'shop wiki blog'],
    ['stepId=start&actionName=Say', ''],
    ['actionPackLabels=host:ci:8080, env : prod,ignored', 'shop wiki blog'],
    ['actionPackLabels=env:prod,host:ci', ''],
    ['actionPackLabels=env:prod&actionName=Say', ''],
    ['stepId=%00%27%25', ''],
  ])('the search "%s" finds [%s]', async (query, apps) => {
    const runs: { actions: { start: { input: string } } }[] = await find(`flowName=build&${query}`);
    expect(runs.map(({ actions }) => actions.start.input).join(' ')).toBe(apps);
  });

  test('a search can be answered in YAML', async () => {
    const { text } = await api.request('GET', '/v1/audit/flows', undefined, { accept: 'application/x-yaml' });
    expect(parse(text)).toEqual(await api.get('/v1/audit/flows'));
  });

  test("a script flow's loop shows its last action, with the users' JSON as it was", async () => {
    await api.uploadFlow(`
      name: loop
      trigger: { packName: Chat, name: Loop }
      do:
        - for: item
          in: "{{ Event.Payload.items }}"
          do: [{ id: __proto__, command: { packName: Absent, name: Note, input: "{{ item|native }}" }, wait: false }]
    `);
    const last = '{"2":12345678901234567890123,"1":"\\u0000"}';
    await api.expectStatus(
      [202],
      'POST',
      `${chat.path}/events`,
      `{"event":"Loop","payload":{"items":[1,${last}]}}`,
    );
    const [{ id }] = await api.listRuns({ flow: 'loop' });
    await api.runWithStatus(id, 'completed');

    const { text, json } = await api.request('GET', `/v1/audit/flows/${id}`);
    expect([json.steps, Object.keys(json.actions)]).toEqual([[], ['__proto__']]);
    expect(text).toContain(`"input":${last}`);
    expect(text).toContain(`"payload":{"items":[1,${last}]}`);
  });

  // The same code on both databases, and slow.
  if (database === 'sqlite')
    test('an answer too large to give whole links to the rest', async () => {
      const step = {
        event: { packName: 'Chat', name: 'Large' },
        command: { packName: 'Absent', name: 'Note' },
      };
      await api.uploadFlow({ name: 'large', steps: Array(20).fill(step) });
      for (let n = 0; n < 3; n++) await chat.send('Large', 'x'.repeat(900_000));
      await eventually(async () =>
        expect(await find('flowName=large&stepId=step-20&start=2')).toHaveLength(1),
      );

      const first = await api.get('/v1/audit/flows?flowName=large');
      const rest = await api.get(first.links.find(({ rel }: Link) => rel === 'next').href);
      expect([first.flows.length, rest.flows.length, rest.links.length]).toEqual([2, 1, 3]);
      expect(new Set([...first.flows, ...rest.flows].map(({ correlationId }) => correlationId)).size).toBe(3);
    });

  test.each(['absent', '%00'])('the run %s is unknown', async (id) => {
    expect(await api.request('GET', `/v1/audit/flows/${id}`)).toMatchObject({
      status: 404,
      json: { code: 'unknown-run' },
    });
  });
});
