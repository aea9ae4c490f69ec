import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv2020 from 'ajv/dist/2020';
import { parse } from 'yaml';
import { checkPacksFile } from '../../src/packs/file/read-packs-file';
import { packsFileSchema } from '../../src/packs/file/schema';
import { ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';
import { runCatchflow } from '../support/command';
import { writePacksFile } from './configured-harness';

const check = (text: string) => checkPacksFile(writePacksFile(text).path);
const problemsIn = (text: string) =>
  check(text).diagnostics.map(({ severity, line, column, message, fix = '' }) =>
    `${severity} ${line}:${column} ${message} ${fix}`.trim(),
  );
const api = (more: string) => `packs:\n  Api:\n    type: openapi\n    document: a.json\n    ${more}`;
const fitsSchema = new Ajv2020({ strict: false, validateFormats: false }).compile(packsFileSchema());

test.each([
  ['pack: {}', 'error 1:1 "pack" is not a key of the packs file. Did you mean "packs"?'],
  ['packs:\n  - type: mcp', 'error 2:3 "packs" must be a map, but it is a list.'],
  ['packs:\n  Api: { type: openApi }', 'error 2:16 There is no type "openApi". Did you mean "openapi"?'],
  ['packs:\n  Api: { document: a }', 'error 2:3 "type" is missing from "Api". The types are "openapi"'],
  ['packs:\n  Api: { type: openapi }', 'error 2:3 "document" is missing from "Api". Add it. The path or URL'],
  [
    'packs:\n  Api: { type: openapi, documnet: a }',
    'error 2:25 "documnet" is not a key of "Api". Did you mean "document"?',
  ],
  [api('timeuot: 5s'), 'error 5:5 "timeuot" is not a key of "Api". Did you mean "timeout"?'],
  [api('url: example.com'), 'error 5:10 "url" is not valid: it must be a URL that begins with http://'],
  [api('only: issues/*'), 'error 5:11 "only" is not valid: it must be a list.'],
  [api('auth: { secret: TOKEN }'), 'error 5:11 "auth" is not valid: it must be a map.'],
  [api('auth: { basic: { password: { secret: A } } }'), 'error 5:13 "user" is missing from "basic".'],
  [api('auth: { bearer: { secret: ghp-1/2 } }'), "error 5:31 This is not a secret's name."],
  ['hooks:\n  a: { sender: strype }', 'error 2:16 "sender" is not valid: it must be one of github, standard'],
  ['hooks:\n  a: { id: event.id }', 'error 2:12 "id" is not valid: it must be a path'],
])('%j is an error, also by the JSON Schema', (text, problem) => {
  expect(problemsIn(text)).toEqual([expect.stringContaining(problem)]);
  // The schema says what shape a value has, and not how a URL is spelt.
  if (!text.includes('example.com')) expect(fitsSchema(parse(text))).toBe(false);
});

test.each([
  [api('timeout: 30'), 'error 5:14 "timeout" is not valid: it must be a duration with its unit'],
  [api('timeout: { secret: A }'), 'error 2:3 labels, timeout, maxOutput, concurrency cannot be secrets.'],
  [api('auth: {}'), 'error 5:11 "auth" is not valid: it must have one of bearer'],
  [api(`auth: { bearer: "{{ secret('A') }}" }`), 'error 5:21 The packs file has no templates.'],
  [api('auth: { bearer: ghp_123 }'), 'warning 5:21 "bearer" is used as it is written here'],
  ['hooks:\n  a: { secret: STRIPE }', 'warning 2:16 "secret" is used as it is written here'],
  [
    'hooks:\n  a: { sender: jira, signature: { header: X } }',
    'error 2:33 "signature" is not valid: a hook with a sender',
  ],
  ['hooks:\n  a: {}\n  a: {}', 'error 3:3 The key "a" is repeated.'],
  ['packs:\n  Http: { type: openapi, document: a }', 'error 2:3 "Http" is the name of a built-in pack.'],
])('%j gets one message', (text, problem) => {
  expect(problemsIn(text)).toEqual([expect.stringContaining(problem)]);
});

test.each(['', '# Nothing yet\n', 'hooks:\npacks:\n', 'hooks:\n  bare:\n', api('url: { secret: URL }')])(
  '%j is sound',
  (text) => {
    expect(problemsIn(text)).toEqual([]);
    expect(fitsSchema(parse(text))).toBe(true);
  },
);

test('a secret stands for any text, and is checked once it is known', () => {
  const [entry] = check(api('url: { secret: URL }\n    headers: { X-Version: 1.10 }')).file!.packs;
  expect(entry!.read(() => 'https://api/')).toMatchObject({
    url: 'https://api',
    headers: { 'X-Version': '1.10' },
  });
  expect(() => entry!.read(() => 'hush')).toThrow(
    /^The secret URL does not fit packs.Api.url: it must be a URL(?!.*hush)/,
  );
});

test("the examples' packs files are sound, also by the JSON Schema", () => {
  const folder = join(ROOT, 'examples/connections');
  const paths = readdirSync(folder).flatMap((name) =>
    name.endsWith('.packs.yaml') ? join(folder, name) : [],
  );
  expect(paths.length).toBeGreaterThan(1);
  for (const path of paths) {
    expect(checkPacksFile(path).diagnostics).toEqual([]);
    expect([path, fitsSchema(parse(readFileSync(path, 'utf8')))]).toEqual([path, true]);
  }
});

test('the examples pass their tests', async () => {
  const { code, stdout } = await runCatchflow(['test', join(ROOT, 'examples/connections')]);
  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('order-status') });
});

test('the file in the current folder is found, and its error stops a pack and fails validate', async () => {
  const { folder: cwd } = writePacksFile(api('uri: a'));
  const message = /catchflow\.packs\.yaml:5:5: .*"uri" is not a key of "Api"/;
  expect(await runCatchflow(['pack', 'run', 'Api'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
  expect(await runCatchflow(['validate'], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(message),
  });
});

test('a file that is named but missing is an error', () => {
  expect(() => checkPacksFile(join(tempDir(), 'none.yaml'))).toThrow(/none\.yaml.*CATCHFLOW_PACKS_FILE/);
});
