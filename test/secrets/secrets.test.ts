import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Pack } from '../support/api';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { serveOnLoopback } from '../support/loopback';
import { startServer, type TestServer } from '../support/server';

/** No escaping changes it, so one search finds every textual form of every secret here. */
const MARK = 'zq7dummy4k9x';
const QUOTED = `"${MARK}"\\é\n$& end`;
const PLAIN = `${MARK}/plain+key`;
const secretsDir = tempDir();
const received: string[] = [];
let server: TestServer;
let pack: Pack;
let echoUrl: string;

beforeAll(async () => {
  const echo = await serveOnLoopback((request, response) => {
    const { url, headers } = request;
    received.push(headers.authorization!);
    const basic = Buffer.from(`user:${PLAIN}`).toString('base64');
    response.writeHead(200, { 'content-type': 'application/json', 'x-seen': headers.authorization });
    void text(request).then((body) => response.end(JSON.stringify({ url, headers, basic, body })));
  });
  echoUrl = echo.url;
  server = await startServer({
    env: {
      CATCHFLOW_SECRET_QUOTED: QUOTED,
      CATCHFLOW_SECRET_PLAIN: PLAIN,
      CATCHFLOW_SECRETS_DIR: secretsDir,
      CATCHFLOW_PACKS: 'Console,Http',
      CATCHFLOW_HTTP_ALLOW_LIST: `127.0.0.1:${echo.port}`,
      CATCHFLOW_LOG_LEVEL: 'trace',
    },
  });
  pack = await server.api.registerPack('Vault');
});

const use = (input: unknown, more = {}) => ({ command: { packName: 'Vault', name: 'Use', input, ...more } });

async function start(name: string, statements: object[], input?: unknown): Promise<string> {
  await server.api.uploadFlow({ name, do: statements });
  return (await server.api.expectStatus([201, 202], 'POST', `/v1/flows/${name}/runs`, { input })).json.id;
}

const eventNamed = (name: string) =>
  eventually(async () => {
    const { events } = await server.api.get('/v1/events');
    return events.find(({ event }: { event: string }) => event === name) ?? false;
  });

test('a pack gets the value, also on a repeated take, and its echo is redacted', async () => {
  const lookalike = "{{ secret('PLAIN') }} [secret PLAIN]";
  const input = { key: "é\"{{ secret('QUOTED') }}|{{ secret('PLAIN') }}", data: '{{ Input }}' };
  const id = await start('echo', [use(input), { context: { seen: '{{ Event.Payload.key }}' } }], lookalike);

  const headers = { 'idempotency-key': 'echo' };
  const action = await eventually(async () => (await pack.tryTake({ wait: 2, headers })) ?? false);
  expect(action.input).toEqual({ key: `é"${QUOTED}|${PLAIN}`, data: lookalike });
  expect(await pack.tryTake({ headers })).toEqual(action);

  const echo = { ...(action.input as object), [PLAIN]: JSON.stringify(QUOTED) };
  await pack.answer(action, `Used ${PLAIN}`, echo);
  await server.api.runWithStatus(id, 'completed');
  expect((await eventNamed('Used [secret PLAIN]')).payload).toEqual({
    key: 'é"[secret QUOTED]|[secret PLAIN]',
    data: lookalike,
    '[secret PLAIN]': '"[secret QUOTED]"',
  });
});

test('so is a later event that holds it', async () => {
  await pack.send('Later', { text: `I saw ${PLAIN}` });
  expect((await eventNamed('Later')).payload).toEqual({ text: 'I saw [secret PLAIN]' });
});

test('a retry gets the value of its own moment', async () => {
  const file = join(secretsDir, 'FILE');
  writeFileSync(file, `${MARK}-1\n`);
  const id = await start('retry', [use("{{ secret('FILE') }}", { retry: { attempts: 2, delay: 1 } })]);
  const first = await pack.take();
  writeFileSync(file, `${MARK}-2\n`);
  await pack.answer(first, 'FATAL', `${first.input} is refused`);
  const second = await pack.take();
  expect([first.input, second.input]).toEqual([`${MARK}-1`, `${MARK}-2`]);
  await pack.answer(second, 'FATAL', `${second.input} is refused`);
  expect(JSON.stringify(await server.api.runWithStatus(id, 'failed'))).toContain('[secret FILE] is refused');
});

test('a command whose secret is missing fails unsent, and the take goes on to the next', async () => {
  const id = await start('missing', [
    { ...use("{{ secret('UNSET') }}"), onFatal: [use('{{ Event.Payload.error }}')] },
  ]);
  const action = await pack.take();
  expect(action.input).toMatch(/^The secret UNSET is not set.*CATCHFLOW_SECRET_UNSET/);
  await pack.answer(action, 'Done');
  await server.api.runWithStatus(id, 'completed');
});

test('a secret that is gone by a repeated take does not block that key', async () => {
  writeFileSync(join(secretsDir, 'BRIEF'), MARK);
  await start('gone', [{ ...use("{{ secret('BRIEF') }}"), onFatal: [use('next')] }]);
  const headers = { 'idempotency-key': 'gone' };
  const take = () => eventually(async () => (await pack.tryTake({ wait: 2, headers })) ?? false);
  expect((await take()).input).toBe(MARK);
  rmSync(join(secretsDir, 'BRIEF'));
  expect((await take()).input).toBe('next');
});

test('the built-in packs use a secret, and show only its name', async () => {
  const request = (input: object) => ({ command: { packName: 'Http', name: 'Request', input } });
  const print = (message: unknown) => ({
    command: { packName: 'Console', name: 'Print', input: { message } },
  });
  writeFileSync(join(secretsDir, 'PORT'), String((await serveOnLoopback()).port));
  const id = await start('built-in', [
    print("text: {{ secret('QUOTED') }}"),
    print({ nested: "{{ secret('QUOTED') }}" }),
    request({
      url: `${echoUrl}/?key={{ secret('PLAIN') }}`,
      headers: { authorization: "Bearer {{ secret('PLAIN') }}" },
      body: { key: "{{ secret('QUOTED') }}" },
    }),
    print('{{ Event.Payload.body.url }} {{ Event.Payload.body.basic }}'),
    // The allow-list refuses it, in words that name the port.
    request({ url: "http://127.0.0.1:{{ secret('PORT') }}/" }),
  ]);
  await server.api.runWithStatus(id, 'failed');
  expect(received).toEqual([`Bearer ${PLAIN}`]);
  await eventually(() => {
    expect(server.output).toContain('[Console] text: [secret QUOTED]\n');
    expect(server.output).toContain('[Console] {"nested":"[secret QUOTED]"}\n');
    expect(server.output).toMatch(/\[Console\] \/\?key=\[secret \w+\] dXNlcj.\[secret \w+\]/);
    expect(server.output).toContain('Http: Request failed: The url leads to 127.0.0.1:[secret PORT]');
  });
});

test.each([
  [{ context: { key: "{{ secret('PLAIN') }}" } }, "only in a command's input"],
  [use("{{ secret('PLAIN')|upper }}"), 'must be a whole {{ }}'],
  [use('{{ secret(Input) }}'), 'a name in quotes'],
  [use("{{ secret('../PLAIN') }}"), 'letters, digits'],
  [use("{% filter upper %}{{ secret('PLAIN') }}{% endfilter %}"), 'cannot stand inside'],
])('%j is refused at upload', async (statement, reason) => {
  const { json } = await server.api.expectStatus([400], 'POST', '/v1/flows', { name: 'no', do: [statement] });
  expect(json.detail).toContain(reason);
});

test('after all that, no stored file and no log holds a secret', async () => {
  // A clean stop would fold the write-ahead logs away, and they are to be searched too.
  await server.kill();
  const stored = readdirSync(server.dataDir, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(server.dataDir, name)).isFile())
    .map((name) => ({ name, content: readFileSync(join(server.dataDir, name), 'latin1') }));
  const holding = (needle: string) =>
    [...stored, { name: 'output', content: server.output }]
      .filter(({ content }) => content.toLowerCase().includes(needle.toLowerCase()))
      .map(({ name }) => name.replace(/-wal$/, ''));

  // The search does see what was put in the secret's place.
  expect(new Set(holding('[secret QUOTED]'))).toEqual(new Set(['catchflow.db', 'temporal.db', 'output']));
  const inBase64 = [0, 1, 2].map((skip) => Buffer.from(MARK.slice(skip, skip + 9)).toString('base64'));
  expect([MARK, Buffer.from(MARK).toString('hex'), ...inBase64].flatMap(holding)).toEqual([]);
});
