import { readMessage } from '../../src/packs/webhook/message';
import { queryOf } from '../../src/packs/webhook/fields';
import { stringifyJson } from '../../src/template/json';

const FORM = 'application/x-www-form-urlencoded';

function read(body: string | Buffer, headers: Record<string, string>) {
  const delivery = { name: 'a', method: 'POST', url: '/', signal: AbortSignal.abort() };
  return readMessage({
    ...delivery,
    headers,
    body: typeof body === 'string' ? Buffer.from(body, 'latin1') : body,
  });
}
const bodyOf = (body: string | Buffer, type: string) =>
  JSON.parse(stringifyJson(read(body, { 'content-type': type }).body));

test.each([
  ['; charset=ISO-8859-1', 'name=Zo%EB', 'Zoë'],
  ['; charset=ISO-8859-1', 'name=Zo\xeb', 'Zoë'],
  ['; charset=ISO-8859-1', 'name=Zo%C3%AB', 'Zoë'],
  ['; charset=Shift_JIS', 'name=%93%FA%96%7B', '日本'],
  ['', 'name=Zo%EB+%80', 'Zoë €'],
  ['', 'name=%C8%E2%E0%ED&_charset_=windows-1251', 'Иван'],
  ['', 'name=Zo\xc3\xab', 'Zoë'],
  ['', 'name=100%+a=b%2B', '100% a=b+'],
])('a form%s with %j', (parameters, body, name) => {
  expect(bodyOf(body, FORM + parameters)).toMatchObject({ name });
});

test('a query and a header are read as they were meant, in UTF-8 or not', () => {
  expect([...queryOf('/a?one=Zo%EB&two=Zo%C3%AB').values()]).toEqual(['Zoë', 'Zoë']);
  const { headers } = read('', { one: 'Zo\xeb', two: Buffer.from('Zoë 日本').toString('latin1') });
  expect([...headers.values()]).toEqual(['Zoë', 'Zoë 日本']);
});

test('a multipart form gives its fields and files', async () => {
  const form = new FormData();
  form.append('tag', 'a');
  form.append('tag', 'Zoë');
  form.append('notes', new Blob(['one\r\ntwo'], { type: 'text/plain' }), 'größe.txt');
  form.append('logo', new Blob([new Uint8Array([0x89, 0x50])], { type: 'image/png' }), 'logo.png');
  const encoded = new Response(form);
  expect(bodyOf(Buffer.from(await encoded.arrayBuffer()), encoded.headers.get('content-type')!)).toEqual({
    tag: ['a', 'Zoë'],
    notes: { filename: 'größe.txt', contentType: 'text/plain', size: 8, content: 'one\r\ntwo' },
    logo: {
      filename: 'logo.png',
      contentType: 'image/png',
      size: 2,
      content: 'iVA=',
      contentEncoding: 'base64',
    },
  });
});

test('a part is read in its own charset, and a form that is cut off is refused', () => {
  const part =
    '--b\r\nContent-Disposition: form-data; name=a\r\nContent-Type: text/plain; charset=koi8-r\r\n\r\n\xc4\xc1\r\n';
  expect(bodyOf(`${part}--b--`, 'multipart/form-data; boundary=b')).toEqual({ a: 'да' });
  expect(() => bodyOf(part, 'multipart/form-data; boundary=b')).toThrow('closing boundary is missing');
});
