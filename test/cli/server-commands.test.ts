import { join } from 'node:path';
import type { Api } from '../support/api';
import { runCatchflow, spawnCatchflow } from '../support/command';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { folderWith, utf16 } from './files';

const EXACT = '{"b":12345678901234567890123,"2":1.50,"1":"\\u001b[2J\\u009b"}';
const NO_CONTROLS = /^[\P{Cc}\n]*$/u;
const GATE = `name: gate
trigger: { packName: Door, name: Knock, where: '{{ Event.Payload.times > 2 }}' }
do:
  - catch: { packName: Door, name: Open, match: { who: '{{ Event.Payload.who }}' } }
  - exit: opened
`;

let server: TestServer;
let api: Api;
beforeAll(async () => {
  server = await startServer();
  api = server.api;
  await api.registerPack('Door', { labels: { floor: '1' }, commands: ['Lock'] });
  await api.uploadFlow(GATE);
  await api.uploadFlow('name: echo\ndo:\n  - exit: done\n    output: "{{ Input|native }}"\n');
});

const cli = (...args: string[]) => runCatchflow(args, { env: { CATCHFLOW_URL: api.url } });
async function printed(...args: string[]) {
  const result = await cli(...args);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(NO_CONTROLS) });
  return result.stdout;
}
const parsed = async (...args: string[]) => JSON.parse(await printed(...args, '--json'));
const compact = (json: string) => json.replace(/\s/g, '');
const start = async (flow: string) =>
  (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`)).json.id;
const untilWaiting = (id: string) =>
  eventually(async () => expect((await api.getRun(id)).waitingFor).toHaveLength(1));

test('flows are listed, printed as uploaded, and deleted only if every name is right', async () => {
  await api.uploadFlow({ name: 'a/b c', description: 'Two\nlines\u001b', do: ['exit'] });
  expect(await printed('flows')).toMatch(/^NAME {3}DESCRIPTION\na\/b c {2}Two lines\\u001b\necho\n/);
  expect(await printed('flows', '--url', api.url, 'get', 'gate')).toBe(GATE);
  expect(await cli('flows', 'delete', 'a/b c', 'absent')).toMatchObject({ code: 1, stdout: '' });
  expect(await parsed('flows', 'delete', 'a/b c')).toEqual({ deleted: ['a/b c'] });
  expect((await api.get('/v1/flows')).flows).toHaveLength(2);
});

test('packs are listed, shown and deleted', async () => {
  await api.registerPack('Gone');
  expect(await printed('packs', 'delete', 'Gone')).toBe('Deleted the pack "Gone".\n');
  const list = await printed('packs');
  expect(list).toMatch(/^Door\.floor\.1 +live +\S+ \S+ +floor=1$/m);
  expect(list).not.toContain('Gone');
  expect(await printed('packs', 'get', 'Door.floor.1')).toMatch(/^Commands +Lock$/m);
});

test('the datastore keeps digits, bytes and descriptions, and refuses broken JSON', async () => {
  const bytes = Buffer.from([0, 65, 0, 66]);
  const folder = folderWith({ 'é t.json': utf16(EXACT), 'bad.json': '{"a": 1,}', blob: bytes });
  await printed('datastore', 'put', 'a/b', 'plain', '--description', 'Für & wider');
  expect(await printed('datastore', 'put', 'a/b', `@${join(folder, 'é t.json')}`)).toBe(
    'Replaced "a/b", as application/json.\n',
  );
  expect((await cli('datastore', 'put', 'a/b', `@${join(folder, 'bad.json')}`)).stderr).toContain(
    'bad.json:1:9',
  );
  expect(await printed('datastore', 'get', 'a/b')).toBe(EXACT);
  expect(await printed('datastore')).toMatch(/^a\/b +application\/json +Für & wider$/m);

  await printed('datastore', 'put', 'blob', `@${join(folder, 'blob')}`);
  expect(await parsed('datastore', 'get', 'blob')).toEqual({
    key: 'blob',
    contentType: 'application/octet-stream',
    text: bytes.toString(),
  });
  await printed('datastore', 'delete', 'blob');
  await api.expectStatus([404], 'GET', '/v1/datastore/blob');
});

test('an event keeps its keys and digits, from a file in any encoding to the list', async () => {
  const file = join(folderWith({ 'un évènement.json': utf16(`${EXACT}\r\n`) }), 'un évènement.json');
  const send = ['send', 'Door', 'Noise', '--payload', `@${file}`, '--idempotency-key', 'clé'];
  const { id } = await parsed(...send);
  expect(await printed(...send)).toBe(
    `Sent event ${id}.\nIt started and woke nothing. To see why: catchflow explain ${id}\n`,
  );
  expect(await printed('events', '--pack', 'Door', '--name', 'Noise')).toContain(
    `Door.floor.1  Noise  event  ${EXACT}\n`,
  );
  expect(compact(await printed('events', '--json'))).toContain(EXACT);
  expect(compact(await printed('events', id))).toContain(EXACT);
});

test('send registers a pack only when told to', async () => {
  expect((await cli('send', 'door', 'Knock')).stderr).toContain('Did you mean "Door"?');
  await api.expectStatus([404], 'GET', '/v1/packs/door');
  await printed('send', 'Bell', 'Ring', '--register');
  expect((await api.get('/v1/events?packName=Bell')).events).toMatchObject([{ event: 'Ring' }]);
});

test('explain gives the values that kept a flow from starting and a run from waking', async () => {
  await printed('send', 'Door', 'Knock', '--payload', '{times: 1}');
  expect(await printed('explain')).toContain(
    'Did not start\n  gate\n    {{ Event.Payload.times > 2 }} is false, with Event.Payload.times = 1.\n',
  );

  const run = /^started +gate +(\S+)$/m.exec(
    await printed('send', 'Door', 'Knock', '--payload', '{times: 3, who: Ada}'),
  )![1]!;
  await untilWaiting(run);
  const { id } = await parsed('send', 'Door', 'Open', '--payload', '{who: Bob}');
  expect(await printed('explain', id, '--flow', 'gate')).toContain(
    `Did not wake\n  gate, run ${run}\n    The catch on line 4: The payload's who is "Bob", and must be "Ada".\n`,
  );
  expect((await cli('explain', id, '--flow', 'absent')).stderr).toContain('There was no flow "absent"');

  await printed('send', 'Door', 'Open', '--payload', '{who: Ada}');
  expect(await parsed('explain')).toMatchObject({ woke: [{ flow: 'gate', runId: run }], notWoken: [] });
});

test('start --follow gives the ended run, with its keys and digits', async () => {
  const json = await printed('start', 'echo', '--input', EXACT, '--follow', '--json');
  expect(compact(json)).toContain(`"output":${EXACT}`);
  const { id, history } = JSON.parse(json);
  expect(history).toMatchObject([{ type: 'started' }, { type: 'ended' }]);
  expect(await printed('runs', '--flow', 'echo', '--status', 'completed')).toMatch(
    new RegExp(`^${id} +echo +completed .* done$`, 'm'),
  );
});

test('a list goes on past one page', async () => {
  await api.uploadFlow(
    'name: long\ndo:\n  - for: n\n    in: "{{ Input|native }}"\n    do: [trace: "{{ n }}"]\n',
  );
  const numbers = Array.from({ length: 1050 }, (_, index) => index);
  const { id } = (await api.expectStatus([201], 'POST', '/v1/flows/long/runs', { input: numbers })).json;
  await api.runWithStatus(id, 'completed');
  const shown = await printed('show', id, '--limit', '1021');
  expect(shown).toContain('Earlier entries are left out');
  expect(Array.from(shown.matchAll(/ trace +(\d+)/g), ([, n]) => Number(n))).toEqual(numbers.slice(30));
});

test('show --follow prints each entry once, through a restart, and fails for a cancelled run', async () => {
  const wait = '  - catch: { packName: Door, name: Go }\n';
  await api.uploadFlow(`name: slow\ndo:\n${wait}  - do: [trace: same, trace: same, trace: same]\n${wait}`);
  const id = await start('slow');
  const { seen, exited } = await spawnCatchflow(['show', id, '--follow', '--url', api.url]);
  await eventually(() => expect(seen.stdout).toContain('Waiting for catch Door.Go'));
  await server.stop();
  await eventually(() => expect(seen.stderr).toContain('Still following'));
  await server.start();

  await printed('send', 'Door', 'Go');
  await eventually(() => expect(seen.stdout).toContain('same'));
  expect(await printed('cancel', id)).toBe(`Cancelling ${id}.\n`);
  expect(await exited).toBe(1);
  const types = Array.from(seen.stdout.matchAll(/^\d{4}\S+ \S+ {2}(\w+)/gm), ([, type]) => type);
  expect(types).toEqual(['started', 'caught', 'trace', 'trace', 'trace', 'ended']);
  expect(seen.stdout).toMatch(/^Status +cancelled$/m);
  expect(await parsed('cancel', id)).toEqual({ cancelling: [], alreadyEnded: [id] });
});
