import type { Api } from '../support/api';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';
import { ask } from './asking';

describeOnBothDatabases('repairing runs', (database) => {
  let server: TestServer;
  let api: Api;

  const post = async (status: number, path: string, body?: unknown, headers = {}) =>
    (await api.expectStatus([status], 'POST', path, body, headers)).json;
  const start = async (flow: string, body?: object): Promise<string> =>
    (await post(201, `/v1/flows/${flow}/runs`, body)).id;
  const twice = async (path: string, body?: unknown) =>
    (await Promise.all([1, 2].map(() => api.request('POST', path, body)))).sort(
      (a, b) => a.status - b.status,
    );
  const ended = (id: string) =>
    eventually(async () => {
      const bulk = await api.get(`/v1/bulk-actions/${id}`);
      return bulk.status !== 'running' && bulk;
    });
  const firstWait = (id: string) =>
    eventually(async () => ((await api.getRun(id)).waitingFor as Record<string, string>[])[0] ?? false);

  beforeAll(async () => {
    server = await startServer({ database });
    ({ api } = server);
  });
  afterAll(() => server.stop());

  test('a command is answered by hand, and one that was taken shows until then', async () => {
    const pack = await api.registerPack('Http');
    await api.uploadFlow({
      name: 'stuck',
      do: [{ command: { packName: 'Htpp', name: 'Get' } }, { command: { packName: 'Http', name: 'Get' } }],
    });
    const id = await start('stuck');
    const { actionId, problem } = await firstWait(id);
    expect(problem).toBe('No such pack is registered: "Htpp". Did you mean "Http"?');
    await post(202, `/v1/actions/${actionId}/answer`, { event: 'Got' });
    await post(409, `/v1/actions/${actionId}/answer`, { event: 'Got' });

    await pack.take();
    expect(await firstWait(id)).not.toHaveProperty('problem');
    const { actions } = await api.get('/v1/taken-actions');
    expect(actions).toMatchObject([{ runId: id, packName: 'Http', ageSeconds: expect.any(Number) }]);
    expect((await api.request('GET', '/metrics')).text).toContain('catchflow_taken_actions{pack="Http"} 1');
    await post(202, `/v1/actions/${actions[0].id}/answer`, { event: 'Got' });
    await api.runWithStatus(id, 'completed');
    expect((await api.get('/v1/taken-actions')).actions).toEqual([]);
  });

  test('two clicks make one retry, which the overview counts, and one rerun', async () => {
    const pack = await api.registerPack('Flaky');
    await api.uploadFlow({
      name: 'flaky',
      do: ['First', 'Second'].map((name) => ({ command: { packName: 'Flaky', name } })),
    });
    const id = await start('flaky');
    await post(409, `/v1/runs/${id}/retry`);
    await pack.answer(await pack.take(), 'Done');
    await pack.answer(await pack.take(), 'FATAL');
    await api.runWithStatus(id, 'failed');

    const [retry, late] = await twice(`/v1/runs/${id}/retry`);
    expect([retry!.status, late!.status]).toEqual([201, 409]);
    expect((await pack.take()).command).toBe('Second');
    expect(await api.getRun(id)).toMatchObject({
      retriedAs: retry!.json.id,
      notRetriable: expect.any(String),
    });
    expect(await api.getRun(retry!.json.id)).toMatchObject({ retryOf: id });
    expect((await api.get('/v1/overview?flow=flaky')).failures).toMatchObject([{ count: 1, retried: 1 }]);

    expect((await twice(`/v1/runs/${id.slice(-8)}/rerun`)).map(({ status }) => status)).toEqual([201, 409]);
    expect((await pack.take()).command).toBe('First');
    expect((await api.get('/v1/activity?flow=flaky')).activity).toMatchObject([
      { action: 'run.rerun', runId: id },
      { action: 'run.retry', runId: id },
      { action: 'flow.upload' },
    ]);
  });

  test('a bulk retry takes only the failed runs that fit', async () => {
    await api.uploadFlow({ name: 'picky', do: [{ if: '{{ Input.bad }}', then: [{ fail: 'bad' }] }] });
    for (const input of [
      { bad: true, team: 'a' },
      { bad: true, team: 'b' },
      { bad: false, team: 'a' },
    ]) {
      await api.runWithStatus(await start('picky', { input }), input.bad ? 'failed' : 'completed');
    }
    const request = { action: 'retry', filter: { flow: 'picky', q: 'a' } };
    expect(await post(200, '/v1/runs/bulk', { ...request, dryRun: true })).toEqual({ count: 1 });
    expect(await api.listRuns({ flow: 'picky' })).toHaveLength(3);
    const keyed = () => post(202, '/v1/runs/bulk', request, { 'idempotency-key': 'once' });
    const { id } = await keyed();
    expect(await ended(id)).toMatchObject({ count: 1, done: 1, skipped: 0, status: 'completed' });
    expect((await keyed()).id).toBe(id);
    expect(await api.listRuns({ flow: 'picky' })).toHaveLength(4);
  });

  test('a bulk rerun acts once on each run, under two clicks and through a kill', async () => {
    const RUNS = 64;
    await api.uploadFlow({ name: 'many', do: [{ trace: 'ran' }] });
    // Paused, so that the runs cost Temporal nothing.
    await post(204, '/v1/flows/many/pause');
    const ids = await Promise.all(Array.from({ length: RUNS }, () => start('many')));
    const cancel = await post(202, '/v1/runs/bulk', { action: 'cancel', filter: { flow: 'many' } });
    expect(await ended(cancel.id)).toMatchObject({ done: RUNS });

    expect(await post(200, '/v1/flows/many/resume', { held: 'drop' })).toEqual({ held: 0 });

    // With no worker to take in its starts, a bulk action goes slowly enough to be caught half way.
    process.kill(server.temporalPid, 'SIGSTOP');
    const [first, second] = await twice('/v1/runs/bulk', { action: 'rerun', filter: { flow: 'many' } });
    const { id } = first!.json;
    expect(second!.json).toMatchObject({ id, count: RUNS });
    const progress = await eventually(async () => {
      const bulk = await api.get(`/v1/bulk-actions/${id}`);
      return bulk.done > 0 && bulk;
    });
    await server.kill();
    expect(progress.status).toBe('running');
    await server.start();
    expect(await ended(id)).toMatchObject({ done: RUNS, skipped: 0 });
    const reruns = (await api.listRuns({ flow: 'many', limit: '1000' })).flatMap(
      ({ rerunOf }) => rerunOf ?? [],
    );
    expect(reruns.sort()).toEqual(ids.sort());
  });

  test('a bulk action that is stopped acts on no further run', async () => {
    await eventually(async () => (await api.listRuns({ flow: 'many', status: 'running' })).length === 0);
    process.kill(server.temporalPid, 'SIGSTOP');
    const { id } = await post(202, '/v1/runs/bulk', {
      action: 'rerun',
      filter: { flow: 'many', status: 'completed' },
    });
    const stopped = await post(200, `/v1/bulk-actions/${id}/stop`);
    process.kill(server.temporalPid, 'SIGCONT');
    expect(stopped.status).toBe('stopped');
    await eventually(async () => (await api.listRuns({ flow: 'many', status: 'running' })).length === 0);
    expect((await api.get('/v1/bulk-actions?limit=1')).bulkActions).toEqual([stopped]);
  });

  test.each([
    [{ action: 'cancel' }, '"filter" is missing'],
    [{ action: 'delete', filter: {} }, 'must be one of cancel, retry, rerun'],
    [{ action: 'cancel', filter: { flwo: 'a' } }, 'There is no field "filter.flwo"'],
    [{ action: 'cancel', filter: { flow: '' } }, '"filter.flow" is missing or empty'],
    [{ action: 'cancel', filter: { flow: null } }, '"filter.flow" is missing or empty'],
    [{ action: 'cancel', filter: { from: 'today' } }, '"filter.from" is not valid'],
    [{ action: 'cancel', filter: {}, dry_run: true }, 'There is no field "dry_run"'],
    [{ action: 'cancel', filter: {}, dryRun: 'true' }, 'must be true or false'],
  ])('the bulk action %j is refused, and not widened', async (body, advice) => {
    expect((await post(400, '/v1/runs/bulk', body)).detail).toContain(advice);
  });

  test.each([
    ['run', 'completed'],
    ['drop', 'cancelled'],
  ])('a pause outlasts an upload, and with held: %s its runs end as %s', async (held, status) => {
    const flow = { name: 'held', do: [{ trace: 'ran' }] };
    await api.uploadFlow(flow);
    await post(204, '/v1/flows/held/pause');
    await api.uploadFlow(flow);
    const id = await start('held');
    expect((await api.getRun(id)).status).toBe('queued');
    expect((await api.get('/v1/overview')).pausedFlows).toMatchObject([{ name: 'held' }]);
    await post(400, '/v1/flows/held/resume', { hold: 'drop' });
    expect(await post(200, '/v1/flows/held/resume', { held })).toEqual({ held: 1 });
    await api.runWithStatus(id, status);
  });

  test('a template is tried in either edition', async () => {
    const id = await (await api.registerPack('Meter')).send('Read', { on: true });
    const render = (status: number, edition?: number) =>
      post(status, `/v1/events/${id}/render`, { template: '{{ Event.Payload.on }}!', edition });
    expect([await render(200), await render(200, 2)]).toMatchObject([{ text: 'True!' }, { text: 'true!' }]);
    await render(400, 3);
  });

  test('an earlier version is restored, also after its flow was deleted', async () => {
    const source = (text: string) => `# ${text}\nname: changing\ndo: [{ trace: ${text} }]\n`;
    for (const text of ['one', 'two']) await api.uploadFlow(source(text));
    await api.expectStatus([204], 'DELETE', '/v1/flows/changing');
    const { version } = (await api.get('/v1/flows/changing/versions')).versions[1];
    expect((await api.get(`/v1/flows/changing/versions/${version}`)).source).toBe(source('one'));
    await post(404, `/v1/flows/many/versions/${version}/restore`);
    await post(201, `/v1/flows/changing/versions/${version}/restore`);
    expect((await api.get('/v1/flows/changing/source')).source).toBe(source('one'));
    const page = await api.get('/v1/flows/changing/versions?limit=2');
    expect(page.versions).toMatchObject([{ live: true, restoredFrom: version }, { live: false }]);
    expect((await api.get(`/v1/flows/changing/versions?cursor=${page.nextCursor}`)).versions).toMatchObject([
      { version },
    ]);
  });

  test('a start takes an event to stand in, and names every fault of its input', async () => {
    await api.uploadFlow({
      name: 'greet',
      edition: 2,
      inputs: { times: { type: 'integer' }, loud: { type: 'boolean', default: false } },
      trigger: [
        { packName: 'Chat', name: 'Said', input: { times: 1 } },
        { schedule: '0 9 1 1 *', input: { times: 1 } },
      ],
      do: [{ exit: 'done', output: '{{ Event.Payload.text }}' }],
    });
    const source = await api.get('/v1/flows/greet/source');
    expect(source).toMatchObject({
      edition: 2,
      needsEvent: true,
      inputs: { required: ['times'] },
      triggers: [{ name: 'Said' }],
    });
    expect(source.nextTimes).toEqual(Array(5).fill(expect.stringContaining('-01-01T09:00:00')));
    const event = { payload: { text: 'hi' } };
    expect(
      (await post(400, '/v1/flows/greet/runs', { event, input: { times: 'x', lud: 1 } })).detail,
    ).toMatch(/"times".*"lud"/);
    await post(400, '/v1/flows/greet/runs', { event: event.payload });
    const run = await api.runWithStatus(await start('greet', { event }), 'completed');
    const { eventId } = run.trigger as { eventId: string };
    expect(
      (await api.runWithStatus(await start('greet', { event: { id: eventId } }), 'completed')).output,
    ).toBe('hi');
  });

  test('a cancelled run shows its clean-up, until a forced cancel', async () => {
    await api.uploadFlow({ name: 'tidy', do: [{ timeout: '1h' }], finally: [{ timeout: '1h' }] });
    const id = await start('tidy');
    await firstWait(id);
    await post(202, `/v1/runs/${id}/cancel`);
    expect(await api.getRun(id)).toMatchObject({ status: 'running', cleaningUp: true });
    await post(202, `/v1/runs/${id}/cancel?force=true`);
    expect(await api.runWithStatus(id, 'cancelled')).not.toHaveProperty('cleaningUp');
  });

  test('opening a link answers nothing, and the first answer counts', async () => {
    const { runId, link, question } = await ask(api);
    expect(link.startsWith(`${api.url}/ask/`)).toBe(true);
    await api.expectStatus([200], 'GET', `${link}?choice=approve`);
    expect((await api.get('/v1/overview')).questions).toEqual([question]);
    const path = `/v1/questions/${question.id}/answer`;
    expect((await post(400, path, { choice: 'maybe' })).detail).toContain('approve');
    expect((await twice(path, { choice: 'approve' })).map(({ status }) => status)).toEqual([202, 409]);
    expect((await api.runWithStatus(runId, 'completed')).output).toMatchObject({
      choice: 'approve',
      fields: { hosts: 2 },
    });
    await api.expectStatus([404], 'POST', link, 'choice=reject');
    expect((await api.get('/v1/questions')).questions).toEqual([]);
  });
});
