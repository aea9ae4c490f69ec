// What the saved data holds from 0.2.0 on: a run that waits in each construct of that version, and how each ends.
import { type Api, Pack } from '../support/api';
import { eventually } from '../support/eventually';

/** Far enough off that no saved deadline passes. */
const NEVER = '18250d';
const go = (name: string) => `{ catch: { packName: Ops, name: ${name} } }`;
const TYPED = '{"z":12345678901234567890,"a":1.50,"on":false}';

const FLOWS = {
  saga: `
title: Saga of the old version
inputs: { order: { type: object } }
do:
  - context: { order: '{{ Input.order }}', due: "{{ '2030-01-04T12:00:00Z'|datetime|zone('Asia/Tokyo') }}" }
  - store: { key: sagas, add: 1 }
  - command: { packName: Ops, name: Reserve }
    undo: [{ command: { packName: Ops, name: Release, input: '{{ Event.Name }} {{ Context.order.z }}' } }]
  - ${go('Break')}
  - fail: '{{ Context.order.z + 1 }} {{ Context.order|list|join }} at {{ Context.due.hour }}'
onFatal: [{ context: { steps: [onFatal] } }]
finally: [{ context: { steps: "{{ Context.steps + ['finally'] }}" } }]`,
  tidying: `
do: [{ fail: broken }]
finally: [${go('Tidied')}, { emit: { name: Gone } }]`,
  fanning: `
do:
  - for: host
    in: "{{ ['a', 'b', 'c', 'd'] }}"
    atOnce: 2
    do: [{ catch: { packName: Ops, name: Up, match: { host: '{{ host }}' } } }]
    collect: '{{ Event.Payload.n }}'
    as: numbers
  - { exit: done, output: '{{ numbers }}' }`,
  branching: `
do:
  - parallel:
      quick: [{ trace: done }]
      slow:
        - or: [{ timeout: { until: '2076-01-01T00:00:00Z' } }, ${go('Join')}]`,
  asking: `
do:
  - ask: { title: Go?, choices: [go], fields: { hosts: { type: integer, default: 2 } } }
    as: answer
  - { exit: done, output: '{{ answer.Payload.fields.hosts }}' }`,
  backing: `
do:
  - or:
      - command: { packName: Ops, name: Flake, retry: { attempts: 2, delay: ${NEVER}, backoff: 2 } }
      - ${go('GiveUp')}`,
  failed: `
do:
  - context: { kept: 7 }
  - command: { packName: Ops, name: Charge, input: '{{ Context.kept }}' }`,
  digest: `
trigger: { packName: Ops, name: Alert }
batch: { size: 3, within: ${NEVER} }
do: [{ exit: done, output: "{{ Events|map(attribute='Payload')|list }}" }]`,
  throttled: `
throttle: { limit: 1, per: ${NEVER} }
do: [exit]`,
  limited: `
concurrency: { limit: 2, mode: queue }
do: [${go('Free')}]`,
  paused: `
do: [exit]`,
  leap: `
trigger: { schedule: '0 2 29 2 *', missed: none }
do: [exit]`,
};

const start = async (api: Api, flow: string, body = '{}'): Promise<string> =>
  (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, body)).json.id;
const idsOf = async (api: Api, flow: string) => (await api.listRuns({ flow })).map(({ id }) => id).reverse();

function waitsFor(api: Api, id: string, ...types: string[]) {
  return eventually(async () => {
    const { waitingFor } = await api.get(`/v1/runs/${id}`);
    expect(waitingFor.map(({ type }: { type: string }) => type).sort()).toEqual(types);
  });
}

export async function leaveRuns(api: Api) {
  const ops = await api.registerPack('Ops');
  for (const [name, flow] of Object.entries(FLOWS)) await api.uploadFlow(`name: ${name}\nedition: 2${flow}`);
  await api.expectStatus([201], 'POST', '/v1/tokens', { name: 'reader', role: 'viewer' });

  const saga = await start(api, 'saga', `{"input":{"order":${TYPED}}}`);
  await ops.answer(await ops.take(), 'Reserved');
  await waitsFor(api, saga, 'event');
  await waitsFor(api, await start(api, 'tidying'), 'event');
  await waitsFor(api, await start(api, 'branching'), 'event', 'timer');
  await waitsFor(api, await start(api, 'asking'), 'question');

  const fanning = await start(api, 'fanning');
  await ops.send('Up', { host: 'b', n: 2 });
  await eventually(async () => expect(JSON.stringify((await api.getRun(fanning)).catches)).toContain('"c"'));

  const backing = await start(api, 'backing');
  await ops.answer(await ops.take(), 'FATAL');
  await waitsFor(api, backing, 'event', 'timer');
  const failed = await start(api, 'failed');
  await ops.answer(await ops.take(), 'FATAL');
  await api.runWithStatus(failed, 'failed');

  for (const alert of ['disk', 'memory']) await ops.send('Alert', alert);
  await api.runWithStatus(await start(api, 'throttled'), 'completed');
  await api.runWithStatus(await start(api, 'throttled'), 'queued');
  for (let held = 0; held < 2; held++) await waitsFor(api, await start(api, 'limited'), 'event');
  await api.runWithStatus(await start(api, 'limited'), 'queued');
  await api.expectStatus([204], 'POST', '/v1/flows/paused/pause');
  await api.runWithStatus(await start(api, 'paused'), 'queued');
}

export async function finishRuns(api: Api) {
  const ops = new Pack(api, 'Ops');
  const ends = async (flow: string, status: string, index = 0) =>
    api.runWithStatus(await eventually(async () => (await idsOf(api, flow))[index]), status);

  expect(await api.listRuns({ q: 'saga old' })).toMatchObject([{ flow: 'saga' }]);
  expect((await api.get('/v1/tokens')).tokens).toMatchObject([{ name: 'reader', role: 'viewer' }]);
  expect((await api.request('GET', '/v1/datastore/sagas')).text).toBe('1');
  expect((await api.get('/v1/flows/leap/source')).nextTimes[0]).toContain('-02-29T02:00');

  for (const event of ['Break', 'Tidied', 'Join', 'GiveUp']) await ops.send(event);
  const release = await ops.take();
  expect(release).toMatchObject({ command: 'Release', input: 'Reserved 12345678901234567890' });
  await ops.answer(release, 'Released');
  expect(await ends('saga', 'failed')).toMatchObject({
    error: expect.stringContaining('12345678901234567891 zaon at 21'),
    context: { steps: ['onFatal', 'finally'] },
  });
  expect((await ends('tidying', 'failed')).error).toContain('broken');
  await ends('branching', 'completed');
  await ends('backing', 'completed');

  for (const [host, n] of Object.entries({ c: 3, a: 1, d: 4 })) await ops.send('Up', { host, n });
  expect((await ends('fanning', 'completed')).output).toEqual([1, 2, 3, 4]);

  const [question] = (await api.get('/v1/questions')).questions;
  await api.expectStatus([202], 'POST', `/v1/questions/${question.id}/answer`, { choice: 'go' });
  expect((await ends('asking', 'completed')).output).toBe(2);

  await api.expectStatus([201], 'POST', `/v1/runs/${(await idsOf(api, 'failed'))[0]}/retry`);
  const charge = await ops.take();
  expect(charge).toMatchObject({ command: 'Charge', input: 7 });
  await ops.answer(charge, 'Charged');
  await ends('failed', 'completed', 1);

  await ops.send('Alert', 'load');
  expect((await ends('digest', 'completed')).output).toEqual(['disk', 'memory', 'load']);

  await ends('throttled', 'queued', 1);
  await api.uploadFlow('{ name: throttled, edition: 2, do: [exit] }');
  await ends('throttled', 'completed', 1);

  await ops.send('Free');
  await waitsFor(api, (await idsOf(api, 'limited'))[2], 'event');
  await ops.send('Free');
  for (const index of [0, 1, 2]) await ends('limited', 'completed', index);

  await ends('paused', 'queued');
  await api.expectStatus([200], 'POST', '/v1/flows/paused/resume', {});
  await ends('paused', 'completed');
  expect(await ops.tryTake()).toBeUndefined();
}
