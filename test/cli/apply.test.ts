import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Api } from '../support/api';
import { builtCommand } from '../support/build';
import { runCatchflow } from '../support/command';
import { serveOnLoopback } from '../support/loopback';
import { startServer } from '../support/server';
import { chaining, folderWith, tracing, utf16 } from './files';

let api: Api;
beforeAll(async () => ({ api } = await startServer({ ready: false })));
afterEach(async () => {
  for (const name of await names())
    await api.expectStatus([204], 'DELETE', `/v1/flows/${encodeURIComponent(name)}`);
});

const apply = (cwd: string, ...args: string[]) => runCatchflow(['apply', ...args, '--url', api.url], { cwd });
const names = async (): Promise<string[]> =>
  (await api.get('/v1/flows')).flows.map(({ name }: { name: string }) => name);
const stored = (name: string) => api.get(`/v1/flows/${encodeURIComponent(name)}/source`);

test('uploads children first, and then only what changed', async () => {
  const folder = folderWith({
    'a.yaml': chaining('parent', 'é/child'),
    'deep/le nœud.yaml': utf16(tracing('é/child').replaceAll('\n', '\r\n')),
  });
  expect(await apply(folder, '.', '--strict')).toEqual({
    code: 0,
    stdout: `created é/child (deep/le nœud.yaml)\ncreated parent (a.yaml)\nApplied to ${api.url}: 2 created, 0 unchanged.\n`,
    stderr: '',
  });
  const { version } = await stored('é/child');

  folderWith({ 'a.yaml': tracing('parent'), 'deep/le nœud.yaml': tracing('é/child') }, folder);
  expect(JSON.parse((await apply(folder, '.', '--json')).stdout).changes).toEqual([
    { flow: 'parent', change: 'update', file: 'a.yaml' },
    { flow: 'é/child', change: 'none', file: 'deep/le nœud.yaml' },
  ]);
  expect(await stored('parent')).toMatchObject({ source: tracing('parent') });
  expect(await stored('é/child')).toMatchObject({ version });
});

test('a dry run shows the difference, and changes nothing', async () => {
  await api.uploadFlow(tracing('kept'));
  await api.uploadFlow(tracing('stray'));
  const folder = folderWith({ 'kept.yaml': tracing('kept', 'two'), 'new.yaml': tracing('new') });
  const { code, stdout } = await apply(folder, '.', '--dry-run', '--prune', '--yes');
  expect(code).toBe(0);
  expect(stdout).toContain(
    'would update kept (kept.yaml)\n  @@ -1,3 +1,3 @@\n   name: kept\n   do:\n  -  - trace: one\n  +  - trace: two\n',
  );
  expect(stdout).toContain('would create new (new.yaml)\n  @@ -0,0 +1,3 @@\n  +name: new\n');
  expect(stdout).toContain('would delete stray\n');
  expect(await names()).toEqual(['kept', 'stray']);
  expect(await stored('kept')).toMatchObject({ source: tracing('kept') });
});

test.each([
  ['a broken file', 'name: z\ndo:\n  - jump: nowhere\n', [], /^z\.yaml:3:\d+: error/],
  [
    'a file that only the server refuses',
    `${tracing('z')}#${'x'.repeat(1_100_000)}\n`,
    [],
    /z\.yaml:1:1: error: .*1 MB/,
  ],
  ['two flows of one name', tracing('a'), [], /a\.yaml and z\.yaml both hold the flow "a"/],
  [
    'a warning under --strict',
    'name: z\ndo:\n  - command: { packName: Chat, name: Sya }\n',
    ['--strict'],
    /does not declare the command "Sya"/,
  ],
])('%s stops every upload', async (_, text, flags, message) => {
  await api.registerPack('Chat', { commands: ['Say'] });
  const { code, stdout, stderr } = await apply(
    folderWith({ 'a.yaml': tracing('a'), 'z.yaml': text }),
    '.',
    ...flags,
  );
  expect(stdout + stderr).toMatch(message);
  expect(code).toBe(1);
  expect(await names()).toEqual([]);
});

test('nothing is posted to a server that would take a dry run for an upload', async () => {
  const methods: unknown[] = [];
  const { url } = await serveOnLoopback((request, response) => {
    methods.push(request.method);
    response.writeHead(404).end('Not Found');
  });
  const { stderr } = await runCatchflow([
    'apply',
    folderWith({ 'a.yaml': tracing('a') }),
    '--dry-run',
    '--url',
    url,
  ]);
  expect(stderr).toContain('Check --url');
  expect(methods).toEqual(['GET']);
});

describe('--prune', () => {
  const kept = { 'kept.yaml': tracing('kept', 'two') };
  beforeEach(() => Promise.all(['kept', 'stray'].map((name) => api.uploadFlow(tracing(name)))));

  test('deletes the other flows', async () => {
    expect((await apply(folderWith(kept), '.', '--prune', '--yes')).stdout).toContain('1 updated, 1 deleted');
    expect(await names()).toEqual(['kept']);
  });

  test.each([
    ['no --yes', kept, ['.'], 'would delete 1 flow'],
    ['a file', kept, ['kept.yaml', '--yes'], 'only folders'],
    ['an empty folder', {}, ['.', '--yes'], 'There is no flow'],
    ['the wrong folder', { 'other.yaml': tracing('other') }, ['.', '--yes'], 'every flow'],
    ['an emptied file', { ...kept, 'stray.yaml': '' }, ['.', '--yes'], 'stray.yaml is a damaged flow'],
    ['a chained flow', { 'kept.yaml': chaining('kept', 'stray') }, ['.', '--yes'], 'which kept.yaml chains'],
  ])('changes nothing with %s', async (_, files, args, message) => {
    expect(await apply(folderWith(files), ...args, '--prune')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
    expect(await names()).toEqual(['kept', 'stray']);
    expect(await stored('kept')).toMatchObject({ source: tracing('kept') });
  });

  test.each([
    ['y', ['kept', 'stray']],
    ['yes', ['kept']],
  ])('asks on a terminal, and after %j leaves %j', async (answer, left) => {
    const command = [
      process.execPath,
      await builtCommand(),
      'apply',
      folderWith(kept),
      '--prune',
      '--url',
      api.url,
    ];
    const terminal = spawn('python3', ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', ...command]);
    let screen = '';
    terminal.stdout.on('data', (bytes) => {
      const hadAsked = screen.includes('go ahead:');
      screen += bytes;
      if (!hadAsked && screen.includes('go ahead:')) terminal.stdin.write(`${answer}\n`);
    });
    await once(terminal, 'close');
    expect(screen).toContain(`This will delete 1 flow on ${api.url}: "stray".`);
    expect(await names()).toEqual(left);
  });
});
