import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { z } from 'zod';
import {
  type CommandResult,
  createPack,
  type Fetch,
  GatewayError,
  type PackOptions,
  RawJson,
} from '../../src/sdk';
import { commander, eventsOf, runPack } from '../packs/harness';
import { type Api, Pack } from '../support/api';
import { atEndOfFile, tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { startServer } from '../support/server';
import { gate, testPack, uploadWorkFlow } from './packs';

type Handle = NonNullable<PackOptions['commands']>[string]['handle'];

let api: Api;

beforeAll(async () => {
  ({ api } = await startServer({ env: { CATCHFLOW_PACKS: 'none' } }));
});

async function worker(name: string, handle: Handle, options: Partial<PackOptions> = {}) {
  await uploadWorkFlow(api, name);
  const pack = testPack({ name, url: api.url, commands: { Work: { events: ['Done'], handle } }, ...options });
  await pack.start();
  return pack;
}

const echo: Handle = (payload) => ({ event: 'Done', payload });
const payloadsOf = async (pack: string, name: string) =>
  (await eventsOf(api, pack, name)).map(({ payload }: { payload: unknown }) => payload);
const untilPayloads = (pack: string, name: string, expected: unknown[]) =>
  eventually(async () => expect((await payloadsOf(pack, name)).sort()).toEqual(expected));

test('it registers its labels, commands and events, under a name that needs escaping', async () => {
  const commands = { Say: { events: ['Said'], handle: echo } };
  const pack = testPack({
    name: 'Chat / Räume',
    labels: { env: 'a b' },
    events: ['Heard'],
    commands,
    url: `${api.url}/v1/`,
  });
  const { id } = await pack.send('Heard', 1, { createdAt: new Date('2024-03-09T14:05:07Z') });
  expect(await api.get(`/v1/events/${id}`)).toMatchObject({
    payload: 1,
    createdAt: '2024-03-09T14:05:07.000Z',
  });
  expect(await api.get(new Pack(api, 'Chat / Räume.env.a b').path)).toMatchObject({
    commands: [{ name: 'Say', events: ['Said'] }],
    events: [{ name: 'Heard' }, { name: 'Said' }],
  });
});

describe('handlers', () => {
  const call = async (command: string, input: unknown = {}) => (await commander(api, 'Shop', command))(input);

  beforeAll(() =>
    testPack({
      name: 'Shop',
      url: api.url,
      commands: {
        Double: {
          input: z.object({ order: z.object({ count: z.coerce.number() }) }),
          events: ['Done'],
          handle: ({ order }) => ({ event: 'Done', payload: order.count * 2 }),
        },
        Exact: {
          events: ['Done'],
          handle: (_, { inputJson }) => ({
            event: 'Done',
            payload: [new RawJson(inputJson), 2n ** 70n, '$&'],
          }),
        },
        Throw: {
          events: [],
          handle: () => Promise.reject(new Error('No stock', { cause: new Error('shelf 3') })),
        },
        Forget: { events: [], handle: () => undefined as unknown as CommandResult },
        Huge: { events: ['Done'], handle: () => ({ event: 'Done', payload: 'x'.repeat(9 * 1024 * 1024) }) },
        Circle: { events: ['Done'], handle: () => ({ event: 'Done', payload: globalThis }) },
      },
    }).start(),
  );

  test("one gets the schema's output", async () => {
    expect(await call('Double', { order: { count: '21' } })).toMatchObject({ event: 'Done', payload: 42 });
  });

  test('JSON can pass with its order and every digit', async () => {
    const input = '{"b":12345678901234567890,"2":true,"1":null}';
    expect((await call('Exact', input)).json).toBe(`[${input},1180591620717411303424,"$&"]`);
  });

  test.each([
    ['Double', /^The input is not valid. input.order.count: /],
    ['Throw', /^No stock: shelf 3$/],
    ['Forget', /must return \{ event, payload \}/],
    ['Huge', /^The result was refused: .*413/],
    ['Circle', /circular/],
    ['toString', /no command "toString". It has Double, Exact/],
  ])('%s gives FATAL', async (command, message) => {
    expect(await call(command, { order: { count: 'many' } })).toMatchObject({
      event: 'FATAL',
      payload: expect.stringMatching(message),
    });
  });
});

test('it takes no more than it can run, and leaves the rest to another copy', async () => {
  const release = gate();
  let begun = 0;
  const slow = await worker(
    'Busy',
    async () => {
      begun++;
      await release.opened;
      return { event: 'Done', payload: 'slow' };
    },
    { concurrency: 2 },
  );
  for (let n = 0; n < 5; n++) await slow.send('Go');
  await eventually(() => begun === 2);
  await worker('Busy', () => ({ event: 'Done', payload: 'quick' }));
  await untilPayloads('Busy', 'Done', ['quick', 'quick', 'quick']);
  release.open();
  await untilPayloads('Busy', 'Done', ['quick', 'quick', 'quick', 'slow', 'slow']);
});

test('it registers again after it has been deleted', async () => {
  const pack = await worker('Phoenix', async (payload) => {
    await api.expectStatus([204], 'DELETE', '/v1/packs/Phoenix');
    return { event: 'Done', payload };
  });
  await api.expectStatus([204], 'DELETE', '/v1/packs/Phoenix');
  await pack.send('Go', 1);
  await untilPayloads('Phoenix', 'Done', [1]);
});

test('a pack without commands still shows that it is alive', async () => {
  const every = jest.spyOn(globalThis, 'setInterval');
  await testPack({ name: 'Quiet', url: api.url }).start();
  const [beat] = every.mock.calls.find(([, ms]) => ms === 5 * 60_000)!;
  every.mockRestore();
  await api.expectStatus([204], 'DELETE', '/v1/packs/Quiet');
  beat();
  await eventually(async () => expect(await api.get('/v1/packs/Quiet')).toMatchObject({ status: 'live' }));
});

test('with every other answer lost on its way, nothing is repeated or missed', async () => {
  const calls = new Map<string, number>();
  const lossy: Fetch = async (url, init) => {
    const response = await fetch(url, init);
    const route = url.split('/').at(-1)!;
    calls.set(route, (calls.get(route) ?? 0) + 1);
    if (calls.get(route)! % 2 === 0) return response;
    await response.text();
    throw new Error('connection reset');
  };
  const handled: unknown[] = [];
  const pack = await worker('Lossy', (input, context) => (handled.push(input), echo(input, context)), {
    fetch: lossy,
  });
  for (const n of [1, 2, 3]) await pack.send('Go', n);
  await untilPayloads('Lossy', 'Done', [1, 2, 3]);
  expect(handled.sort()).toEqual([1, 2, 3]);
  expect(await payloadsOf('Lossy', 'Go')).toEqual([1, 2, 3]);
});

describe('stop', () => {
  test('waits for a handler and its result', async () => {
    const [begun, release] = [gate(), gate()];
    const pack = await worker('Patient', async () => {
      begun.open();
      await release.opened;
      await pack.send('Progress', 50);
      return { event: 'Done', payload: 1 };
    });
    await pack.send('Go');
    await begun.opened;
    const stopped = pack.stop();
    release.open();
    await stopped;
    expect(await payloadsOf('Patient', 'Done')).toEqual([1]);
    await expect(pack.send('Late')).rejects.toThrow('has stopped');
  });

  test('answers FATAL for a handler that takes too long, and tells it', async () => {
    let signal: AbortSignal | undefined;
    const never: Handle = (_, context) => new Promise(() => (signal = context.signal));
    const pack = await worker('Stuck', never, { stopTimeoutMs: 10 });
    await pack.send('Go');
    await eventually(() => signal !== undefined);
    await pack.stop();
    expect(signal!.aborted).toBe(true);
    await untilPayloads('Stuck', 'FATAL', ['The pack stopped before the command had finished.']);
  });

  test('handles a command whose take it cut short', async () => {
    const claimed = gate();
    const slow: Fetch = async (url, init) => {
      const response = await fetch(url, init);
      if (!url.endsWith('wait=25') || response.status !== 200) return response;
      claimed.open();
      await once(init.signal, 'abort');
      throw new Error('aborted');
    };
    const pack = await worker('Hasty', echo, { fetch: slow });
    await pack.send('Go', 1);
    await claimed.opened;
    await pack.stop();
    expect(await payloadsOf('Hasty', 'Done')).toEqual([1]);
  });
});

test('a refusal is not retried, and an outage is until the signal ends it', async () => {
  await expect(testPack({ name: 'Rude', url: api.url }).send('')).rejects.toMatchObject({ status: 400 });
  let attempts = 0;
  const down = await serveOnLoopback((_, response) => response.writeHead(503).end(String(++attempts)));
  const pack = testPack({ name: 'Lonely', url: down.url });
  const giveUp = new AbortController();
  const sending = pack.send('Hello', 1, { signal: giveUp.signal });
  await eventually(() => attempts >= 3);
  giveUp.abort(new Error('enough'));
  await expect(sending).rejects.toThrow('enough');
  expect(pack.log).toEqual([expect.stringMatching(/^Lonely: .*will be retried: .*503/)]);
});

test('it trusts a private CA, and only when it is given one', async () => {
  const [key, cert] = ['key', 'cert'].map((name) => join(tempDir(), `${name}.pem`)) as [string, string];
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
    { stdio: 'pipe' },
  );
  const proxy = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) =>
    pipeline(socket, connect(Number(new URL(api.url).port), '127.0.0.1'), socket, () => undefined),
  ).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  atEndOfFile(() => proxy.close());
  const url = `https://127.0.0.1:${(proxy.address() as AddressInfo).port}`;

  const trusting = await worker('Private', echo, { url, ca: readFileSync(cert, 'utf8') });
  await trusting.send('Go', 1);
  await untilPayloads('Private', 'Done', [1]);
  await runPack(['ticker', '--url', url, '--ca-path', cert], {});

  const wary = testPack({ name: 'Wary', url });
  const starting = wary.start().catch((error) => error.message);
  await eventually(() => expect(wary.log.join()).toMatch(/self.signed/));
  await wary.stop();
  expect(await starting).toBe('The pack has stopped.');
});

test('it works on plain Flyte, with a fresh token each time, and sends that only to its url', async () => {
  const seen: string[] = [];
  const link = (path: string, rel: string) => ({
    href: `http://flyte.invalid/v1/packs/Old/${path}`,
    rel: `/swagger#${rel}`,
  });
  const actions = [{ command: 'Work', input: 1, links: [link('actions/7/result', '/actionResult')] }];
  const flyte = await serveOnLoopback(({ url = '', headers }, response) => {
    if (!headers.authorization) return void response.writeHead(401).end();
    seen.push(`${url.split('?')[0]} ${headers.authorization}`);
    const links = [link('actions/take', '!/action/takeAction'), link('events', '/event')];
    if (url.endsWith('/packs'))
      response.writeHead(201, { 'content-type': 'text/plain' }).end(JSON.stringify({ links }));
    else if (!url.includes('/take')) response.writeHead(202).end();
    else response.writeHead(actions.length > 0 ? 200 : 204).end(JSON.stringify(actions.pop()));
  });
  const options = {
    name: 'Old',
    url: `${flyte.url}/flyte`,
    concurrency: 1,
    commands: { Work: { events: ['Done'], handle: echo } },
  };
  await expect(testPack(options).start()).rejects.toThrow(/401.*CATCHFLOW_API_TOKEN/);

  let tokens = 0;
  const pack = testPack({ ...options, token: async () => `t${++tokens}` });
  expect(await pack.send('Hello')).toEqual({});
  await pack.start();
  await eventually(() => seen.length >= 6);
  const paths = ['', '/Old/events', '', '/Old/actions/take', '/Old/actions/7/result', '/Old/actions/take'];
  expect(seen.slice(0, 6)).toEqual(paths.map((path, n) => `/flyte/v1/packs${path} Bearer t${n + 1}`));
});

test('an address that is not a server of packs is named as the fault', async () => {
  const site = await serveOnLoopback((_, response) => response.end('<html>'));
  const starting = testPack({ name: 'Lost', url: site.url }).start();
  await expect(starting).rejects.toThrow(GatewayError);
  await expect(starting).rejects.toThrow("Check the pack's url");
});

test.each([
  [{ name: '' }, 'needs a name'],
  [{ name: 'A', url: 'localhost:8080' }, 'http://'],
  [{ name: 'A', concurrency: 0 }, 'at least 1'],
  [{ name: 'A', commands: { Say: echo } }, 'a handle function'],
  [
    { name: 'A', commands: { Say: { events: [], handle: echo, input: { type: 'object' } } } },
    'Standard Schema',
  ],
])('the options %j are refused at once', (options, message) => {
  expect(() => createPack(options as PackOptions)).toThrow(message);
});
