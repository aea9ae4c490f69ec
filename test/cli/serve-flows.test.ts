import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { chaining, folderWith, tracing, utf16 } from './files';

const BROKEN = 'name: a\ndo:\n  - jump: nowhere\n';

let server: TestServer;
let folder: string;
beforeAll(async () => {
  folder = folderWith({
    'a.yaml': tracing('a'),
    'broken.yaml': BROKEN,
    'parent.yaml': chaining('parent', 'child'),
    'z/é child.yaml': utf16(tracing('child')),
  });
  server = await startServer({ ready: false, env: { CATCHFLOW_FLOWS: folder } });
});

const stored = async (name: string) => (await server.api.request('GET', `/v1/flows/${name}/source`)).json;
const untilSource = (name: string, source?: string) =>
  eventually(async () => expect((await stored(name)).source).toBe(source));
const untilLogged = (text: string) => eventually(() => expect(server.output).toContain(text));

// These go in order: each begins where the last one ended.
test('the sound flows are live from the start, and a broken one is reported', async () => {
  expect((await server.api.get('/v1/flows')).flows).toMatchObject([
    { name: 'a' },
    { name: 'child' },
    { name: 'parent' },
  ]);
  await untilLogged('broken.yaml:3:');
  expect(server.output).not.toContain('There is no flow');
});

test('a change is loaded, and a broken or emptied file leaves the last good version', async () => {
  folderWith({ 'a.yaml': tracing('a', 'two') }, folder);
  await untilSource('a', tracing('a', 'two'));
  folderWith({ 'a.yaml': BROKEN }, folder);
  await untilLogged('a.yaml:3:');
  folderWith({ 'a.yaml': '', 'new/b.yaml': tracing('b') }, folder);
  await untilLogged('a.yaml:1:');
  await untilSource('b', tracing('b'));
  expect(await stored('a')).toMatchObject({ source: tracing('a', 'two') });
});

test('a second file with a name waits until the first has gone', async () => {
  folderWith({ '0.yaml': tracing('b', 'rival') }, folder);
  await untilLogged('has its name');
  expect(await stored('b')).toMatchObject({ source: tracing('b') });
  rmSync(join(folder, 'new'), { recursive: true });
  await untilSource('b', tracing('b', 'rival'));
});

test("a flow goes with its file or its name, unless it is no longer the folder's", async () => {
  await server.api.uploadFlow(tracing('a', 'uploaded'));
  rmSync(join(folder, 'a.yaml'));
  folderWith({ '0.yaml': tracing('renamed') }, folder);
  await untilSource('b', undefined);
  await untilSource('renamed', tracing('renamed'));
  expect(await stored('a')).toMatchObject({ source: tracing('a', 'uploaded') });
});

test('a folder that is away for a while loses nothing, and a restart makes no new versions', async () => {
  const { version } = await stored('child');
  renameSync(folder, `${folder}.away`);
  await untilLogged('The flows stay as they are').finally(() => renameSync(`${folder}.away`, folder));
  folderWith({ 'back.yaml': tracing('back') }, folder);
  await untilSource('back', tracing('back'));

  await server.restart({ ready: false });
  expect(await stored('child')).toMatchObject({ version });
  await untilLogged('These flows are live too');
});
