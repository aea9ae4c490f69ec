import { payloadFor } from '../../src/console/runs/match-payload';
import { stringifyJson } from '../../src/template/json';

test.each<[[string, string][], string]>([
  [[], '{}'],
  [
    [
      ['order.id', '4712 '],
      ['order.kind', 'a'],
    ],
    '{"order":{"id":"4712 ","kind":"a"}}',
  ],
  [[['items[1].sku', 'x']], '{"items":[null,{"sku":"x"}]}'],
  [[['orders.4711', 'paid']], '{"orders":{"4711":"paid"}}'],
  [[["labels['app.io/name']", 'shop']], '{"labels":{"app.io/name":"shop"}}'],
  [
    [
      ['a', '1'],
      ['a.b', '2'],
    ],
    '{"a":"1","a.b":"2"}',
  ],
  [
    [
      ['a.b', '2'],
      ['a', '1'],
    ],
    '{"a":"1","a.b":"2"}',
  ],
  [[['__proto__.x', '1']], '{"__proto__":{"x":"1"}}'],
])('the payload for the match %j is %s', (match, json) => {
  expect(stringifyJson(payloadFor(match))).toBe(json);
});
