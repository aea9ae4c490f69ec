import { itemValue } from '../../src/rules/rendering/values';
import { stringifyJson, toJsonValue } from '../../src/template';

const read = (contentType: string, value: Buffer) =>
  itemValue({ key: 'k', description: '', contentType, value });
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['text/plain; charset=windows-1252', Buffer.from([0x5a, 0x6f, 0xeb, 0x80]), 'Zoë€'],
  ['text/plain;Charset="ISO-8859-1"', Buffer.from('Zoë', 'latin1'), 'Zoë'],
  ['text/plain; charset=ISO-8859-1', Buffer.from('Zoë'), 'Zoë'],
  ['text/plain', utf16('\ufeffZoë'), 'Zoë'],
  ['text/plain', utf16('\ufeffZoë').swap16(), 'Zoë'],
  ['text/plain; charset=utf-16le', utf16('Да'), 'Да'],
  ['application/x-www-form-urlencoded', Buffer.from('\ufeffU11'), 'U11'],
  ['text/plain', Buffer.from(''), ''],
])('an item of the type %s is decoded (%#)', (type, bytes, text) => {
  expect(read(type, bytes)).toBe(text);
});

test('so is one that holds JSON', () => {
  const value = read('application/json', utf16('\ufeff{"name": "Zoë"}'));
  expect(stringifyJson(toJsonValue(value))).toBe('{"name":"Zoë"}');
});

test.each([
  [
    'text/plain',
    Buffer.from('a\nZoë', 'latin1'),
    /item "k" cannot be read as text, at line 2.*0xEB.*charset/,
  ],
  ['text/plain; charset=klingon', Buffer.from('Zoë', 'latin1'), /charset is unknown/],
  ['image/png', Buffer.from([0x89, 0x50, 0x4e, 0x47]), /cannot be read as text/],
])("bytes that are no text under %s are the template's error", (type, bytes, message) => {
  expect(() => read(type, bytes)).toThrow(
    expect.objectContaining({ name: 'RenderError', message: expect.stringMatching(message) }),
  );
});
