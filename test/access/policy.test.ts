import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { admits, Policy } from '../../src/gateway/access/policy';
import { readPolicyFile } from '../../src/gateway/access/policy-file';
import { ROOT } from '../support/build';
import { tempDir } from '../support/cleanup';

const file = join(tempDir(), 'policy.yaml');

function read(yaml: string) {
  writeFileSync(file, yaml);
  const warnings: string[] = [];
  const entries = readPolicyFile(file, (warning) => warnings.push(warning));
  const policy = new Policy(entries);
  const find = (line: string) => policy.find(line.split(' ')[0]!, line.replace(/^\w+ /, '').split('/'));
  return { entries, warnings, find };
}

describe('the closest entry', () => {
  const paths = [
    '/*',
    '/a/*',
    '/a/:x',
    '/a/b',
    '/a/*/z',
    '/a/:x/c',
    '/:y/b/c/d',
    '/a/pre:x',
    '/fl*',
    '/s%20t',
  ];

  test.each([
    ['/', '/*'],
    ['/a', '/*'],
    ['/a/b', '/a/b'],
    ['/a/bb', '/a/:x'],
    ['/a/b/c', '/a/:x/c'],
    ['/a/b/c/d', '/a/*'],
    ['/q/b/c/d', '/:y/b/c/d'],
    ['/a/1/2/3/z', '/a/*/z'],
    ['/a/1/z/3', '/a/*'],
    ['/a/prefix', '/a/pre:x'],
    ['/flows/x', '/fl*'],
    ['/s t', '/s%20t'],
  ])('for %s is %s, in any order of the file', (path, closest) => {
    for (const order of [paths, paths.toReversed()]) {
      const { find } = read(JSON.stringify(order.map((path) => ({ path }))));
      expect(find(`GET ${path}`)?.entry.path).toBe(closest);
    }
  });

  test.each([
    ['POST /a/b', 2],
    ['GET /a/b', 1],
    ['HEAD /a/b', 1],
    ['PUT /a/b', 0],
    ['GET /a/none', 0],
    ['GET /b', -1],
  ])('for %s is number %d', (line, index) => {
    const { find, entries } = read(`
      - { path: /a/* }
      - { path: /a/b, methods: [GET, POST] }
      - { path: /a/b, methods: [POST] }
      - { path: /a/none, methods: [] }`);
    expect(entries.indexOf(find(line)?.entry as never)).toBe(index);
  });
});

test.each([
  [{ groups: ['x', 'dev'] }, true],
  [{ groups: 'ops' }, true],
  [{ groups: ['007'] }, true],
  [{ admin: true }, true],
  [{ level: 3 }, true],
  [{ team: 'red' }, true],
  [{ red: 'owner' }, true],
  [{}, false],
  [{ groups: ['Dev', 'developers', 7, ['dev']] }, false],
  [{ groups: { dev: true }, admin: false, level: 30 }, false],
  [{ team: ':team', ':team': 'owner', blue: 'owner' }, false],
  [{ nobody: '', stray: '' }, false],
])('the claims %j are enough: %s', (claims, expected) => {
  const { find } = read(`
    - path: /teams/:team
      claims:
        groups: [dev, ops, 007]
        admin: [true]
        level: [3]
        team: [":team"]
        ":team": [owner]
        nobody:
        stray: [":other"]`);
  expect(admits(find('GET /teams/red')!, claims)).toBe(expected);
});

test.each([
  ['GET /health', {}, true],
  ['GET /v1/runs', { groups: ['dev'] }, true],
  ['POST /v1/flows', { groups: ['dev'] }, false],
  ['POST /v1/flows', { groups: ['admin'] }, true],
  ['POST /v1/packs/Chat/actions/take', { sub: 'Chat' }, true],
  ['POST /v1/packs/Deploy/actions/take', { sub: 'Chat', groups: ['packs'] }, false],
])("the manual's policy lets %s through with %j: %s", (line, claims, expected) => {
  const manual = readFileSync(join(ROOT, 'docs/security.md'), 'utf8');
  const ruling = read(/```yaml\n(.*?)```/s.exec(manual)![1]!).find(line)!;
  expect(ruling.entry.claims.length === 0 || admits(ruling, claims)).toBe(expected);
});

test('anchors, merges and empty values are read', () => {
  const { entries } = read(`
    - &first { path: /a, claims: { groups: [dev] } }
    - { <<: *first, path: /b }
    - path: /c
      methods:
      claims:`);
  const claims = [['groups', ['dev']]];
  expect(entries).toEqual([
    { path: '/a', claims },
    { path: '/b', claims },
    { path: '/c', claims: [] },
  ]);
});

test('what has no effect gets a warning', () => {
  expect(read('- path: /a\n- { path: /b, note: x, claims: { sub: [":id"] } }').warnings).toEqual([
    `${file}, line 2: the key "note" is ignored.`,
    `${file}, line 2: :id is not in the path /b, so no token can match it.`,
  ]);
});

test.each([
  ['', 'it must be a YAML list'],
  ['path: /a', 'it must be a YAML list'],
  ['- path: [', 'at line 1'],
  ['- /a', 'line 1: an entry must be a map'],
  ['- path: /a\n- methods: [GET]', 'line 2: "path" must begin with a slash'],
  ['- path: /*.json', 'must end its segment'],
  ['- { path: /a, methods: [get] }', '"methods" must be a list of some of GET'],
  ['- { path: /a, claims: { groups: dev } }', 'a list of values'],
  ['- { path: /a, claims: [dev] }', 'a list of values'],
  ['- { path: /a, claim: { groups: [dev] } }', 'Write "claims"'],
  ['- { path: /a, Methods: [GET] }', 'Write "methods"'],
  ['- { path: /a, groups: [dev] }', 'the entry has no "claims"'],
])('the file %j stops the start', (yaml, message) => {
  expect(() => read(yaml)).toThrow(message);
});

test('so does a file that is not there', () => {
  expect(() => readPolicyFile(`${file}.gone`, () => {})).toThrow(/CATCHFLOW_AUTH_POLICY_PATH.*ENOENT/);
});

test.each([
  ['realm_access.roles', { realm_access: { roles: ['ops'] } }, true],
  ['resource_access.my.app.roles', { resource_access: { 'my.app': { roles: ['ops'] } } }, true],
  ['https://example.com/roles', { 'https://example.com/roles': ['ops'] }, true],
  ['a.b', { 'a.b': 'dev', a: { b: 'ops' } }, false],
  ['a.0', { a: ['ops'] }, false],
  ['scope', { scope: 'openid ops email' }, true],
  ['scope', { scope: 'openid devops' }, false],
  ['name', { name: 'not ops' }, false],
])('the claim %s of %j holds ops: %s', (name, claims, expected) => {
  expect(admits(read(`- { path: /, claims: { "${name}": [ops] } }`).find('GET /')!, claims)).toBe(expected);
});
