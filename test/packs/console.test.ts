import { Pack } from '../support/api';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { commander, exampleFlow } from './harness';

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
  await server.api.uploadFlow(exampleFlow('hello'));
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

test('a message that is not text is printed as JSON, and a missing one is FATAL', async () => {
  const print = await commander(server.api, 'Console', 'Print');
  expect((await print('{"message": {"n": 12345678901234567890}}')).payload).toEqual({
    message: '{"n":12345678901234567890}',
  });
  expect(await print({ text: 'hi' })).toMatchObject({
    event: 'FATAL',
    payload: expect.stringContaining('needs a message'),
  });
});

test('a hook names the setting that would switch its pack on', async () => {
  const { json } = await server.api.expectStatus([404], 'POST', '/v1/hooks/github', {});
  expect(json.detail).toContain('Add Webhook to CATCHFLOW_PACKS');
});

test('the pack stops with the server, without a complaint', async () => {
  expect(await server.stop()).toBe(0);
  expect(server.output).not.toContain('Console: A request');
});
