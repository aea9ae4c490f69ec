import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { callerOf, untilPack, writePacksFile } from '../packs/configured-harness';
import { runPack } from '../packs/harness';
import { atEndOfFile } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';

const tool = { edition: 2, tool: true, inputs: { app: { type: 'string', description: 'What to deploy' } } };
const greet = {
  ...tool,
  name: 'greet',
  description: 'Says hello',
  do: [{ exit: 'greeted', output: { text: 'Hello, {{ Input.app }}' } }],
};
const approval = { packName: 'People', name: 'Approve', match: { app: '{{ Input.app }}' } };
const flows = [
  greet,
  { ...tool, name: 'deploy', do: [{ catch: approval }, { exit: 'deployed' }] },
  { ...tool, name: 'break things/é', do: [{ fail: 'No {{ Input.app }}' }] },
  { name: 'echo', edition: 2, tool: true, do: [{ exit: 'done', output: '{{ Input }}' }] },
  { name: 'private', do: [{ exit: 'done' }] },
];

type Outcome = { runId: string; status: string };

describeOnBothDatabases('flows as MCP tools', (database) => {
  let server: TestServer;
  const runsOf = async (flow: string) => (await server.api.listRuns({ flow })).length;
  const approve = async (app: string) => (await server.api.registerPack('People')).send('Approve', { app });
  // The newer protocol has no sessions, and the older one has.
  const mode = database === 'sqlite' ? 'auto' : 'legacy';

  async function connect(carry: typeof fetch = fetch) {
    const client = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
    await client.connect(new StreamableHTTPClientTransport(new URL('/mcp', server.url), { fetch: carry }));
    atEndOfFile(() => client.close());
    const call = async (name: string, input: Record<string, unknown>, _meta?: Record<string, unknown>) =>
      (await client.callTool({ name, arguments: input, _meta })).structuredContent as Outcome;
    /** For a flow that does not wait, on a machine that may be too busy to run it within one call. */
    const finish = async (...request: Parameters<typeof call>) => {
      const { runId } = await call(...request);
      return eventually(async () => {
        const outcome = await call('run_status', { runId });
        return outcome.status !== 'running' && outcome;
      }) as Promise<Outcome>;
    };
    return { client, call, finish };
  }

  beforeAll(async () => {
    server = await startServer({ database });
    for (const flow of flows) await server.api.uploadFlow(flow);
  });
  afterAll(() => server.kill());

  test('lists the flows that are tools, with their inputs', async () => {
    const { client } = await connect();
    expect(client.getNegotiatedProtocolVersion()).toMatch(mode === 'auto' ? /^2026/ : /^2025/);
    const { tools } = await client.listTools();
    const oddName = expect.stringMatching(/^break_things__[\da-f]{8}$/);
    expect(tools.map(({ name }) => name)).toEqual([oddName, 'deploy', 'echo', 'greet', 'run_status']);
    expect(tools[3]).toMatchObject({
      description: 'Says hello',
      inputSchema: { type: 'object', properties: tool.inputs, required: ['app'] },
    });
  });

  test("gives a run's result and output, and starts another for a later call", async () => {
    const { finish } = await connect();
    const first = await finish('greet', { app: 'web' });
    expect(first).toMatchObject({ status: 'completed', result: 'greeted', output: { text: 'Hello, web' } });
    expect((await finish('greet', { app: 'web' })).runId).not.toBe(first.runId);
  });

  test('tells the model of a failure, or of input that does not fit', async () => {
    const { client, finish } = await connect();
    const [{ name }] = (await client.listTools()).tools;
    const { runId } = await finish(name, { app: 'web' });
    expect(await client.callTool({ name: 'run_status', arguments: { runId } })).toMatchObject({
      isError: true,
      structuredContent: { status: 'failed', error: expect.stringContaining('No web') },
    });
    expect(await client.callTool({ name: 'greet', arguments: { ap: 'web' } })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringMatching(/"app" is required/) }],
    });
  });

  test('neither starts nor shows a flow that is no tool', async () => {
    const { client } = await connect();
    await expect(client.callTool({ name: 'private' })).rejects.toThrow(/no tool "private"/);
    const { json } = await server.api.request('POST', '/v1/flows/private/runs', {});
    expect(await client.callTool({ name: 'run_status', arguments: { runId: json.id } })).toMatchObject({
      isError: true,
    });
  });

  test('says what a run waits for, and gives that run to every repeat of the call', async () => {
    const [{ call }, other] = [await connect(), await connect()];
    const calls = await Promise.all([call, call, other.call].map((each) => each('deploy', { app: 'web' })));
    const [{ runId }] = calls;
    const waiting = {
      runId,
      status: 'running',
      waitingFor: [{ description: expect.stringContaining('People.Approve') }],
    };
    expect(calls).toMatchObject([waiting, waiting, waiting]);
    await approve('web');
    await server.api.runWithStatus(runId, 'completed');
    expect(await call('run_status', { runId })).toMatchObject({ runId, result: 'deployed' });
    expect(await runsOf('deploy')).toBe(1);
  });

  test('starts one run for a request that is sent twice', async () => {
    const before = await runsOf('greet');
    const { finish } = await connect(async (url, init) => {
      await (await fetch(url, init)).text();
      return fetch(url, init);
    });
    await finish('greet', { app: 'twice' });
    expect(await runsOf('greet')).toBe(before + 1);
  });

  test('gives a client that lost the answer its run, although that has ended and the server has restarted', async () => {
    const { call } = await connect();
    const before = await runsOf('deploy');
    void call('deploy', { app: 'api' }).catch(() => undefined);
    await eventually(async () => (await runsOf('deploy')) === before + 1);
    const [{ id }] = await server.api.listRuns({ flow: 'deploy' });
    await server.kill();
    await server.start();
    await approve('api');
    await server.api.runWithStatus(id, 'completed');
    const again = await connect();
    await again.client.listTools();
    expect(await again.call('deploy', { app: 'api' })).toMatchObject({ runId: id, result: 'deployed' });
  });

  test("goes by the client's own key, if it gives one", async () => {
    const { finish } = await connect();
    const runFor = async (key: string) =>
      (await finish('greet', { app: 'keyed' }, { 'catchflow/idempotencyKey': key })).runId;
    const first = await runFor('a');
    expect(await runFor('b')).not.toBe(first);
    expect(await runFor('a')).toBe(first);
  });

  test('keeps every digit, and answers a body that is not JSON', async () => {
    const headers = { 'content-type': 'application/json', accept: 'application/json, text/event-stream' };
    const post = (body: string) => server.api.request('POST', '/mcp', body, headers);
    const params = '{"name": "echo", "arguments": {"id": 9007199254740993}}';
    const body = `{"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": ${params}}`;
    await eventually(async () => expect((await post(body)).text).toContain('{\\"id\\":9007199254740993}'));
    expect(await post('{')).toMatchObject({ status: 400, json: { error: { code: -32700 } } });
    expect((await server.api.request('GET', '/mcp')).status).toBe(405);
  });

  // It needs a second server, and the database plays no part.
  if (database !== 'sqlite') return;

  test('is behind the guard, and serves an mcp pack that has the token', async () => {
    const token = 'a-token-that-is-long-enough-for-the-server';
    const guarded = await startServer({ env: { CATCHFLOW_API_TOKEN: token } });
    await guarded.api.expectStatus([201], 'POST', '/v1/flows', greet, { authorization: `Bearer ${token}` });
    const url = `${guarded.url}/mcp`;
    const file = writePacksFile({
      packs: { Other: { type: 'mcp', url, token }, Refused: { type: 'mcp', url } },
    });
    for (const name of ['Other', 'Refused'])
      await runPack([name], { ...file.env, CATCHFLOW_URL: server.url });
    await eventually(async () =>
      expect((await untilPack(server.api, 'Refused', 'down')).reason).toMatch(/Check token/),
    );
    await untilPack(server.api, 'Other', 'live');
    const { event, payload } = await callerOf(server.api, 'Other')('greet', { app: 'far' });
    expect([event, payload.structured.runId]).toEqual(['Result', expect.stringMatching(/^greet/)]);
    await guarded.kill();
  });
});
