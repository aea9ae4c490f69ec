import fc from 'fast-check';
import { parse } from 'yaml';
import type { Api } from '../support/api';

interface Operation {
  parameters: { name: string; in: string }[];
}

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

export function requestsTo(path: string, { parameters }: Operation) {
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

/** What the server's OpenAPI document lists under /v1/, but for the document itself. */
export async function operationsOf(api: Api) {
  const { paths } = parse((await api.request('GET', '/v1/swagger')).text);
  return Object.entries<Record<string, Operation>>(paths)
    .filter(([path]) => path.startsWith('/v1/') && path !== '/v1/swagger')
    .flatMap(([path, operations]) =>
      Object.entries(operations).map(([method, operation]) => ({ path, method, operation })),
    );
}
