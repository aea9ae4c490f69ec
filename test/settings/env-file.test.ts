import { parseEnvFile } from '../../src/settings/env-file';
import { utf16 } from '../cli/files';

const parse = (text: string | Buffer) => Object.fromEntries(parseEnvFile(Buffer.from(text), '.env'));

test.each([
  ['A=b#c', 'b#c'],
  ['A=b c # note', 'b c'],
  ['export A = b=c ', 'b=c'],
  ['A= # unset', ''],
  ['A=', ''],
  ["A='b # $c\\n' # note", 'b # $c\\n'],
  ['A="one\r\ntwo\\n\\"3\\""\r\n', 'one\ntwo\n"3"'],
  ['\ufeff# note\n\nA=old\nA=Zoë', 'Zoë'],
])('%j sets A to %j', (text, value) => {
  expect(parse(text)).toEqual({ A: value });
});

test('UTF-16 is read, and an old code page is refused', () => {
  expect(parse(utf16('A=Zoë\r\n'))).toEqual({ A: 'Zoë' });
  expect(() => parse(Buffer.from('A=Zoë', 'latin1'))).toThrow('.env is not UTF-8');
});

test.each(['B: hunter2', 'B="hunter2', 'hunter2'])('the line %s is located, and not repeated', (line) => {
  expect(() => parse(`A=1\n${line}\nC=3`)).toThrow(/^\.env:2: (?!.*hunter2)/);
});
