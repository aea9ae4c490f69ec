import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { folderWith } from '../support/pages';

const FLOWS = join(__dirname, '../../flows');
const example = (name: string) => readFileSync(join(FLOWS, name), 'utf8');
const inFolder = (files: Record<string, string | Uint8Array>, ...args: string[]) =>
  runCatchflow(args, { cwd: folderWith(files) });

const HELLO = { 'hello.yaml': example('hello.yaml'), 'hello.test.yaml': example('hello.test.yaml') };
const BROKEN = 'name: broken\ndo:\n  - tiemout: 1s\n';
const WARNED = 'name: warned\ndo:\n  - chain: { flow: child }\n';

test('the examples are sound, and their tests reach every statement', async () => {
  expect(await runCatchflow(['validate', '--strict', FLOWS])).toMatchObject({ code: 0, stderr: '' });
  const { code, stdout } = await runCatchflow(['test', FLOWS]);
  expect(stdout).not.toMatch(/✗|No test reached/);
  expect(code).toBe(0);
});

describe('validate', () => {
  test('shows the place, the line and the fix', async () => {
    expect(await inFolder({ 'a/broken.yml': BROKEN }, 'validate')).toEqual({
      code: 1,
      stderr: '',
      stdout: [
        'a/broken.yml:3:5: error: "tiemout" is not a statement.',
        '  3 |   - tiemout: 1s',
        '    |     ^',
        '  Did you mean "timeout"?',
        '',
        'Checked 1 flow: 1 error, 0 warnings.',
        '',
      ].join('\n'),
    });
  });

  test('fails on a warning only with --strict', async () => {
    expect(await inFolder({ 'a.yaml': WARNED }, 'validate')).toMatchObject({ code: 0 });
    const { code, stdout } = await inFolder({ 'a.yaml': WARNED }, 'validate', '--strict', '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      valid: false,
      files: [{ file: 'a.yaml', diagnostics: [{ severity: 'warning', line: 3, path: 'do[0].chain.flow' }] }],
    });
  });

  test('shows a hint, and does not count it', async () => {
    const flow = 'name: a\ndo:\n  - command: { packName: Http, name: Request, retry: { attempts: 2 } }\n';
    expect(await inFolder({ 'a.yaml': flow }, 'validate', '--strict')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^a.yaml:3:47: hint: [^]*Checked 1 flow: no problems, 1 hint/),
    });
  });

  test('checks a packs file', async () => {
    const files = { ...HELLO, 'catchflow.packs.yaml': 'packs:\n  Db: { type: postgress }\n' };
    expect(await inFolder(files, 'validate')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(
        /^catchflow.packs.yaml:2:15: error: [^]*1 flow, 1 test file and 1 packs file/,
      ),
    });
  });

  test('knows the flows beside a named file', async () => {
    const files = { 'a.yaml': WARNED, 'b.yaml': 'name: child\ndo: [exit]' };
    expect(await inFolder(files, 'validate', '--strict', 'a.yaml')).toMatchObject({ code: 0 });
  });

  test('searches past what is not ours, and finds each file once', async () => {
    const cwd = folderWith({
      ...HELLO,
      'copy.json': '{"name": "hello", "do": ["exit"]}',
      'compose.yaml': 'services: {}',
      'package.json': '{"name": "app"}',
      'node_modules/x/flow.yaml': BROKEN,
      '.git/flow.yaml': BROKEN,
    });
    symlinkSync(cwd, join(cwd, 'loop'));
    symlinkSync('gone.yaml', join(cwd, 'dangling.yaml'));
    const { stdout } = await runCatchflow(['validate', '--json', '.', 'hello.yaml'], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({
      valid: true,
      skipped: ['compose.yaml'],
      files: [
        { file: 'copy.json', diagnostics: [] },
        {
          file: 'hello.yaml',
          diagnostics: [{ line: 5, message: expect.stringContaining('copy.json has this name') }],
        },
        { file: 'hello.test.yaml', diagnostics: [] },
      ],
    });
  });

  test("keeps a file's control characters from the terminal", async () => {
    const { stdout } = await inFolder({ 'a\u001b[2J.yaml': 'name: a\u001b[31m\ndo: []' }, 'validate');
    expect(stdout).toContain('a\\u001b[2J.yaml:1:8: error');
    expect(stdout).not.toContain('\u001b');
  });
});

test.each([
  ['validate', /no flow in this folder.*catchflow init/],
  ['test', /no test in this folder.*catchflow init/],
  ['test gone.yaml', /Cannot read gone.yaml: there is no such file/],
  ['diagram .', /it is a folder/],
  ['render', /either a template or --file/],
  ['render x --context a', /KEY=VALUE/],
  ['render x --payload {', /--payload:1:/],
])('%s in an empty folder fails in one line', async (args, wording) => {
  const { code, stderr } = await inFolder({}, ...args.split(' '));
  expect([code, stderr.split('\n').length]).toEqual([1, 2]);
  expect(stderr).toMatch(wording);
});

describe('test', () => {
  const failing = { ...HELLO, 'hello.yaml': HELLO['hello.yaml'].replace("'world'", "'<you> & \\u0007'") };

  test('shows expected against actual, and writes JUnit XML', async () => {
    const cwd = folderWith({
      ...failing,
      'broken.yaml': BROKEN,
      'broken.test.yaml': HELLO['hello.test.yaml'],
    });
    const { code, stdout } = await runCatchflow(['test', '--junit', 'out/report.xml'], { cwd });
    expect(code).toBe(1);
    expect(stdout).toContain('broken.yaml:3:5: error');
    expect(stdout).toMatch(
      /hello.test.yaml:14: .*\n +input.message\n +expected: "Hello, world!"\n +actual: +"Hello, <you>/,
    );
    expect(stdout).toContain('1 passed, 1 failed, 1 file with errors');

    const xml = readFileSync(join(cwd, 'out/report.xml'), 'utf8');
    expect(xml).toContain('<testsuites name="catchflow" tests="3" failures="1" errors="1"');
    expect(xml).toContain('Hello, &#60;you&#62; &#38; \\u0007!');
  });

  test('takes a flow for its tests, and picks tests by name', async () => {
    expect(await inFolder(failing, 'test', 'hello.yaml', '--name', 'BY NAME')).toMatchObject({ code: 0 });
    expect(await inFolder(HELLO, 'test', '--name', 'absent')).toMatchObject({ code: 1 });
  });

  test('lists what no test reached, and passes all the same', async () => {
    const files = {
      'a.yaml': 'name: a\ndo:\n  - timeout: 1d\n  - exit: late\n',
      'a.test.yaml': 'tests: [{ name: starts, steps: [start, expectRuns: 1] }]',
      'b.yaml': WARNED,
    };
    expect(await inFolder(files, 'test')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(
        'No test reached:\n  a.yaml:4: exit late\n  b.yaml: it has no test file\n',
      ),
    });
  });
});

describe('render', () => {
  test('has all the variables of a run', async () => {
    const files = {
      'e.json': '{"event": "Paid", "pack": {"name": "Shop"}, "payload": {"id": 9007199254740993}}',
      'i.json': '{"a": ["x"]}',
    };
    const template =
      "{{ Event.Pack.Name }}.{{ Event.Name }} {{ Event.Payload.id }} {{ Context.q }} {{ Input.0 }} {{ datastore('k').a.0 }} {{ secret('S') }}";
    const flags = ['--event', 'e.json', '--context', 'q=a=b', '--input', '[7]', '--item', 'k=@i.json'];
    expect(await inFolder(files, 'render', template, ...flags)).toEqual({
      code: 0,
      stderr: '',
      stdout: 'Shop.Paid 9007199254740993 a=b 7 x [secret S]\n',
    });
  });

  test('types an item as the datastore would', async () => {
    const files = { 'a.txt': 'Hello team,\nit has begun. # 1 of 2', 'b.yaml': 'primary: U11' };
    const flags = ['a=@a.txt', 'b=@b.yaml', 'c=Note: late # 2', 'd={n: 1}'].flatMap((item) => [
      '--item',
      item,
    ]);
    const template = "{{ datastore('a') }}|{{ datastore('b') }}|{{ datastore('c') }}|{{ datastore('d').n }}";
    expect((await inFolder(files, 'render', template, ...flags)).stdout).toBe(
      'Hello team,\nit has begun. # 1 of 2|primary: U11|Note: late # 2|1\n',
    );
  });

  test('refuses an event in a .json file that is not JSON', async () => {
    const files = { 'e.json': '{"event": "Paid",\n "payload": {"count": 1,250}}' };
    expect(await inFolder(files, 'render', '{{ Event.Payload }}', '--event', 'e.json')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/e\.json:2:25: This is not JSON/),
    });
  });

  test('keeps the types of context entries in edition 2', async () => {
    const flags = ['--edition', '2', '--context', 'price=19.5', '--context', 'tags=[a, b]'];
    const { stdout } = await runCatchflow([
      'render',
      "{{ Context.price * 2 }} {{ Context.tags|join('+') }}",
      ...flags,
    ]);
    expect(stdout).toBe('39 a+b\n');
  });

  test.each([
    ['a {{ 1|uper }}', 1, /^template:1:8: error: .*'uper'[^]*upper/],
    ["{{ datastore('k') }}", 1, /^template:1:4: error: .*"k"/],
    ['{{ Event.payload }}', 0, /^template:1:10: warning[^]*"Payload"/],
  ])('locates the problem of %s', async (template, code, wording) => {
    expect(await runCatchflow(['render', template])).toMatchObject({
      code,
      stderr: expect.stringMatching(wording),
    });
  });

  test('reports a bad literal cron once, and keeps other warnings', async () => {
    const { stderr } = await runCatchflow([
      'render',
      "{{ Event.payload }}{{ Event.ReceivedAt|matchesCron:'often' }}",
    ]);
    expect(stderr.match(/(error|warning): .*/g)).toEqual([
      expect.stringMatching(/^warning: .*"payload"/),
      expect.stringMatching(/^error: .*not a valid cron/),
    ]);
  });
});

describe('diagram', () => {
  test("draws a flow, with users' text as text", async () => {
    const flow = JSON.stringify({
      name: 'a',
      do: [{ switch: '{{ Input }}', cases: { '"| x\n%%{init}': [{ trace: '"]\nclick n1 <b>`*`' }] } }],
    });
    const { stdout } = await inFolder({ 'a.json': flow }, 'diagram', 'a.json');
    expect(stdout.split('\n')).toEqual([
      'flowchart TD',
      '  start(["start<br>by the API or a chain"])',
      '  n0{{"switch<br>{{ Input }}"}}',
      '  n1["trace<br>#34;#93; click n1 #60;b#62;#96;#42;#96;"]',
      '  finish(["end"])',
      '  start --> n0',
      '  n0 -->|"#34;#124; x #37;#37;{init}"| n1',
      '  n1 --> finish',
      '  n0 -->|"default"| finish',
      '',
    ]);
  });

  test('prints nothing for a broken flow', async () => {
    expect(await inFolder({ 'a.yaml': BROKEN }, 'diagram', 'a.yaml')).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('a.yaml:3:5'),
    });
  });
});

test('init writes a flow whose tests pass, and overwrites nothing', async () => {
  const cwd = join(tempDir(), 'new folder');
  expect(await runCatchflow(['init', cwd])).toMatchObject({ code: 0 });
  expect(await runCatchflow(['validate', '--strict'], { cwd })).toMatchObject({ code: 0 });
  expect((await runCatchflow(['test'], { cwd })).stdout).toMatch(/reminder\n\n2 passed, 0 failed\n$/);
  for (const file of readdirSync(cwd).filter((name) => name.endsWith('.yaml'))) {
    const schema = /\$schema=(\S+)/.exec(readFileSync(join(cwd, file), 'utf8'))![1]!;
    expect(JSON.parse(readFileSync(join(cwd, schema), 'utf8')).title).toMatch(
      file.includes('.test') ? /tests$/ : /flow$/,
    );
  }

  writeFileSync(join(cwd, 'reminder.yaml'), 'mine');
  expect((await runCatchflow(['init'], { cwd })).stdout).not.toContain('Wrote');
  expect(readFileSync(join(cwd, 'reminder.yaml'), 'utf8')).toBe('mine');
});

test.each<[string, (text: string) => Buffer]>([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('files with %s and odd names read as clean ones', async (_name, encode) => {
  const cwd = folderWith({
    'mes flux/salut à tous #1.YML': encode(HELLO['hello.yaml']),
    'mes flux/salut à tous #1.test.yaml': encode(HELLO['hello.test.yaml'].replaceAll('Ada', 'Zoë')),
    'un événement.json': encode('{\n"payload": "Zoë"\n}\n'),
    'modèle.txt': encode('{{ Event.Payload }}\n!\n'),
  });
  expect((await runCatchflow(['test'], { cwd })).stdout).toMatch(/name\n\n2 passed, 0 failed\n$/);
  expect(
    (await runCatchflow(['render', '--file', 'modèle.txt', '--event', 'un événement.json'], { cwd })).stdout,
  ).toBe('Zoë\n!\n');
});

test.each(['init', 'validate', 'test', 'render x', 'diagram hello.yaml'])(
  '%s loads nothing of the server',
  async (args) => {
    const cwd = folderWith({
      ...HELLO,
      'list.js': `process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`,
    });
    const { code, stderr } = await runCatchflow(args.split(' '), {
      cwd,
      env: { NODE_OPTIONS: '--require ./list.js' },
    });
    const allowed = ['commander', 'yaml', 'lru-cache'];
    expect([code, stderr]).toEqual([0, expect.stringContaining('node_modules/commander')]);
    expect(stderr.match(/(?<=node_modules\/)[^/]+/g)!.filter((name) => !allowed.includes(name))).toEqual([]);
    expect(stderr).not.toMatch(/dist\/src\/(store|gateway|temporal|routing|server)\//);
  },
);
