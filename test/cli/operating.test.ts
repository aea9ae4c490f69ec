import { join } from 'node:path';
import type { Api, Pack } from '../support/api';
import { runCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';
import { folderWith, tracing } from './files';

const SHIP = `name: ship
title: 'Order {{ Input.order }}'
do:
  - command: { packName: Shop, name: Pack }
  - command: { packName: Shop, name: Ship }
`;
const APPROVE = `name: approve
do:
  - catch: { packName: Shop, name: Approved, match: { order: '{{ Input }}' } }
finally:
  - catch: { packName: Shop, name: Never }
`;
const GREET = `name: greet
trigger: { packName: Shop, name: Entered }
do:
  - exit: done
    output: 'Hello, {{ Event.Payload.name }}'
`;

let api: Api;
let shop: Pack;
const followed = folderWith({ 'followed.yaml': tracing('followed') });
beforeAll(async () => {
  ({ api } = await startServer({ env: { CATCHFLOW_FLOWS: followed } }));
  shop = await api.registerPack('Shop');
  for (const flow of [SHIP, APPROVE, GREET]) await api.uploadFlow(flow);
});

const cli = (...args: string[]) => runCatchflow(args, { env: { CATCHFLOW_URL: api.url } });
async function printed(...args: string[]) {
  const result = await cli(...args);
  expect(result.code === 0 ? 'succeeded' : result.stderr).toBe('succeeded');
  return result.stdout;
}
const parsed = async (...args: string[]) => JSON.parse(await printed(...args, '--json'));
const start = async (flow: string, input?: unknown): Promise<string> =>
  (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id;
const untilWaiting = (id: string) =>
  eventually(async () => expect((await api.getRun(id)).waitingFor).toHaveLength(1));

test('a failed run is found by its order, retried by its short id, and its command answered by hand', async () => {
  const id = await start('ship', { order: 4711 });
  await shop.answer(await shop.take(), 'Packed');
  await shop.answer(await shop.take(), 'FATAL', 'No van');
  await api.runWithStatus(id, 'failed');
  expect(await printed('runs', '--search', '4711', '--from', '1h')).toMatch(
    new RegExp(`${id} .* Order 4711: .*No van`),
  );
  expect(await parsed('runs', '--search', '4711', '--to', '2001-01-01 10:00')).toEqual({ runs: [] });
  expect(await cli('runs', '--from', '2026-02-30')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('It must be like'),
  });

  const retry = (await printed('retry', id.slice(-8))).trim();
  expect(await shop.take()).toMatchObject({ command: 'Ship' });
  expect(await printed('show', id.slice(-8))).toMatch(
    new RegExp(`Title +Order 4711[^]*Retried as +${retry}`),
  );
  const [, action] = /^(\S+) +Shop\.Ship +\S+ ago/m.exec(await printed('actions'))!;
  await printed('answer', action, 'Shipped', '--payload', '{by: hand}');
  await api.runWithStatus(retry, 'completed');
  expect(await cli('retry', id)).toMatchObject({ code: 1, stdout: '' });
});

test('explain leads with the nearest miss, and shows its white space', async () => {
  const runs = await Promise.all(['99', '4712', '31'].map((order) => start('approve', order)));
  await Promise.all(runs.map(untilWaiting));
  await shop.send('Approved', { order: '4712 ' });
  expect(await printed('explain')).toMatch(
    new RegExp(`Did not wake\n  approve, run ${runs[1]}\n.*\n +wanted +"?4712"?\n +got +"?4712␣`),
  );
});

test('bulk needs a filter and a yes, and cancel --force ends a clean-up', async () => {
  expect((await cli('bulk', 'cancel', '--yes')).stderr).toContain('add --all');
  expect((await cli('bulk', 'cancel', '--flow', 'approve')).stderr).toMatch(
    /would cancel 3 runs .* Add --yes/,
  );
  expect(await parsed('bulk', 'cancel', '--flow', 'approve', '--dry-run')).toEqual({ count: 3 });
  expect(await printed('bulk', 'cancel', '--flow', 'approve', '--yes')).toBe('Cancelled 3 of 3 runs.\n');
  expect(await printed('bulk')).toMatch(/cancel +completed +3\/3/);

  const ids = (await api.listRuns({ flow: 'approve' })).map(({ id }) => id);
  await eventually(async () =>
    expect(await api.getRun(ids[0])).toMatchObject({ status: 'running', cleaningUp: true }),
  );
  await printed('cancel', '--force', ...ids);
  for (const id of ids) await api.runWithStatus(id, 'cancelled');
});

test('start takes an event to stand in or offers past ones, and rerun repeats it', async () => {
  const event = await shop.send('Entered', { name: 'Ada' });
  expect((await cli('start', 'greet')).stderr).toMatch(
    new RegExp(`  ${event} .*Shop.Entered +\\{"name":"Ada"\\}\n.*--event`),
  );
  expect(await parsed('start', 'greet', '--event', event, '--follow')).toMatchObject({
    output: 'Hello, Ada',
  });
  const { id } = await parsed('start', 'greet', '--payload', '{name: Bo}', '--follow');
  expect(await parsed('rerun', id, '--follow')).toMatchObject({ output: 'Hello, Bo', rerunOf: id });
});

test('a pause holds new runs, and the activity tells of it', async () => {
  await printed('pause', 'greet');
  const id = await start('greet');
  expect(await printed('flows')).toMatch(/^greet +paused/m);
  expect(await printed('resume', 'greet', '--held', 'drop')).toBe(
    'Resumed "greet", and dropped 1 held run.\n',
  );
  await api.runWithStatus(id, 'cancelled');
  expect(await printed('activity', '--flow', 'greet', '--limit', '2')).toMatch(/Resumed.*\n.*Paused.*\n$/);
});

test('apply --backtest shows what would differ, and an earlier version can be compared and restored', async () => {
  const draft = join(folderWith({ 'greet.yaml': GREET.replace('Hello', 'Hi') }), 'greet.yaml');
  expect(await printed('apply', draft, '--backtest', '1h')).toMatch(/[1-9] changed[^]*updated greet/);
  const { versions } = await parsed('flows', 'versions', 'greet');
  expect(await printed('flows', 'diff', 'greet', versions[1].version)).toMatch(
    /- +output: 'Hello.*\n.*\+ +output: 'Hi/,
  );
  await printed('flows', 'restore', 'greet', versions[1].version);
  expect(await printed('flows', 'get', 'greet')).toBe(GREET);
});

test('a flow of --flows is marked, and an upload over it is said not to last', async () => {
  expect(await printed('flows')).toContain(`from ${join(followed, 'followed.yaml')}`);
  const { stderr } = await cli('apply', folderWith({ 'a.yaml': tracing('followed', 'two') }));
  expect(stderr).toContain('A restart, or a change to that file, undoes this.');
});

test('a question is listed, shown and answered once', async () => {
  await api.uploadFlow(`name: asking
do:
  - ask: { title: Deploy?, choices: [approve, reject], fields: { reason: { type: string } } }
    as: answer
  - exit: done
    output: '{{ answer.Payload.choice }}: {{ answer.Payload.fields.reason }}'
`);
  const run = await start('asking');
  await untilWaiting(run);
  const [, id] = /^(\S+) .* approve, reject +Deploy\?/m.exec(await printed('questions'))!;
  expect(await printed('questions', 'get', id)).toMatch(/Fields +reason: string \(required\)/);
  await printed('questions', 'answer', id, 'approve', '--fields', 'reason: Tested');
  expect(await api.runWithStatus(run, 'completed')).toMatchObject({ output: 'approve: Tested' });
  expect(await cli('questions', 'answer', id, 'reject', '--fields', 'reason: Late')).toMatchObject({
    code: 1,
  });
});

test('a token is printed once, listed without its text, and revoked', async () => {
  const { stdout, stderr } = await cli('tokens', 'create', 'ci', '--role', 'pack', '--pack', 'Ci');
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/^\S{20,}\n$/),
    expect.stringContaining('Access control is off'),
  ]);
  const listed = await printed('tokens');
  expect(listed).toMatch(/^ci +pack Ci/m);
  expect(listed).not.toContain(stdout.trim());
  await printed('tokens', 'revoke', 'ci');
  expect(await parsed('tokens')).toEqual({ tokens: [] });
});
