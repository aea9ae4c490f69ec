import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'yaml';
import { packStatus } from '../../src/gateway/packs/pack-health';
import type { Api } from '../support/api';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { rawRequest } from './raw-request';

const MB = 1024 * 1024;
let server: TestServer;
let api: Api;

beforeAll(async () => {
  server = await startServer({ ready: false });
  ({ api } = server);
});

describe('flow files as people save them', () => {
  const clean = [
    'name: saved',
    'description: Café € 😀',
    'steps:',
    '  - event: { packName: Chat, name: Message }',
    '    command:',
    '      packName: Chat',
    '      name: Say',
    '      input: |',
    '        {{ Event.Payload.text }}',
    '        über',
    '',
  ].join('\n');
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const stored = async () => (await api.expectStatus([200], 'GET', '/v1/flows/saved')).text;
  let expected: string;

  beforeEach(async () => {
    await api.uploadFlow(clean);
    expected = await stored();
  });

  test.each([
    ['a UTF-8 byte-order mark', `\ufeff${clean}`],
    ['UTF-16, little-endian', utf16(`\ufeff${clean}`)],
    ['UTF-16, big-endian', utf16(`\ufeff${clean}`).swap16()],
    ['UTF-16 without a mark', utf16(clean)],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['document markers', `---\n${clean}...\n`],
    ['comments', `# Top\n${clean.replace('steps:', 'steps: # here\n  # and here')}# End\n`],
    ['all of these', utf16(`\ufeff# Top\n---\n${clean}...\n`.replaceAll('\n', '\r\n'))],
    ['JSON with a mark', `\ufeff${JSON.stringify(parse(clean), null, '\t')}`],
  ])('%s gives the same flow', async (_, file) => {
    await api.expectStatus([204], 'DELETE', '/v1/flows/saved');
    await api.expectStatus([201], 'POST', '/v1/flows', Buffer.from(file));
    expect(await stored()).toBe(expected);
  });

  const windows1252 = Buffer.from(clean.replace(' € 😀', ' \x80'), 'latin1');

  test.each([
    ['a tab', clean.replace('      name: Say', '\tname: Say'), 7, /tab/, /spaces/],
    ['a // comment', clean.replace('steps:', '// steps\nsteps:'), 3, /"\/\/"/, /"#"/],
    ['an unquoted template', clean.replace('|\n        {{', '{{'), 8, /not in quotes/, /double quotes/],
    ['a second document', `${clean}---\n${clean}`, 11, /second/, /file of its own/],
    ['two joined files', clean + clean, 11, /second flow/, /file of its own/],
    ['an old code page', windows1252, 2, /0xE9.*code page/, /UTF-8/],
  ])('%s is refused with the line, cause and fix, and the flow stays', async (_, file, line, cause, fix) => {
    const { json } = await api.expectStatus([400], 'POST', '/v1/flows', Buffer.from(file));
    expect(json.diagnostics[0]).toMatchObject({
      line,
      message: expect.stringMatching(cause),
      fix: expect.stringMatching(fix),
    });
    expect(json.detail).toContain(`Line ${line}`);
    expect(await stored()).toBe(expected);
  });

  test('a code page that the request declares is read', async () => {
    const headers = { 'content-type': 'text/yaml; charset=windows-1252' };
    await api.expectStatus([201], 'POST', '/v1/flows', windows1252, headers);
    expect(await api.get('/v1/flows/saved')).toMatchObject({ description: 'Café €' });
  });

  test.each(['application/json', 'application/yaml'])(
    'what GET gives as %s can be uploaded',
    async (accept) => {
      const { text } = await api.request('GET', '/v1/flows/saved', undefined, { accept });
      await api.expectStatus([204], 'DELETE', '/v1/flows/saved');
      await api.uploadFlow(text);
      expect(await stored()).toBe(expected);
    },
  );

  test('an upload lists its warnings', async () => {
    const { warnings } = await api.uploadFlow(clean.replace('description', 'descripton'));
    expect(warnings).toContainEqual(
      expect.objectContaining({ severity: 'warning', line: 2, fix: 'Did you mean "description"?' }),
    );
  });
});

describe('packs and events', () => {
  test.each([
    [0, 'live'],
    [599_999, 'live'],
    [600_000, 'warning'],
    [86_399_999, 'warning'],
    [86_400_000, 'critical'],
  ])('after %i ms of silence a pack is %s', (silentMs, status) => {
    expect(packStatus(silentMs)).toBe(status);
  });

  test.each([
    ['events', { event: 'Seen' }],
    ['actions/take?wait=0', undefined],
  ])('a request to %s counts as seen', async (route, body) => {
    const pack = await api.registerPack(`Seen by ${route}`);
    const registered = await api.get(pack.path);
    await eventually(async () => {
      await api.expectStatus([202, 204], 'POST', `${pack.path}/${route}`, body);
      return (await api.get(pack.path)).lastSeen > registered.lastSeen;
    });
  });

  test.each([
    [{}, '"name" is missing'],
    [[], 'The body must be an object, but is a list'],
    [{ name: '..' }, 'cannot be ".."'],
    [{ name: 'x'.repeat(1025) }, 'longer than 1024 bytes'],
    [{ name: 'P', commands: [{ events: [1] }] }, '"commands[0].events[0]" must be a string'],
    [{ name: 'P', links: [{ rel: 'my/takeAction' }] }, 'cannot have the rel "my/takeAction"'],
  ])('bad pack %# is refused with its cause', async (pack, cause) => {
    expect((await api.expectStatus([400], 'POST', '/v1/packs', pack)).json.detail).toContain(cause);
  });

  test.each([
    ['{"payload":1}', '"event" is missing'],
    ['{"event":7}', '"event" must be a string'],
    ['{"event":"E","createdAt":"2024-02-30T00:00:00Z"}', 'RFC 3339'],
    ['{"event":"E",\n}', 'Line 2, column 1'],
    ['event: E', 'Content-Type: application/yaml'],
    [`{"event":"E","payload":${'['.repeat(600)}`, 'nested more than 512'],
    [Buffer.from('{"event":"Café"}', 'latin1'), 'not valid UTF-8'],
  ])('bad event %# is refused with its cause', async (body, cause) => {
    const { path } = await api.registerPack('Sender');
    expect((await api.expectStatus([400], 'POST', `${path}/events`, body)).json.detail).toContain(cause);
  });
});

test("an upload's hints are apart from its warnings", async () => {
  const flow = {
    name: 'hinted',
    do: [{ context: { n: 0 } }, { if: '{{ not Context.n }}', then: [{ trace: 'none' }] }],
  };
  const { warnings, hints = [] } = await api.uploadFlow(flow);
  expect(warnings.filter(({ severity }: { severity: string }) => severity !== 'warning')).toEqual([]);
  expect(hints).toMatchObject([{ severity: 'hint' }]);
});

describe('the datastore', () => {
  test('every byte of a form that a browser would send comes back', async () => {
    const bytes = Buffer.from([...Array(256).keys(), ...Buffer.from('\r\n--\r\n\r\n')]);
    const form = new FormData();
    form.set('description', 'Logo – 東京');
    form.set('value', new Blob([bytes], { type: 'image/png' }), 'logo.png');
    const url = `${api.url}/v1/datastore/${encodeURIComponent('img/logo ä')}`;
    expect((await fetch(url, { method: 'PUT', body: form })).status).toBe(201);

    const item = await fetch(url);
    expect(item.headers.get('content-type')).toBe('image/png');
    expect(Buffer.from(await item.arrayBuffer())).toEqual(bytes);
    expect((await api.get('/v1/datastore')).datastore).toContainEqual({
      key: 'img/logo ä',
      contentType: 'image/png',
      description: 'Logo – 東京',
      links: [{ href: url, rel: 'self' }],
    });
  });

  test('a plain body keeps its type, and a stored page may not run scripts', async () => {
    const headers = { 'content-type': 'text/html' };
    await api.expectStatus([201], 'PUT', '/v1/datastore/page?description=Hi', '<b>old</b>', headers);
    await api.expectStatus([204], 'PUT', '/v1/datastore/page?description=Hi', '<b>new</b>', headers);
    const item = await api.request('GET', '/v1/datastore/page');
    expect(item.text).toBe('<b>new</b>');
    expect(Object.fromEntries(item.headers)).toMatchObject({
      ...headers,
      'content-security-policy': 'sandbox',
    });
  });

  test.each([
    ['application/json', '{"ä": [1, 2,]}', /^299 catchflow ".*line 1 is not JSON.*"$/],
    ['text/plain', Buffer.from('Zo\xeb', 'latin1'), /^299 catchflow ".*cannot be read as text.*"$/],
  ])('a value that is not %s is stored, with a warning', async (type, value, warning) => {
    const put = (body: unknown) =>
      api.expectStatus([201, 204], 'PUT', '/v1/datastore/fraglich%E2%9C%93', body, { 'content-type': type });
    expect((await put('{}')).headers.has('warning')).toBe(false);
    expect((await put(value)).headers.get('warning')).toMatch(warning);
    await eventually(() =>
      server.output.includes(type === 'text/plain' ? 'cannot be read as text' : 'line 1 is not JSON'),
    );
  });

  test('an item needs a key', async () => {
    await api.expectStatus([404], 'PUT', '/v1/datastore/', 'value');
  });

  test('a form that was cut short stores nothing', async () => {
    const body = '--B\r\nContent-Disposition: form-data; name="value"; filename="v"\r\n\r\nhalf';
    const headers = { 'content-type': 'multipart/form-data; boundary=B' };
    const { json } = await api.expectStatus([400], 'PUT', '/v1/datastore/cut', body, headers);
    expect(json.detail).toContain('closing boundary is missing');
    await api.expectStatus([404], 'GET', '/v1/datastore/cut');
  });
});

describe('every route', () => {
  test.each([
    ['PUT', '/v1/packs', 'GET, HEAD, POST'],
    ['POST', '/v1/flows/any', 'GET, HEAD, DELETE'],
    ['GET', '/v1/packs/any/actions/take?wait=0', 'POST'],
    ['PATCH', '/v1/datastore/any', 'GET, HEAD, PUT, DELETE'],
  ])('%s %s gets 405 with Allow', async (method, path, allow) => {
    expect((await api.expectStatus([405], method, path)).headers.get('allow')).toBe(allow);
  });

  test.each([
    ['text/yaml; charset=utf-8', 'yaml'],
    ['application/json;q=0.5, application/yaml', 'yaml'],
    ['application/json, application/yaml', 'json'],
    ['application/yaml;q=0', 'json'],
    ['text/html,*/*', 'json'],
  ])('Accept: %s gets %s', async (accept, format) => {
    const { headers, text } = await api.request('GET', '/v1', undefined, { accept });
    expect(headers.get('content-type')).toContain(format);
    expect(parse(text)).toEqual(await api.get('/v1'));
  });

  test.each([
    ['POST', '/v1/packs', 8, '{"name":"Full"}'],
    ['POST', '/v1/flows', 1, '{"name":"full"}'],
    ['POST', '/v1/packs/Full/events', 8, '{"event":"Full"}'],
    ['PUT', '/v1/datastore/full', 16, 'full'],
  ])('%s %s takes %i MB and not a byte more', async (method, path, megabytes, start) => {
    const body = start.padEnd(megabytes * MB);
    await api.expectStatus([201, 202], method, path, body);
    const { json } = await api.expectStatus([413], method, path, `${body} `);
    expect(json.detail).toContain(`${megabytes} MB`);
  });

  test('the limit also holds for a body of unstated length', async () => {
    const head = ['POST /v1/flows HTTP/1.1', 'Host: localhost', 'Transfer-Encoding: chunked'];
    const chunk = `${(MB + 1).toString(16)}\r\n${' '.repeat(MB + 1)}\r\n`;
    const request = await rawRequest(api.url, head, chunk);
    expect(await request.until(/^HTTP.*\r\n/)).toContain('413');
    request.socket.destroy();
  });

  test('a deep and wide payload stays small as YAML, and reads back the same', async () => {
    const pack = await api.registerPack('Deep');
    const leaf = {
      'a, b': ['no', '', 1e300, null, {}, 'two\nlines'],
      ['k'.repeat(2000)]: Array(1000).fill(0),
    };
    const payload = Array.from({ length: 200 }).reduce((inner) => [inner], leaf);
    const id = await pack.send('Deep', payload);
    const { text } = await api.request('GET', `/v1/events/${id}`, undefined, { accept: 'text/yaml' });
    expect(parse(text).payload).toEqual(payload);
    expect(text.length).toBeLessThan(2 * JSON.stringify(payload).length);
  });

  test('a compressed body is refused as such', async () => {
    await api.expectStatus([415], 'POST', '/v1/flows', gzipSync('name: z'), { 'content-encoding': 'gzip' });
  });

  test('links lead back even without a Host header', async () => {
    const request = await rawRequest(api.url, ['GET /v1 HTTP/1.0']);
    expect(await request.answer()).toContain(`"href":"${api.url}/v1/packs"`);
  });
});

describe('OpenAPI', () => {
  const document = async () => parse((await api.request('GET', '/v1/swagger')).text);

  test('docs/api.md lists exactly its routes', async () => {
    const routes = Object.entries<object>((await document()).paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, ':')}`),
    );
    const manual = readFileSync(join(__dirname, '../../docs/api.md'), 'utf8');
    const listed = Array.from(manual.matchAll(/^\| `([A-Z]+ \/[^`?]*)`/gm), ([, route]) =>
      route!.replace(/:\w+/g, ':'),
    );
    expect(listed.sort()).toEqual([...routes, 'GET /swagger'].sort());
  });

  test('every reference in it resolves', async () => {
    const described = await document();
    const references = Array.from(JSON.stringify(described).matchAll(/"\$ref":"#\/(.*?)"/g));
    expect(references).not.toEqual([]);
    for (const [, reference] of references) expect(described).toHaveProperty(reference!.split('/'));
  });

  test('it has what linters and generators of clients need', async () => {
    const { servers, paths, components } = await document();
    expect(servers).toEqual([{ url: '/' }]);
    const bodies = Object.entries<Record<string, { requestBody?: { content: object } }>>(paths).flatMap(
      ([path, methods]) =>
        Object.values(methods).flatMap(({ requestBody }) =>
          requestBody ? { path, types: Object.keys(requestBody.content) } : [],
        ),
    );
    expect(bodies.filter(({ types }) => !types.some((type) => /json|form-data/.test(type)))).toEqual([]);
    // A generated client takes the first kind whose required keys are there.
    const kinds = components.schemas.Flow.anyOf.map(({ $ref }: { $ref: string }) => $ref.split('/').at(-1));
    const kindOf = (flow: object) =>
      kinds.find((kind: string) => components.schemas[kind].required.every((key: string) => key in flow));
    expect([kindOf({ name: 'a', do: [] }), kindOf({ name: 'a', steps: [] })]).toEqual([
      'ScriptFlow',
      'StepFlow',
    ]);
  });

  describeWithBrowser('its browser', () => {
    test("opens at a link's rel and sends a request", async () => {
      const page = await (await launchBrowser()).newPage();
      page.setDefaultTimeout(0);
      const errors: string[] = [];
      page.on('pageerror', ({ message }) => errors.push(message));
      page.on('console', (line) => line.type() === 'error' && errors.push(line.text()));

      await page.goto(`${api.url}/swagger#!/pack/registerPack`);
      await page.getByRole('button', { name: 'Try it out' }).click();
      await page.getByRole('button', { name: 'Execute' }).click();
      await eventually(() => api.get('/v1/packs/Chat'));
      expect(errors).toEqual([]);
    });
  });
});
