import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Env, runCatchflow } from '../support/command';
import { serveOnLoopback } from '../support/loopback';

let url: string;
beforeAll(async () => {
  ({ url } = await serveOnLoopback(({ url: path = '', headers }, response) => {
    if (path.startsWith('/page/')) response.end('<html>');
    else if (path.startsWith('/moved/')) response.writeHead(302, { location: '/v1/flows' }).end();
    else if (path.startsWith('/cut/')) response.destroy();
    else if (headers.authorization !== 'Bearer right') response.writeHead(401).end();
    else response.end('{"flows": []}');
  }));
});

async function expectOneLine(args: string[], message: string, env?: Env) {
  const { code, stdout, stderr } = await runCatchflow(args, { env });
  expect({ code, stdout, lines: stderr.split('\n') }).toEqual({
    code: 1,
    stdout: '',
    lines: [expect.stringContaining(message), ''],
  });
}

test('a server that is not running', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const closed = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  await once(server.close(), 'close');
  await expectOneLine(['runs'], `Nothing listens at ${closed}. Start the server`, { CATCHFLOW_URL: closed });
});

test('a missing, wrong and right token', async () => {
  await expectOneLine(['flows', '--url', url], 'needs a token. Give it in --token or CATCHFLOW_API_TOKEN.');
  await expectOneLine(['flows', '--url', url, '--token', 'wrong'], 'refused the token');
  const env = { CATCHFLOW_URL: `${url}/v1/`, CATCHFLOW_API_TOKEN: 'right\n' };
  expect(await runCatchflow(['flows', '--json'], { env })).toMatchObject({
    code: 0,
    stdout: '{\n  "flows": []\n}\n',
  });
});

test.each([
  ['/page', 'does not answer like the API'],
  ['/moved', 'answered 302'],
  ['/cut', 'No answer came'],
])('something else at %s', (path, message) => expectOneLine(['flows', '--url', url + path], message));

test('https to a plain port', () =>
  expectOneLine(['flows', '--url', url.replace('http', 'https')], 'does not speak TLS'));

test.each([
  [['flows', '--url', ''], 'must be a URL'],
  [['flows', 'delete', ''], 'is empty'],
  [['flows', '--token', 'two\nlines'], 'line break'],
  [['apply', 'absent.yaml'], 'Cannot read absent.yaml'],
  [['send', 'Chat', 'Hi', '--payload', '@absent.json'], 'Cannot read absent.json'],
  [['start', 'x', '--input', '{a: '], '--input:1:'],
  [['serve', '--flows', 'absent'], 'Cannot read absent'],
])('%j', (args, message) => expectOneLine(args, message, { CATCHFLOW_URL: url }));
