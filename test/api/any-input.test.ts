import fc from 'fast-check';
import { parse } from 'yaml';
import { describeOnBothDatabases } from '../support/postgres';
import { startServer, type TestServer } from '../support/server';

interface Operation {
  parameters: { name: string; in: string }[];
}

const REQUESTS_PER_ROUTE = 40;

/** The pack, the flow and the item "known" exist. */
const text = fc.oneof(
  fc.constant('known'),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.constantFrom('\0', 'a\0b', '\ud800', '__proto__', 'constructor', '%', "'", 'a:b,c', 'é'.repeat(500)),
  fc.constantFrom('0', '1', '-1', '1.5', '1e999', '9'.repeat(30), '{{', '{{ 1|upper }}', '{% if'),
  fc.constantFrom('2024-03-09T14:05:07Z', '0000-01-01T00:00:00+23:59', '9999-12-31T23:59:60-23:59'),
);
const value = fc.oneof(
  { arbitrary: text, weight: 4 },
  { arbitrary: fc.jsonValue({ maxDepth: 2 }), weight: 1 },
);
const labels = fc.dictionary(text, text, { maxKeys: 2 });
const named = fc.record({ name: value, packName: value, packLabels: labels, input: value });

/** Near enough to each route's body to get past the first check. */
const object = fc.record({
  name: value,
  event: value,
  payload: value,
  input: value,
  labels,
  commands: fc.array(named, { maxLength: 2 }),
  steps: fc.array(fc.record({ id: value, event: named, context: labels, command: named }), { maxLength: 1 }),
  createdAt: fc.option(text, { nil: undefined, freq: 2 }),
});
const body = fc.oneof(
  { arbitrary: object.map((fields) => JSON.stringify(fields)), weight: 5 },
  { arbitrary: fc.oneof(fc.json(), fc.string(), fc.uint8Array()), weight: 2 },
);
const mediaType = fc.constantFrom(
  'application/json',
  'application/yaml',
  'text/yaml; charset=nonsense',
  'multipart/form-data',
  'multipart/form-data; boundary="(["',
  ';;=',
  'é/é',
  '',
);
const encoded = fc.oneof(
  { arbitrary: text.map((part) => encodeURIComponent(Buffer.from(part).toString())), weight: 5 },
  { arbitrary: fc.constant('known'), weight: 5 },
  { arbitrary: fc.constantFrom('%', '%ff', '%ed%a0%80', ''), weight: 1 },
);

function requestsTo(path: string, { parameters }: Operation) {
  const names = (place: string) => parameters.filter((it) => it.in === place).map(({ name }) => name);
  const valuesOf = (place: string) => Object.fromEntries(names(place).map((name) => [name, encoded]));
  return fc.record({
    url: fc
      .tuple(fc.record(valuesOf('path')), fc.record(valuesOf('query'), { requiredKeys: [] }))
      .map(([segments, query]) => {
        // Of a repeated parameter the first counts, so no take is held.
        const pairs = Object.entries(query).map(([name, given]) => `&${name}=${given}`);
        return `${path.replace(/\{(\w+)\}/g, (_, name: string) => segments[name]!)}?wait=0${pairs.join('')}`;
      }),
    headers: fc.record(
      { 'content-type': mediaType, accept: mediaType, 'idempotency-key': encoded, 'x-flyte-host': mediaType },
      { requiredKeys: [] },
    ),
    body,
  });
}

describeOnBothDatabases('odd input', (database) => {
  let server: TestServer;

  beforeAll(async () => {
    server = await startServer({ database, ready: false });
  });
  afterAll(() => server.stop());

  test('no route answers it with a server error', async () => {
    const { api } = server;
    const { paths } = parse((await api.request('GET', '/v1/swagger')).text);
    const statuses = new Set<number>();

    for (const [path, operations] of Object.entries<Record<string, Operation>>(paths)) {
      if (!path.startsWith('/v1/') || path === '/v1/swagger') continue;
      await api.registerPack('known');
      await api.uploadFlow({ name: 'known', do: [{ trace: 'ran' }] });
      await api.request('PUT', '/v1/datastore/known', 'value');

      for (const [method, operation] of Object.entries(operations)) {
        const isAnswered = fc.asyncProperty(requestsTo(path, operation), async ({ url, headers, body }) => {
          const sent = method === 'get' ? undefined : body;
          const response = await fetch(api.url + url, { method, headers, body: sent });
          await response.arrayBuffer();
          statuses.add(response.status);
          if (response.status >= 500) throw new Error(`${method} ${url} failed:\n${server.output}`);
          if (response.status >= 400) {
            expect(response.headers.get('content-type')).toBe('application/problem+json');
          }
        });
        await fc.assert(isAnswered, { seed: 1, numRuns: REQUESTS_PER_ROUTE, endOnFailure: true });
      }
    }

    // What got in must also come out.
    for (const list of ['packs', 'flows', 'datastore', 'runs', 'audit/flows']) {
      await api.expectStatus([200], 'GET', `/v1/${list}`, undefined, { accept: 'application/yaml' });
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 202, 204, 400, 404]));
  });
});
