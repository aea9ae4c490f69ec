import type { Api, Link, Pack, Run } from '../support/api';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';

let api: Api, chat: Pack;
beforeAll(async () => {
  ({ api } = await startServer());
  chat = await api.registerPack('Chat');
});

const WAIT = [{ catch: { packName: 'Chat', name: 'Never' } }];
const startPath = (flow: string) => `/v1/flows/${encodeURIComponent(flow)}/runs`;
const linkOf = ({ links }: Record<string, unknown>, wanted: string) =>
  (links as Link[]).find(({ rel }) => rel === wanted)?.href;

async function start(flow: string, input?: unknown, headers = {}): Promise<string> {
  return (await api.expectStatus([201], 'POST', startPath(flow), { input }, headers)).json.id;
}

function waitingRun(id: string, count = 1) {
  return eventually(async () => {
    const run = await api.get(`/v1/runs/${id}`);
    expect(run.waitingFor).toHaveLength(count);
    return run;
  });
}

describe('a run', () => {
  test('shows what it waits for, and then how it ended', async () => {
    await api.uploadFlow(`name: approve
results: [approved]
trigger: { packName: Chat, name: Ask, context: { app: "{{ Event.Payload.app }}" } }
do:
  - trace: "asked about {{ Context.app }}"
  - do:
      - { id: reply, catch: { packName: Chat, name: Reply } }
    expire: 1h
  - { exit: approved, output: { by: "{{ Event.Payload.user }}" } }
`);
    const eventId = await chat.send('Ask', { app: 'shop' });
    const [{ id }] = await api.listRuns({ flow: 'approve' });
    const waiting = await waitingRun(id, 2);
    expect(waiting).toMatchObject({
      status: 'running',
      context: { app: 'shop' },
      trigger: { eventId, packName: 'Chat', name: 'Ask' },
    });
    const until = new Date(Date.parse(waiting.createdAt) + 3_600_000).toISOString();
    expect(waiting.waitingFor).toContainEqual(expect.objectContaining({ type: 'expiry', until }));
    expect(waiting.waitingFor).toContainEqual({
      type: 'event',
      description: 'catch Chat.Reply',
      until,
      step: 'reply',
      line: 7,
      node: expect.any(Number),
    });

    const replyId = await chat.send('Reply', { user: 'ada' });
    const ended = await api.runWithStatus(id, 'completed');
    expect(ended).toMatchObject({
      result: 'approved',
      output: { by: 'ada' },
      waitingFor: [],
      endedAt: expect.any(String),
    });
    expect(ended.history).toMatchObject([
      { type: 'started', time: expect.stringMatching(/Z$/) },
      { type: 'trace', message: 'asked about shop', line: 5 },
      { type: 'caught', eventId: replyId },
      { type: 'ended' },
    ]);
    expect(await api.get(linkOf(ended, 'audit')!)).toMatchObject({ correlationId: id, actions: {} });
  });

  test('that failed says why', async () => {
    await api.uploadFlow({ name: 'broken', do: [{ trace: "{{ datastore('absent') }}" }] });
    expect((await api.runWithStatus(await start('broken'), 'failed')).error).toContain('absent');
  });

  test('holds the end of a long history, and links to the rest', async () => {
    const items = Array.from({ length: 230 }, (_, n) => String(n));
    await api.uploadFlow({
      name: 'chatty',
      do: [{ for: 'item', in: '{{ Input }}', do: [{ trace: '{{ item }}' }] }],
    });
    const run = await api.runWithStatus(await start('chatty', items), 'completed');
    const history = run.history as { type: string; message: string }[];
    expect(history).toHaveLength(100);
    for (let href = linkOf(run, 'earlierHistory'); href;) {
      const page = await api.get(href);
      history.unshift(...page.history);
      href = linkOf(page, 'next');
    }
    expect(history.filter(({ type }) => type === 'trace').map(({ message }) => message)).toEqual(items);
  });

  test.each(['GET /v1/runs/absent', 'GET /v1/runs/%00/history', 'POST /v1/runs/absent/cancel'])(
    'that is unknown gets 404 from %s',
    async (request) => {
      const [method, path] = request.split(' ');
      expect(await api.request(method, path)).toMatchObject({ status: 404, json: { code: 'unknown-run' } });
    },
  );
});

describe('starting', () => {
  test('gives the run, whose input and output keep their key order and digits', async () => {
    await api.uploadFlow({
      name: 'écho / 1',
      results: ['done'],
      do: [{ exit: 'done', output: '{{ Input|native }}' }],
    });
    const json = '{"2":12345678901234567890123,"1":"\\u0000","__proto__":[]}';
    const started = await api.expectStatus([201], 'POST', startPath('écho / 1'), `{"input":${json}}`);
    await api.runWithStatus(started.json.id, 'completed');
    expect((await api.request('GET', started.headers.get('location')!)).text).toContain(
      `"input":${json},"output":${json}`,
    );
  });

  test('needs no body, and happens once under one idempotency key', async () => {
    await api.uploadFlow({ name: 'once', do: WAIT });
    const post = () =>
      api.expectStatus([201], 'POST', startPath('once'), undefined, { 'idempotency-key': 'k' });
    const [first, second] = await Promise.all([post(), post()]);
    expect(second.json).toEqual(first.json);
    expect(await api.listRuns({ flow: 'once' })).toMatchObject([first.json]);
  });

  test('is refused for an unknown flow, a step flow, a bad body and a held key', async () => {
    await api.uploadFlow({ name: 'steps', steps: [] });
    await api.uploadFlow({ name: 'single', concurrency: { key: '{{ Input }}', mode: 'skip' }, do: WAIT });
    expect(await api.getRun(await start('single', 'shop'))).toMatchObject({ concurrencyKey: 'shop' });

    for (const [flow, body, status, code] of [
      ['absent', {}, 404, 'unknown-flow'],
      ['steps', {}, 400, 'not-startable'],
      ['single', '{"input":', 400, 'invalid-request'],
      ['single', { input: 'shop' }, 409, 'skipped'],
    ] as const) {
      expect(await api.request('POST', startPath(flow), body)).toMatchObject({ status, json: { code } });
    }
    expect(await api.listRuns({ flow: 'single' })).toHaveLength(1);
  });
});

describe('cancelling', () => {
  test('ends the run and its child, and withdraws the untaken command', async () => {
    await api.uploadFlow({ name: 'child', do: [{ id: 'say', command: { packName: 'Chat', name: 'Say' } }] });
    await api.uploadFlow({ name: 'parent', do: [{ chain: { flow: 'child' } }] });
    const id = await start('parent');
    const { waitingFor, children } = await waitingRun(id);
    const childId = waitingFor[0].childId;
    expect(children).toMatchObject([{ id: childId, flow: 'child', parent: id }]);
    expect(await api.listRuns({ parent: id })).toMatchObject([{ id: childId }]);
    await waitingRun(childId);

    await api.expectStatus([202], 'POST', `/v1/runs/${id}/cancel`);
    expect(await chat.tryTake()).toBeUndefined();
    await Promise.all([id, childId].map((each) => api.runWithStatus(each, 'cancelled')));
    expect((await api.get(`/v1/audit/flows/${childId}`)).actions.say.state.value).toBe('WITHDRAWN');
  });

  test('leaves a run that has ended as it was', async () => {
    await api.uploadFlow({ name: 'brief', do: [{ trace: 'done' }] });
    const run = await api.runWithStatus(await start('brief'), 'completed');
    await api.expectStatus([202], 'POST', `/v1/runs/${run.id}/cancel`);
    expect(await api.getRun(run.id)).toEqual(run);
  });
});

describe('the list', () => {
  test('is paged newest first under its filters, and a new run does not shift the pages', async () => {
    const flow = 'in & line';
    await api.uploadFlow({ name: flow, concurrency: { key: 'one', mode: 'queue' }, do: WAIT });
    const ids: string[] = [];
    for (let n = 0; n < 5; n++) ids.unshift(await start(flow));

    const first = await api.get(`/v1/runs?flow=${encodeURIComponent(flow)}&status=queued&limit=2`);
    await start(flow);
    const second = await api.get(linkOf(first, 'next')!);
    expect([...first.runs, ...second.runs].map(({ id }: Run) => id)).toEqual(ids.slice(0, 4));
    expect([second.nextCursor, linkOf(second, 'next')]).toEqual([undefined, undefined]);
    expect(await api.listRuns({ flow, cursor: first.nextCursor })).toHaveLength(3);
  });

  test.each([
    ['status=done', /"status".*one of queued, running/],
    ['limit=0', /"limit".*from 1 to 1000/],
    ['limit=1001', /"limit".*from 1 to 1000/],
    ['cursor=-1', /"cursor".*nextCursor/],
  ])('refuses %s', async (query, detail) => {
    expect(await api.request('GET', `/v1/runs?${query}`)).toMatchObject({
      status: 400,
      json: { detail: expect.stringMatching(detail) },
    });
  });
});
