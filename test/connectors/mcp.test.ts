import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { lastingPort } from '../support/ports';
import { serveAsync, type Served, serveWith } from './setup';

const reference = (name: string) =>
  join(ROOT, `node_modules/@modelcontextprotocol/server-${name}/dist/index.js`);
const node = process.execPath;

/** A server of the 2025 protocol, which forgets a session after one call. The reference server cannot bind to loopback alone. */
function serveForgetfully() {
  const sessions = new Set<unknown>();
  let calls = 0;
  return serveAsync(async (request, response) => {
    if (request.method !== 'POST') return void response.writeHead(405).end();
    const { id, method } = (await json(request)) as { id?: number; method: string };
    const session = method === 'initialize' ? randomUUID() : request.headers['mcp-session-id'];
    if (method === 'initialize') sessions.add(session);
    if (!sessions.has(session)) return void response.writeHead(session ? 404 : 400).end();
    if (id === undefined) return void response.writeHead(202).end();
    if (method === 'tools/call') sessions.delete(session);
    const result = {
      initialize: () => ({
        protocolVersion: '2025-06-18',
        capabilities: { tools: {} },
        serverInfo: { name: 'a', version: '1' },
      }),
      'tools/list': () => ({ tools: [{ name: 'count', inputSchema: { type: 'object' } }] }),
      'tools/call': () => ({ content: [{ type: 'text', text: String(++calls) }] }),
    }[method]?.();
    response.writeHead(200, { 'content-type': 'application/json', 'mcp-session-id': session });
    response.end(JSON.stringify({ jsonrpc: '2.0', id, result }));
  });
}

describe('an mcp pack, against the reference servers', () => {
  let served: Served;
  const [folder, pidFile] = [tempDir(), join(tempDir(), 'pid')];

  beforeAll(async () => {
    const recordingPid = ['sh', '-c', 'echo $$ > "$0"; exec "$@"', pidFile];
    served = await serveWith(
      {
        Files: { type: 'mcp', command: [...recordingPid, node, reference('filesystem'), folder] },
        All: {
          type: 'mcp',
          command: [node, reference('everything'), 'stdio'],
          env: { STAGE: 'prod' },
          timeout: '5s',
        },
        Forgetful: { type: 'mcp', url: (await serveForgetfully()).url },
        Missing: { type: 'mcp', command: ['no-such-server'] },
        Crashing: { type: 'mcp', command: ['sh', '-c', 'echo "API_KEY is not set" >&2; exit 1'] },
        Away: { type: 'mcp', url: `http://127.0.0.1:${await lastingPort()}/mcp` },
      },
      { env: { CATCHFLOW_SECRET_OTHER: 'not-for-children' } },
    );
    await Promise.all([served.untilLive('Files'), served.untilLive('All')]);
  });

  test('has a command for each tool, with the schema of its input', async () => {
    const { commands } = await served.untilLive('Files');
    expect(commands).toContainEqual(
      expect.objectContaining({
        name: 'write_file',
        input: expect.objectContaining({ required: ['path', 'content'] }),
      }),
    );
  });

  test('calls a tool', async () => {
    const path = join(folder, 'report.txt');
    expect((await served.call('Files', 'write_file', { path, content: 'Grüße' })).event).toBe('Result');
    expect(readFileSync(path, 'utf8')).toBe('Grüße');
    expect((await served.call('Files', 'read_text_file', { path })).payload).toEqual({
      text: 'Grüße',
      content: [{ type: 'text', text: 'Grüße' }],
      structured: { content: 'Grüße' },
    });
  });

  test('converts text to the declared numbers, and refuses what cannot fit or would be rounded', async () => {
    expect((await served.call('All', 'get-sum', { a: '2', b: '3.5' })).payload.text).toMatch(/is 5\.5/);
    expect((await served.call('All', 'get-sum', { a: 'two', b: 1 })).payload.error).toMatch(/input\.a/);
    expect((await served.call('All', 'get-sum', '{"a": 9007199254740993, "b": 0}')).payload.error).toMatch(
      /too long/,
    );
  });

  test('passes on content that is not text', async () => {
    const { content } = (await served.call('All', 'get-tiny-image')).payload;
    expect(content).toContainEqual(expect.objectContaining({ type: 'image', mimeType: 'image/png' }));
  });

  test("makes a tool's error FATAL", async () => {
    expect(await served.call('Files', 'read_text_file', { path: join(folder, 'absent') })).toMatchObject({
      event: 'FATAL',
      payload: { error: expect.stringMatching(/ENOENT/) },
    });
  });

  test("gives the child its own variables, and none of the server's", async () => {
    const { text } = (await served.call('All', 'get-env')).payload;
    expect(JSON.parse(text)).toMatchObject({ STAGE: 'prod' });
    expect(text).not.toMatch(/CATCHFLOW/);
  });

  test('gives up on a slow tool, and goes on', async () => {
    const slow = await served.call('All', 'trigger-long-running-operation', { duration: 60, steps: 1 });
    expect(slow.payload.error).toMatch(/timed out after 5s/);
    expect((await served.call('All', 'echo', { message: 'hi' })).payload.text).toBe('Echo: hi');
  });

  test('begins a new session when the server has forgotten the old one', async () => {
    await served.untilLive('Forgetful');
    for (const text of ['1', '2', '3'])
      expect((await served.call('Forgetful', 'count')).payload).toMatchObject({ text });
  });

  test('says why it is down', async () => {
    await served.untilDown('Missing', /no-such-server cannot be started.*installed/);
    await served.untilDown('Crashing', /last printed: API_KEY is not set/);
    await served.untilDown('Away', /ECONNREFUSED.*Check url/);
  });

  test('starts a server again that has ended, and ends it at a stop', async () => {
    const childId = () => Number(readFileSync(pidFile, 'utf8'));
    process.kill(childId(), 'SIGKILL');
    await eventually(() =>
      expect(served.server.output).toMatch(/Files: It is down.*closed the connection[^]*Files: It is up/),
    );
    expect((await served.call('Files', 'list_allowed_directories')).payload.text).toContain(folder);
    await served.server.stop();
    expect(() => process.kill(childId(), 0)).toThrow(/ESRCH/);
  });
});
