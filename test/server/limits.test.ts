import { DEFAULT_LIMITS } from '../../src/language/yaml/nodes';
import { readSettings } from '../../src/settings';
import { DEFAULT_TEMPLATE_LIMITS, MOST_COLLECTIONS } from '../../src/template';
import { rawRequest } from '../gateway/raw-request';
import { range } from '../store/records';
import type { Api, Pack } from '../support/api';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';

const KB = 1024;
const MB = 1024 * KB;
const YAML = { 'content-type': 'application/yaml' };

let server: TestServer;
let api: Api;
let pack: Pack;

const padded = (before: string, after: string, size: number) =>
  before + 'x'.repeat(size - before.length - after.length) + after;
const event = (size: number) => padded('{"event":"Big","payload":"', '"}', size);
const nested = (depth: number) =>
  `{"event":"Deep","payload":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
const post = (body: string, headers = {}) => api.request('POST', `${pack.path}/events`, body, headers);
const metric = async (name: string) =>
  Number(new RegExp(`^catchflow_${name} (.*)`, 'm').exec((await api.request('GET', '/metrics')).text)![1]);

async function start(env: Record<string, string>) {
  server = await startServer({ env });
  api = server.api;
  pack = await api.registerPack('P');
}

/** The status of a run that renders this template into its context, or else its error. */
async function outcomeOf(template: string, input: unknown) {
  await api.uploadFlow({ name: 'render', do: [{ context: { v: template } }] });
  const { id } = (await api.expectStatus([201], 'POST', '/v1/flows/render/runs', { input })).json;
  return eventually(async () => {
    const { status, error } = await api.getRun(id);
    return status !== 'running' && (error ?? status);
  });
}

function testSizes(sizes: { event: number; item: number; flow: number }) {
  test.each([
    ['an event', 'POST', '/v1/packs/P/events', sizes.event, event, 202, 'EVENT'],
    ['a result', 'POST', '/v1/packs/P/actions/none/result', sizes.event, event, 404, 'EVENT'],
    ['an item', 'PUT', '/v1/datastore/big', sizes.item, (size: number) => 'x'.repeat(size), 201, 'ITEM'],
    [
      'a flow',
      'POST',
      '/v1/flows',
      sizes.flow,
      (size: number) => padded('name: big\n#', '', size),
      201,
      'FLOW',
    ],
  ])('%s may have its limit, and not a byte more', async (_, method, path, limit, body, status, setting) => {
    expect(await api.request(method, path, body(limit + 1))).toMatchObject({
      status: 413,
      json: { detail: expect.stringContaining(`CATCHFLOW_MAX_${setting}_SIZE`) },
    });
    expect((await api.request(method, path, body(limit))).status).toBe(status);
  });
}

function testDepths(depths: { json: number; yaml: number }) {
  const flow = (depth: number) =>
    `name: deep\ndo:\n  - command: { packName: P, name: C, input: ${'['.repeat(depth - 4)}${']'.repeat(depth - 4)} }`;
  test.each([
    ['JSON', depths.json, (depth: number) => post(nested(depth)), 202],
    ['YAML', depths.yaml, (depth: number) => post(nested(depth).replace('"event":', 'event: '), YAML), 202],
    ['a flow', depths.yaml, (depth: number) => api.request('POST', '/v1/flows', flow(depth)), 201],
    [
      'a flow to draw',
      depths.yaml,
      (depth: number) => api.request('POST', '/v1/flow-graph', flow(depth)),
      200,
    ],
  ])('%s may nest to its limit, and no deeper', async (_, limit, send, status) => {
    expect((await send(limit)).status).toBe(status);
    for (const depth of [limit + 1, 1000 + limit]) {
      expect(await send(depth)).toMatchObject({
        status: 400,
        text: expect.stringContaining(`more than ${limit}`),
      });
    }
  });
}

test('a server has the same limits by default as the offline tools', () => {
  expect(readSettings({})).toMatchObject({
    maxTemplateSteps: DEFAULT_TEMPLATE_LIMITS.steps,
    maxTemplateOutput: DEFAULT_TEMPLATE_LIMITS.outputLength,
    maxJsonCollections: MOST_COLLECTIONS,
    maxYamlDepth: DEFAULT_LIMITS.maxDepth,
    maxAliasExpansion: DEFAULT_LIMITS.maxAliasExpansion,
  });
});

describe('the default limits, in a heap of 256 MB', () => {
  beforeAll(() => start({ NODE_OPTIONS: '--max-old-space-size=256' }), 120_000);
  afterAll(() => server.stop());

  testSizes({ event: 8 * MB, item: 16 * MB, flow: MB });
  testDepths({ json: 512, yaml: 100 });

  test('8 MB of empty maps are refused, and as many as are allowed get through', async () => {
    const maps = (count: number) => post(`{"event":"Many","payload":[${'{},'.repeat(count - 3)}{}]}`);
    for (const count of [2_700_000, 500_001]) {
      expect(await maps(count)).toMatchObject({
        status: 400,
        text: expect.stringContaining('more than 500000 lists'),
      });
    }
    expect((await maps(500_000)).status).toBe(202);
  });

  test('a billion aliases are refused', async () => {
    const levels = range(9).map((n) => `  - &a${n + 1} [${range(10).map(() => `*a${n}`)}]`);
    const answer = await post(['event: Bomb', 'payload:', '  - &a0 lol', ...levels].join('\n'), YAML);
    expect(answer).toMatchObject({ status: 400, text: expect.stringMatching(/alias/i) });
  });

  test('a context may have 512 KB, and one past that fails its run alone', async () => {
    expect(await outcomeOf('{{ Input }}', 'x'.repeat(513 * KB))).toContain(`limit of ${512 * KB} bytes`);
    expect(await outcomeOf('{{ Input }}', 'x'.repeat(511 * KB))).toBe('completed');
  });

  test('a trigger that runs out of steps does not stop the other flows of its event', async () => {
    const loops = range(4).map((n) => `{% for v${n} in Event.Payload %}`);
    const criteria = loops.join('') + '{% endfor %}'.repeat(4);
    const step = { event: { packName: 'P', name: 'List' }, command: { packName: 'P', name: 'Fine' } };
    await api.uploadFlow({ name: 'a-greedy', steps: [{ ...step, criteria }] });
    await api.uploadFlow({ name: 'modest', steps: [step] });
    const errors = await metric('template_errors_total');
    const id = await pack.send('List', range(1000));

    expect(await pack.take()).toMatchObject({ command: 'Fine' });
    expect(await api.listRuns({ flow: 'a-greedy' })).toEqual([]);
    expect(JSON.stringify(await api.get(`/v1/events/${id}`))).toMatch(/takes more than \d+ steps/);
    expect(await metric('template_errors_total')).toBe(errors + 1);
  });
});

describe('limits that are set', () => {
  beforeAll(
    () =>
      start({
        CATCHFLOW_MAX_EVENT_SIZE: '900KB',
        CATCHFLOW_MAX_ITEM_SIZE: '2MB',
        CATCHFLOW_MAX_FLOW_SIZE: '4KB',
        CATCHFLOW_MAX_BUFFERED_SIZE: '1MB',
        CATCHFLOW_MAX_JSON_DEPTH: '1000',
        CATCHFLOW_MAX_JSON_COLLECTIONS: '2000',
        CATCHFLOW_MAX_YAML_DEPTH: '200',
        CATCHFLOW_MAX_ALIAS_EXPANSION: '100',
        CATCHFLOW_MAX_TEMPLATE_STEPS: '1000',
        CATCHFLOW_MAX_TEMPLATE_OUTPUT: '1KB',
        CATCHFLOW_MAX_HELD_TAKES: '2',
        CATCHFLOW_MAX_BACKLOG: '2',
        CATCHFLOW_PACKS: 'none',
      }),
    120_000,
  );

  testSizes({ event: 900 * KB, item: 2 * MB, flow: 4 * KB });
  testDepths({ json: 1000, yaml: 200 });

  test('a body of unknown length is refused as soon as it passes its limit', async () => {
    const head = ['POST /v1/flows HTTP/1.1', `Host: ${new URL(api.url).host}`, 'Transfer-Encoding: chunked'];
    const request = await rawRequest(api.url, head, `1001\r\n${'#'.repeat(0x1001)}\r\n`);
    await request.until(/^HTTP\/1.1 413/);
    request.socket.destroy();
  });

  test('sound JSON that passes a limit is told which setting it is', async () => {
    expect((await post(nested(1001))).json.detail).toMatch(
      /The body passes a limit: .*CATCHFLOW_MAX_JSON_DEPTH/,
    );
    expect((await post(`[${'[],'.repeat(2000)}0]`)).json.detail).toMatch(
      /The body passes a limit: .*CATCHFLOW_MAX_JSON_COLLECTIONS/,
    );
  });

  test('aliases may add their limit, and no more', async () => {
    const repeating = (length: number) => post(`event: E\npayload: [&a ${'x'.repeat(length)}, *a]`, YAML);
    expect([(await repeating(90)).status, (await repeating(91)).status]).toEqual([202, 400]);
  });

  test("a template's steps and output are bounded", async () => {
    const loop = '{% for n in Input %}{% endfor %}';
    expect(await outcomeOf(loop, range(200))).toBe('completed');
    expect(await outcomeOf(loop, range(1001))).toContain('more than 1000 steps');
    expect(await outcomeOf('x{{ Input }}', 'x'.repeat(1023))).toBe('completed');
    expect(await outcomeOf('x{{ Input }}', 'x'.repeat(1024))).toContain('more than 1024 characters');
  });

  test('large bodies share a budget, which small ones need not, and a hang-up frees it', async () => {
    const head = [
      'PUT /v1/datastore/slow HTTP/1.1',
      `Host: ${new URL(api.url).host}`,
      `Content-Length: ${2 * MB}`,
    ];
    const stalled = await rawRequest(api.url, head, 'x'.repeat(512 * KB));
    const refused = await eventually(async () => {
      const answer = await post(event(512 * KB + 1));
      return answer.status === 503 && answer;
    });
    expect([refused.json.code, refused.headers.get('retry-after')]).toEqual(['busy', '2']);
    expect((await post(event(512 * KB))).status).toBe(202);

    stalled.socket.write('x'.repeat(MB));
    await eventually(async () => (await post(event(65 * KB))).status === 503);
    expect((await post(event(64 * KB))).status).toBe(202);
    stalled.socket.destroy();
    await eventually(async () => (await post(event(900 * KB))).status === 202);
  });

  test('a take past the held ones gets 204 at once, and those keep their places', async () => {
    await api.uploadFlow({
      name: 'work',
      steps: [{ event: { packName: 'P', name: 'Go' }, command: { packName: 'P', name: 'Work' } }],
    });
    const held = range(2).map(() => pack.tryTake({ wait: 60 }));
    await eventually(async () => (await metric('held_takes')) === 2);
    expect(await pack.tryTake({ wait: 60 })).toBeUndefined();

    await pack.send('Go');
    await pack.send('Go');
    expect(await Promise.all(held)).toMatchObject([{ command: 'Work' }, { command: 'Work' }]);
    expect(await metric('held_takes')).toBe(0);
  });

  test('a full backlog gives 503 until the worker has caught up', async () => {
    const { temporalPid } = server;
    process.kill(temporalPid, 'SIGSTOP');
    try {
      await pack.send('Go');
      await pack.send('Go');
      const { status, json, headers } = await post('{"event":"Go"}');
      expect([status, json.code, headers.get('retry-after')]).toEqual([503, 'backlog-full', '2']);
    } finally {
      process.kill(temporalPid, 'SIGCONT');
    }
    await eventually(() => pack.send('Go'));
    expect(await api.listRuns({ flow: 'work' })).toHaveLength(5);
  });
});
