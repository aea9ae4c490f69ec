import { readdirSync } from 'node:fs';
import { parse } from 'yaml';
import { exchanges } from '../gateway/conversation';
import type { Api } from '../support/api';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { serveOnLoopback } from '../support/loopback';
import { startServer } from '../support/server';

const JSON_TYPE = { 'Content-Type': 'application/json; charset=utf-8' };
const noted = (note: string) => exchanges.find((exchange) => exchange.note.startsWith(note))!;
const bodyOf = (note: string) => noted(note).response.body as Record<string, object[]>;

/** For each path, the fullest answer to a GET that was recorded in the form that a JSON client gets. */
const answers = new Map<string, { headers: Record<string, string>; body: unknown }>();
for (const { request, response } of exchanges) {
  const isYaml = response.headers['Content-Type']?.includes('yaml');
  const isFuller = JSON.stringify(response).length > JSON.stringify(answers.get(request.path) ?? '').length;
  if (request.method === 'GET' && response.status === 200 && !isYaml && isFuller)
    answers.set(request.path, response);
}

// Flyte took these two as well, after its lists were recorded. The other packs' own answers were not recorded.
const dangling = parse(noted('Add a flow whose dependsOn names no step').request.body as string);
const slashed = { id: 'Team A/B', name: 'Team A/B', lastSeen: '2020-01-01T00:00:00Z', status: 'critical' };
const { packs } = bodyOf('List packs');
for (const pack of packs as { id: string }[]) {
  if (!answers.has(`/v1/packs/${pack.id}`))
    answers.set(`/v1/packs/${pack.id}`, { headers: JSON_TYPE, body: pack });
}
answers.set('/v1/packs', { headers: JSON_TYPE, body: { packs: [...packs!, slashed] } });
answers.set('/v1/flows', {
  headers: JSON_TYPE,
  body: { flows: [{ name: 'dangling' }, ...bodyOf('List flows').flows!] },
});
answers.set('/v1/flows/dangling', { headers: JSON_TYPE, body: dangling });

const requests = new Set<string>();
let flyte: string;
let api: Api;
beforeAll(async () => {
  ({ api } = await startServer({ ready: false, env: { CATCHFLOW_PACKS: 'none' } }));
  ({ url: flyte } = await serveOnLoopback((request, response) => {
    requests.add(`${request.method} ${request.headers.authorization}`);
    const answer = answers.get(request.url!);
    if (!answer) response.writeHead(404).end('Not Found');
    else
      response
        .writeHead(200, answer.headers)
        .end(typeof answer.body === 'string' ? answer.body : JSON.stringify(answer.body));
  }));
});

const runImport = (...args: string[]) =>
  runCatchflow([
    'import',
    '--from',
    flyte,
    '--from-token',
    'theirs',
    '--url',
    api.url,
    '--token',
    'ours',
    ...args,
  ]);

async function outcomes(...args: string[]) {
  const { results } = JSON.parse((await runImport('--json', ...args)).stdout);
  return Object.fromEntries(results.map(({ name, outcome }: Record<string, string>) => [name, outcome]));
}

// These go in order: each begins where the last one ended.
test('a dry run changes nothing, but can save the flows as files', async () => {
  const folder = tempDir();
  const { stdout } = await runImport('--dry-run', '--save', folder);
  expect(stdout).toContain('Would copy 2 flows, 5 packs, 2 items; 1 left behind.');
  expect(stdout).toMatch(/dangling\.yaml:\d+: .*"ghost"/);
  expect(readdirSync(folder).sort()).toEqual(['alert.yaml', 'build.yaml', 'dangling.yaml']);
  for (const list of ['flows', 'packs', 'datastore'])
    expect((await api.get(`/v1/${list}`))[list]).toEqual([]);
});

test('copies what it can, so that it reads as it did on Flyte, and lists what needs attention', async () => {
  const { code, stdout } = await runImport();
  expect(code).toBe(1);
  expect(stdout).toMatch(/flow "dangling"\n {4}steps\S+dependsOn\S*: .*"ghost"/);
  expect(stdout).toMatch(/flow "alert"\n(.*\n)*? {4}It uses the pack "Pager"/);
  expect(stdout).toMatch(/pack "Team A\/B"\n.*cannot show it.*\n.*last seen on 20(19|20)-/);

  const paths = ['flows/build', 'flows/alert', 'packs/Builder.env.prod.zone.eu', 'datastore'];
  for (const path of paths.map((end) => `/v1/${end}`)) {
    const recorded = JSON.parse(
      JSON.stringify(answers.get(path)!.body).replaceAll('http://localhost:8080', api.url),
    );
    expect({ ...(await api.get(path)), lastSeen: 0 }).toEqual({ ...recorded, lastSeen: 0 });
  }
  expect((await api.request('GET', '/v1/datastore/branches')).text).toBe('{"shop": "main"}');
  expect(await api.get('/v1/packs/Team%20A%2FB')).toMatchObject({ name: 'Team A/B' });
});

test('what has changed here since is kept, until --overwrite', async () => {
  await api.uploadFlow({ name: 'alert', description: 'Mine', steps: [] });
  await api.expectStatus([204], 'PUT', '/v1/datastore/motd', 'Mine');
  const rest = { build: 'unchanged', branches: 'unchanged', Chat: 'unchanged' };
  expect(await outcomes()).toMatchObject({ ...rest, alert: 'kept', motd: 'kept' });
  expect(await api.get('/v1/flows/alert')).toMatchObject({ description: 'Mine' });

  expect(await outcomes('--overwrite')).toMatchObject({ ...rest, alert: 'copied', motd: 'copied' });
  expect((await api.request('GET', '/v1/datastore/motd')).text).toBe('Be kind.\n');
});

test('Flyte was only read, with its own token, and is not written even if the URLs are swapped', async () => {
  const swapped = await runCatchflow([
    'import',
    '--from',
    api.url,
    '--url',
    flyte,
    '--token',
    'theirs',
    '--overwrite',
  ]);
  expect(swapped).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('Check --url') });
  expect([...requests]).toEqual(['GET Bearer theirs']);
});
