import { checkInput } from '../../src/packs/check-input';
import { splitMultipart } from '../../src/packs/multipart';
import { baseUrlOf, type Node } from '../../src/packs/openapi/document';
import { inputSchemaOf } from '../../src/packs/openapi/input-schema';
import { readOperations } from '../../src/packs/openapi/operations';
import { buildRequest } from '../../src/packs/openapi/request';
import { convertInput } from '../../src/sdk/convert';
import { type JsonValue, parseJson, stringifyJson } from '../../src/template/json';

const V2 = { swagger: '2.0' };
const V3 = { openapi: '3.0.3' };

/** Takes an input the whole way: converted, checked and built. A string is its JSON text. */
async function build(base: Node, path: string, post: object, given: object | string) {
  const document = { ...base, paths: { [path]: { post } } };
  const [operation] = readOperations(document, () => undefined);
  const input = inputSchemaOf(operation!, document);
  const exact = convertInput(parseJson(typeof given === 'string' ? given : JSON.stringify(given)), input);
  await checkInput({ input }, JSON.parse(stringifyJson(exact)));
  const target = { document, baseUrl: 'http://api/v1', headers: new Headers({ 'x-key': 'ours' }) };
  const { url, headers, body } = await buildRequest(operation!, exact as Map<string, JsonValue>, target);
  return { path: url.href.replace('http://api/v1', ''), headers: Object.fromEntries(headers), body };
}

const jsonBody = (schema: object) => ({
  requestBody: { required: true, content: { 'application/json': { schema } } },
});

test.each<[object, unknown, string]>([
  [{}, 'a b&c', '?p=a%20b%26c'],
  [{}, [1, 2], '?p=1&p=2'],
  [{}, { x: 1, y: 2 }, '?x=1&y=2'],
  [{ explode: false }, [1, 2], '?p=1%2C2'],
  [{ explode: false }, { x: 1, y: 2 }, '?p=x%2C1%2Cy%2C2'],
  [{ style: 'pipeDelimited' }, [1, 2], '?p=1%7C2'],
  [{ style: 'deepObject', explode: true }, { x: { y: 1 } }, '?p%5Bx%5D%5By%5D=1'],
  [{ content: { 'application/json': {} } }, { x: 1 }, '?p=%7B%22x%22%3A1%7D'],
  [{ schema: { type: 'boolean' } }, 'True', '?p=true'],
  [{ schema: { type: 'integer' } }, null, ''],
])('a query parameter %j with %j', async (more, p, query) => {
  const parameters = [{ name: 'p', in: 'query', ...more }];
  expect((await build(V3, '/a', { parameters }, { p })).path).toBe(`/a${query}`);
});

test.each([
  [undefined, '?p=1%2C2'],
  ['multi', '?p=1&p=2'],
  ['ssv', '?p=1%202'],
])("Swagger 2's collectionFormat %s", async (collectionFormat, query) => {
  const parameters = [
    { name: 'p', in: 'query', type: 'array', items: { type: 'integer' }, collectionFormat },
  ];
  expect((await build(V2, '/a', { parameters }, { p: '[1, "2"]' })).path).toBe(`/a${query}`);
});

describe('a value in a path', () => {
  const withPath = (p: unknown, more = {}) =>
    build(V3, '/a/{p}/b', { parameters: [{ name: 'p', in: 'path', ...more }] }, { p });

  test.each<[unknown, object, string]>([
    ['x/y?z#', {}, 'x%2Fy%3Fz%23'],
    ['%2e%2e', {}, '%252e%252e'],
    ['x/y z', { 'x-multi-segment': true }, 'x/y%20z'],
    [[1, 2], { style: 'matrix', explode: true }, ';p=1;p=2'],
    [[1, 2], { style: 'label' }, '.1,2'],
  ])('%j under %j stays one value', async (p, more, segment) => {
    expect((await withPath(p, more)).path).toBe(`/a/${segment}/b`);
  });

  test.each(['', '.', '..', '../admin', 'x/..'])('%j cannot lead to another endpoint', async (p) => {
    await expect(withPath(p)).rejects.toThrow('{p} in the path cannot');
    await expect(withPath(p, { 'x-multi-segment': true })).rejects.toThrow('{p} in the path cannot');
  });
});

test("headers and cookies are sent, but not over the configuration's", async () => {
  const parameters = [
    { name: 'X-Trace', in: 'header' },
    { name: 'X-Key', in: 'header' },
    { name: 'id', in: 'cookie' },
    { name: 'id', in: 'query' },
  ];
  expect(
    await build(V3, '/a', { parameters }, { 'X-Trace': 7, 'X-Key': 'mine', id: 'a;b', 'query.id': 1 }),
  ).toEqual({
    path: '/a?id=1',
    headers: { 'x-trace': '7', 'x-key': 'ours', cookie: 'id=a%3Bb' },
  });
});

describe('a body', () => {
  const Tree = {
    type: 'object',
    required: ['id', 'size'],
    properties: {
      id: { type: 'string', readOnly: true },
      size: { type: 'integer' },
      name: { type: 'string' },
      child: { $ref: '#/components/schemas/Tree' },
    },
  };
  const send = (input: object | string) =>
    build(
      { ...V3, components: { schemas: { Tree } } },
      '/a',
      jsonBody({ $ref: '#/components/schemas/Tree' }),
      input,
    );

  test('is converted at any depth of a circular schema, and keeps every digit', async () => {
    const nest = (leaf: string) => '{"size":1,"name":null,"child":'.repeat(6) + leaf + '}'.repeat(6);
    const { body } = await send(`{"body": ${nest('{"size":"12345678901234567890","name":1.10}')}}`);
    expect(body).toBe(nest('{"size":12345678901234567890,"name":"1.10"}'));
  });

  test.each([
    [{}, 'input.body: it is missing'],
    [{ body: {} }, 'input.body.size: it is missing'],
    [{ body: { size: 'big' } }, 'input.body.size: it must be integer'],
    [{ body: { size: 1 }, bodi: 1 }, 'input.bodi: there is no such key (it takes body)'],
  ])('%j is refused', (input, message) => expect(send(input)).rejects.toThrow(message));

  test('is a form where the document wants one', async () => {
    const requestBody = { content: { 'application/x-www-form-urlencoded': { schema: { type: 'object' } } } };
    expect((await build(V3, '/a', { requestBody }, { body: { a: 'b c', card: { cvc: 1 } } })).body).toBe(
      'a=b+c&card%5Bcvc%5D=1',
    );
  });

  test("holds Swagger 2's form fields and files", async () => {
    const parameters = [
      { name: 'note', in: 'formData', type: 'string' },
      { name: 'file', in: 'formData', type: 'file' },
    ];
    const file = { filename: 'a.bin', content: 'iVA=', contentEncoding: 'base64' };
    const { body, headers } = await build(V2, '/a', { parameters }, { note: 'hi', file });
    const parts = splitMultipart(Buffer.from(body!), headers['content-type']!, (cause) => new Error(cause));
    expect(parts).toMatchObject([
      { name: 'note', content: Buffer.from('hi') },
      { name: 'file', filename: 'a.bin', content: Buffer.from([0x89, 0x50]) },
    ]);
  });
});

test('an operation without an id of its own is named by its method and path, and a broken one is left out', () => {
  const skipped: string[] = [];
  const item = {
    get: { operationId: 'x' },
    put: { operationId: 'x' },
    post: {},
    delete: { parameters: [{ $ref: 'other.yaml#/p' }] },
  };
  const operations = readOperations({ ...V3, paths: { '/a': item } }, (what) => skipped.push(what));
  expect([operations.map(({ name }) => name), skipped]).toEqual([['x', 'PUT /a', 'POST /a'], ['DELETE /a']]);
});

test.each<[Node, string | undefined, string]>([
  [{ basePath: '/api/v1' }, undefined, 'http://docs:81/api/v1'],
  [{ basePath: '/api/v1' }, 'https://own', 'https://own/api/v1'],
  [{ basePath: '/api/v1' }, 'https://own/git/api/v1', 'https://own/git/api/v1'],
  [{ host: 'api', schemes: ['http', 'https'] }, undefined, 'https://api'],
  [
    { servers: [{ url: 'https://{region}.api/v2/', variables: { region: { default: 'eu' } } }] },
    undefined,
    'https://eu.api/v2',
  ],
  [{ servers: [{ url: 'https://{tenant}.api/v2' }] }, 'https://own', 'https://own/v2'],
  [{ servers: [{ url: '/v3' }] }, undefined, 'http://docs:81/v3'],
])('the API of %j with the url %s is at %s', (document, configured, url) => {
  expect(baseUrlOf(document, new URL('http://docs:81/doc.json'), configured)).toBe(url);
});

test('a file that names no host needs a url', () => {
  expect(() => baseUrlOf({ basePath: '/api' }, '/etc/doc.json', undefined)).toThrow(
    '"url" in the packs file',
  );
});
