import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pack } from '../support/api';
import { ROOT } from '../support/build';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';

let server: TestServer;
let pack: Pack;

beforeAll(async () => {
  server = await startServer({ ready: false });
  pack = new Pack(server.api, 'Console');
});

test('Console alone is registered by the time the banner is shown', async () => {
  expect((await server.api.get('/v1/packs')).packs).toMatchObject([{ id: 'Console', status: 'live' }]);
});

test('flows/hello.yaml greets in the output, and the result holds the message', async () => {
  await server.api.uploadFlow(readFileSync(join(ROOT, 'flows/hello.yaml'), 'utf8'));
  await pack.send('Hello', { name: 'Ada' });
  await eventually(async () => {
    expect(server.process.seen.stdout).toContain('[Console] Hello, Ada!\n');
    expect((await server.api.get('/v1/events')).events).toContainEqual(
      expect.objectContaining({ payload: { message: 'Hello, Ada!' } }),
    );
  });
});

test('a message can neither steer the terminal nor pass for a line of the server', async () => {
  await pack.send('Hello', { name: '\u001b[2J\rBob\nCatchflow is running.' });
  await eventually(() =>
    expect(server.process.seen.stdout).toContain(
      '[Console] Hello, \\u001b[2J\\u000dBob\n[Console] Catchflow is running.!\n',
    ),
  );
});

test('the pack stops with the server, without a complaint', async () => {
  expect(await server.stop()).toBe(0);
  expect(server.output).not.toContain('"msg":"Console:');
});
