import { join } from 'node:path';
import { valueOf } from '../../src/cli/files/read-value';
import { readItemValue } from '../../src/cli/remote/item-value';
import { stringifyJson } from '../../src/template/json';
import { folderWith, utf16 } from './files';

const file = (name: string, content: string | Buffer) => `@${join(folderWith({ [name]: content }), name)}`;

test.each([
  ['a.json', '{"count": 1,250}', /a\.json:1:13: This is not JSON/],
  ['a.JSON', '{\n  "load": NaN\n}', /a\.JSON:2:11: This is not JSON/],
  ['a.json', 'count: 3', /This is not JSON/],
  ['payload.txt', '[{"on": True}]', /This is not JSON/],
  ['a.yaml', '{"count": 1,250}', /This is not JSON/],
  ['a.json', ' \r\n', /a\.json is empty/],
  ['a.yaml', '---\n# Nothing yet\n', /a\.yaml is empty/],
])('the file %s with %j is refused', (name, content, message) => {
  expect(() => valueOf('--payload', file(name, content))).toThrow(message);
});

test.each(['{"count": 1,250}', '{"load": NaN}', '{"who": None}', '{“who”: “Ada”}'])(
  'typing %s is refused',
  (typed) => {
    expect(() => valueOf('--payload', typed)).toThrow(/^--payload:1:\d+: This is not JSON/);
  },
);

test('JSON and YAML are read as they were meant', () => {
  const given = [
    '{"who": Ada}',
    '{who: Ada}',
    file('a.yaml', 'who: Ada'),
    file('a.json', utf16('{"who": "Ada"}')),
  ];
  expect(given.map((each) => stringifyJson(valueOf('--payload', each)))).toEqual(
    given.map(() => '{"who":"Ada"}'),
  );
});

test('an item that is broken JSON is refused, unless it is said to be text', () => {
  for (const value of ['{"a": 1,}', file('teams', '{"a": 1,}'), file('teams.json', '[1,]')]) {
    expect(() => readItemValue(value)).toThrow('This is not JSON');
  }
  expect(readItemValue('{"a": 1,}', 'text/plain').type).toBe('text/plain');
  expect(readItemValue('[urgent] Call back').type).toMatch(/^text\/plain/);
});
