import fc from 'fast-check';
import {
  compileTemplate,
  decodeValue,
  encodeValue,
  parseJson,
  stringifyJson,
  toJsonValue,
} from '../../src/template';
import { FILTERS } from '../../src/template/edition-2/filters';
import { TEMPLATE_NAMES } from '../../src/template/names';
import { anyText, joined, runs, settles, variables, words } from './arbitraries';
import { generate, VARIABLES } from './differential/generator';
import { environment, failureOf, jinja } from './environment';

const { functions, methods, tags, tests } = TEMPLATE_NAMES[2];
const timely = words(
  "now() '1d'|duration '-1.5h'|duration '9999-12-31'|datetime now()|zone('Europe/Berlin')",
).map((text) => `(${text})`);
const operand = fc.oneof(
  { weight: 3, arbitrary: words("a b c gone 0 -1 2.5 10**299 [a,b] {'k':a} namespace(k=a)") },
  timely,
);
const args = fc.array(operand, { maxLength: 3 }).map((all) => all.join());

describe('any input gives a value or a located error', () => {
  const holds = (source: fc.Arbitrary<string>, count: number) =>
    fc.assert(
      fc.property(source, variables, (text, values) => void settles(text, values, 2)),
      runs(count),
    );

  test('a jumble of the language', () => {
    const piece = fc.oneof(
      words(
        '{{ }} {% %} {# #} {{- -%} +%} { } ( ) [ ] , . | : = == - ** * ~ \' " \\ \n 1 0x 1e a in is not if else secret',
      ),
      fc.constantFrom(' ', ...tags.flatMap((tag) => [`{% ${tag} `, `{% end${tag} %}`])),
      anyText,
    );
    holds(fc.string({ unit: piece, maxLength: 20 }), 2000);
  });

  test('a well-formed template with a piece cut out', () => {
    const { expressions, documents } = generate(7, 1000);
    const outcomes = [...expressions, ...documents].map((source, index) => {
      const at = (index * 7919) % source.length;
      return settles(source.slice(0, at) + source.slice(at + (index % 5)), VARIABLES, 2);
    });
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(outcomes.length / 10);
  });

  test.each([...FILTERS])('|%s on any values', (name, { parameters }) => {
    holds(joined('{{ ', operand, `|${name}(`, args, ') }}'), 20 + 20 * parameters.length);
    holds(fc.constant(`{{ a|${name}(${['b', 'c', 'a'].slice(0, parameters.length).join()}) }}`), 30);
  });

  test.each([
    ['operators', joined(operand, ' ', words('+ - * / // % ** ~ < == in and'), ' ', operand)],
    ['tests', joined(operand, ' is ', fc.constantFrom(...tests), '(', args, ')')],
    ['methods', joined('(', operand, ').', fc.constantFrom(...methods), '(', args, ')')],
    ['functions', joined(fc.constantFrom(...functions), '(', args, ')')],
    [
      'slices',
      joined(
        '(',
        operand,
        ')[',
        fc.array(operand, { minLength: 1, maxLength: 3 }).map((all) => all.join(':')),
        ']',
      ),
    ],
  ])('%s on any values', (_, expression) => {
    holds(joined('{{ ', expression, ' }}'), 700);
  });
});

describe('a render is bounded', () => {
  const limits = { steps: 100_000, outputLength: 100_000 };
  const data = { wide: 'x'.repeat(1000), long: 'a'.repeat(50_000) };
  const loop = (start: string, next: string) =>
    `{% set ns = namespace(a=${start}) %}{% for i in wide %}{% set ns.a = ${next} %}{% endfor %}`;

  test.each([
    ['{{ range(10 ** 12) }}', 'steps'],
    ['{{ [1] * 10 ** 12 }}', 'steps'],
    ['{{ [long] * 3 }}', 'characters'],
    ['{{ 9 ** 9 ** 9 ** 9 }}', 'digits'],
    ['{{ 1|center(10 ** 12) }}', 'characters'],
    ["{{ '%999999999999d'|format(1) }}", 'characters'],
    ["{{ '%.999999999999f'|format(1) }}", 'characters'],
    ["{{ wide|replace('x', long) }}", 'characters'],
    ["{{ wide|regex_replace('x', long) }}", 'characters'],
    ["{{ long[:5000]|regex_findall('a*b|a') }}", 'steps'],
    ['{{ wide|join(long) }}', 'characters'],
    ["{{ wide|map('center', 1000) }}", 'characters'],
    ['{{ wide|wordwrap(1, wrapstring=long) }}', 'characters'],
    ['{{ long|urlize }}', 'steps'],
    ['{{ [1]|slice(10 ** 12) }}', 'steps'],
    ["{{ 'a: &a [*a]'|fromyaml }}", 'levels deep'],
    ["{{ now() + '1d'|duration * 10 ** 20 }}", '10,000 years'],
    [loop('[none]', 'ns.a + ns.a'), 'characters'],
    [loop('[]', '[ns.a, ns.a]'), 'steps'],
    [loop('{}', "{'a': ns.a, 'b': ns.a}"), 'steps'],
    [loop("'a'", 'ns.a ~ ns.a'), 'characters'],
    ['{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', 'levels deep'],
    ['{% for a in wide %}{% for b in wide if false %}{% endfor %}{% endfor %}', 'steps'],
  ])('%s', (source, limit) => {
    expect(failureOf(() => jinja(source, data, { limits })).message).toContain(limit);
  });

  test('a list that grows by one item is copied, but not read again', () => {
    const source =
      "{% set ns = namespace(a=[]) %}{% for i in range(10000) %}{% set ns.a = ns.a + [{'id': i}] %}{% endfor %}";
    expect(jinja(`${source}{{ ns.a|length }}`)).toBe('10000');
  });

  test('a large payload can be sorted, filtered and looped over', () => {
    const list = Array.from({ length: 100_000 }, (_, id) => ({ id: (id * 7919) % 100_000 }));
    expect(
      jinja("{{ (list|sort(attribute='id')|last).id }} {{ list|selectattr('id', 'odd')|length }}", { list }),
    ).toBe('99999 50000');
    expect(jinja('{% for item in list %}{{ item.id % 2 }}{% endfor %}', { list })).toHaveLength(100_000);
  });

  test.each(['(', '[', "{'a':", '-', 'not ', '1 if ', '1 if 1 else ', 'a[', 'a|d(', 'a is eq a['])(
    '%s cannot nest without end',
    (opener) => {
      expect(() =>
        compileTemplate(
          `{{ ${opener.repeat(20_000)} 1 ${opener.includes('{') ? '}'.repeat(20_000) : ''} }}`,
          2,
        ),
      ).toThrow('nested more than 100');
    },
  );
});

describe('JavaScript is out of reach', () => {
  const owners = ["'a'", '[1]', "{'a': 1}", '1', 'now()', "'1s'|duration", 'namespace()', 'm', 'loop'];
  const within = (expression: string) =>
    `{% macro m() %}{% endmacro %}{% for i in [1] %}{{ ${expression} }}{% endfor %}`;

  test.each([
    'constructor',
    '__proto__',
    '__class__',
    'toString',
    'size',
    'text',
    'wallClock',
    'fields',
    'budget',
  ])('%s', (name) => {
    for (const owner of owners) {
      for (const read of [`.${name}`, `['${name}']`, `|attr('${name}')`]) {
        expect(jinja(within(`(${owner})${read} is defined`))).toBe('false');
      }
      failureOf(() => jinja(within(`(${owner}).${name}()`)));
    }
    for (const source of [name, `${name}()`, `1|${name}`, `1 is ${name}`, `[1]|map('' ~ '${name}')`]) {
      failureOf(() => jinja(`{{ ${source} }}`));
    }
  });

  test('__proto__ is an ordinary key', () => {
    expect(jinja("{{ ('__proto__: 1'|fromyaml)|combine(dict(constructor=2)) }}")).toBe(
      '{"__proto__":1,"constructor":2}',
    );
  });
});

describe('data passes through unchanged', () => {
  test.each([
    '{{ a|b64encode|b64decode }}',
    '{{ a|tojson|fromjson }}',
    '{{ a[:2] ~ a[2:] }}',
    "{{ ([['x', a]]|tocsv|fromcsv(',', header=false))[0][1] }}",
  ])('%s', (source) => {
    const text = fc.string({ unit: fc.oneof(anyText, words('{{ }} {% , " \n \r')) });
    fc.assert(
      fc.property(text, (a) => jinja(source, { a }) === a),
      runs(200),
    );
  });
});

describe('encoded values', () => {
  const again = (source: string) =>
    decodeValue(encodeValue(compileTemplate(source, 2).evaluate(environment())));

  test('any JSON comes back as it was, so none can pass for a time', () => {
    const key = words('$time $$time $duration $float $ a 1 0 "$time');
    const forged = fc.dictionary(
      key,
      fc.oneof(words('1 0'), fc.constant('0 0 0'), fc.dictionary(key, fc.constant('1 2'))),
    );
    const json = fc.oneof(
      fc.json(),
      forged.map((value) => JSON.stringify(value)),
      words('{"2":1.10,"1":9007199254740993} 1e400'),
    );
    fc.assert(
      fc.property(json, (text) => {
        expect(decodeValue(encodeValue(parseJson(text)))).toEqual(parseJson(text));
        expect(stringifyJson(toJsonValue(decodeValue(encodeValue(parseJson(text)))))).toBe(
          stringifyJson(parseJson(text)),
        );
      }),
      runs(500),
    );
  });

  test('times keep their zone, durations their days, and fractions their kind', () => {
    const kept = again(
      "{{ {'$t': ['2030-03-30T08:00:00.000000001Z'|zone('Europe/Berlin')], 'd': '1d'|duration, 'f': 2.0} }}",
    );
    const variables = new Map([['kept', kept]]);
    expect(jinja("{{ kept['$t'][0] + kept.d }} {{ kept.f is float }}", {}, { variables })).toBe(
      '2030-03-31T09:00:00.000000001+02:00 true',
    );
  });

  test('the stored form does not change', () => {
    const stored =
      '[{"$time":"1901088000 5 60 Europe/Berlin"},{"$duration":"1 -1000000000"},{"$float":"2"},{"$$ref":1.50}]';
    expect(stringifyJson(toJsonValue(decodeValue(stored)))).toBe(
      '["2030-03-30T09:00:00.000000005+01:00","23h59m59s",2,{"$ref":1.50}]',
    );
    expect(encodeValue(decodeValue(stored))).toBe(stored);
  });
});
