import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api, Pack } from '../support/api';
import { startServer } from '../support/server';

let api: Api;
let screen: Pack;

/** A pack of another name stands in for Console, which would take the commands itself. */
function example(name: string) {
  return readFileSync(join(__dirname, `../../flows/${name}.yaml`), 'utf8').replaceAll('Console', 'Screen');
}

async function printed() {
  const action = await screen.take();
  await screen.answer(action, 'Printed');
  return (action.input as { message: string }).message;
}

beforeAll(async () => {
  ({ api } = await startServer());
  screen = await api.registerPack('Screen');
  for (const name of ['hello', 'disk-alert', 'release']) await api.uploadFlow(example(name));
});

test.each([
  [{ name: 'Ada' }, 'Hello, Ada!'],
  [{}, 'Hello, world!'],
])('hello answers %j', async (payload, message) => {
  await screen.send('Hello', payload);
  expect(await printed()).toBe(message);
});

test('disk-alert reports only a full disk of a database host', async () => {
  await screen.send('DiskUsage', { host: 'db-1', percent: 80 });
  await screen.send('DiskUsage', { host: 'web-1', percent: 99 });
  await screen.send('DiskUsage', { host: 'db-1', percent: 95 });
  expect(await printed()).toBe('The disk of db-1 is 95% full.');
  expect(await api.listRuns({ flow: 'disk-alert' })).toHaveLength(1);
});

test.each([
  ['Deployed', '@checkout: shop 1.4.2 is live on staging.'],
  ['FATAL', '@checkout: shop did not reach staging.'],
])('release reports the result %s of the labelled pack', async (result, message) => {
  await api.expectStatus([201, 204], 'PUT', '/v1/datastore/owners', { shop: '@checkout' });
  const staging = await api.registerPack('Deployer', { labels: { env: 'staging' } });
  await screen.send('Release', { app: 'shop' });
  expect(await printed()).toBe('Releasing shop to staging.');
  const action = await staging.take();
  expect(action).toMatchObject({ command: 'Deploy', input: { app: 'shop' } });
  await staging.answer(action, result, { version: '1.4.2' });
  expect(await printed()).toBe(message);
});

test('a refused upload says where, and leaves the earlier version in place', async () => {
  const spoilt = Buffer.from(example('hello').replace('Hello, ', 'Grüße, '), 'latin1');
  const { json } = await api.expectStatus([400], 'POST', '/v1/flows', spoilt);
  expect(json.diagnostics).toMatchObject([{ line: 14, fix: 'Save the file as UTF-8.' }]);
  await screen.send('Hello');
  expect(await printed()).toBe('Hello, world!');
});

test('an upload is checked against the registered packs, and lists its hints apart', async () => {
  const { warnings, hints } = await api.uploadFlow(`name: slips
do:
  - command: { packName: Scren, name: Print }
  - command: { packName: Http, name: Request, retry: { attempts: 2 } }
  - command: { packName: Console, name: Print, input: { message: hello } }`);
  expect({ warnings, hints }).toMatchObject({
    warnings: [{ line: 3, fix: 'Did you mean "Screen"?' }],
    hints: [{ line: 4, severity: 'hint' }],
  });
});

test("an item reaches a pack in its charset's letters, and keeps its bytes", async () => {
  const headers = { 'content-type': 'text/plain; charset=windows-1252' };
  await api.expectStatus([201], 'PUT', '/v1/datastore/guest', Buffer.from('Zoë', 'latin1'), headers);
  await api.uploadFlow(example('hello').replace(/message: .*/, `message: "{{ datastore('guest') }}"`));
  await screen.send('Hello');
  expect(await printed()).toBe('Zoë');
  const stored = await fetch(`${api.url}/v1/datastore/guest`);
  expect(Buffer.from(await stored.arrayBuffer())).toEqual(Buffer.from('Zoë', 'latin1'));
});
