// What edition 2 adds to Jinja, or does otherwise. What it shares with Jinja is in jinja-cases and differential/.
import { compileTemplate } from '../../src/template';
import { FILTERS as PONGO_FILTERS } from '../../src/template/edition-1/filters';
import { TAGS as PONGO_TAGS } from '../../src/template/edition-1/tags';
import { TIME_METHODS } from '../../src/template/edition-1/time-methods';
import { FILTERS } from '../../src/template/edition-2/filters';
import { JINJA_FUNCTIONS } from '../../src/template/edition-2/functions';
import { MAP_METHODS, TEXT_METHODS } from '../../src/template/edition-2/methods';
import { TAGS } from '../../src/template/edition-2/tags';
import { TESTS } from '../../src/template/edition-2/tests';
import { TEMPLATE_NAMES } from '../../src/template/names';
import { FUNCTIONS } from '../../src/template/runtime/functions';
import { environment, failureOf, jinja } from './environment';

const data = `{"Input": {"user": {"name": "kim"}, "dec": "30.9", "nil": null, "xs": [1], "order": {"items": [1]},
  "exact": 0.1000000000000000055511, "price": 19.90, "hosts": [{"id": 1, "owner": "a"}, {"id": 2}]}}`;

test.each([
  ['{{ Input.exact }} {{ Input.price }} {{ [Input.price] }}', '0.1000000000000000055511 19.9 [19.90]'],
  ['{{ Input.order.items }} {{ Input.order.items() }}', '[1] [["items",[1]]]'],
  ["{{ Input.nil.a is defined }} {{ Input.nil|default('x') }} {{ Input.gone in [1] }}", 'false x false'],
  ["{{ Input.gone|default(Input.lost)|default('last') }}", 'last'],
  ["{{ {200: 'ok'}[200] }} {{ {200: 'ok'} }}", 'ok {"200":"ok"}'],
  ["{{ 'a' in Input.hosts|map(attribute='owner') }}", 'true'],
  ["[{{ 's' if false }}]", '[]'],
  ["{{ '<'|e|e }} {{ '<'|safe|e }} {{ '<'|e|forceescape }} {{ '<'|e is escaped }}", '&lt; < &amp;lt; true'],
  ["{{ {'b': '<é', 'a': 2.0}|tojson }}", '{"b":"<é","a":2}'],
  ["{{ [{'a': 1, 'b': 2}, {'b': 2, 'a': 1.0}, [1]]|unique }}", '[{"a":1,"b":2},[1]]'],
  [
    "{{ Input.xs[:Input.xs|length] }} {{ Input.xs[Input.xs|length:] }} {{ {'a'|upper: 1} }}",
    '[1] [] {"A":1}',
  ],
  ["{{ datastore('gone', 0) }} {{ datastore('gone', default=none) is none }}", '0 true'],
  ["{{ template('{{ a // 2 }} {{ true }}', {'a': 7}) }}", '3 true'],
  [String.raw`{{ 'a web b'|match('\bweb\b') }} {{ 'ab'|regex_replace('(a)(b)', '\2\1') }}`, 'true ba'],
  [
    String.raw`{{ 'a1 A2 a3'|regex_replace('a(?P<n>\d)', '\\g<n>$1', ignorecase=true, count=2) }}`,
    '1$1 2$1 a3',
  ],
  [
    String.raw`{{ 'a=1 b=2'|regex_findall('(\w)=(\d)') }} {{ '🚀🚀'|regex_replace('', '-') }}`,
    '[["a","1"],["b","2"]] -🚀-🚀-',
  ],
  [
    String.raw`{{ 'b: &x {n: 1.10, id: 9007199254740993}\n1: {<<: *x, on: no, at: 2030-03-30}'|fromyaml }}`,
    '{"b":{"n":1.10,"id":9007199254740993},"1":{"n":1.10,"id":9007199254740993,"on":"no","at":"2030-03-30"}}',
  ],
  [
    String.raw`{{ '\ufeffid;note\r\n1;"a;""b""\nc"\r\n\r\n2;\r\n'|fromcsv }}`,
    String.raw`[{"id":"1","note":"a;\"b\"\nc"},{"id":"2","note":""}]`,
  ],
  [String.raw`{{ 'sep=|\nid | note\n  \n1| "a|b"'|fromcsv }}`, '[{"id":"1","note":"a|b"}]'],
  ["{{ ''|fromcsv }} {{ 'a,b'|fromcsv }} [{{ []|tocsv }}] {{ ''|fromyaml is none }}", '[] [] [] true'],
  ['{{ Input.hosts|tocsv }}', 'id,owner\n1,a\n2,\n'],
])('%s', (source, output) => {
  expect(jinja(source, data)).toBe(output);
});

describe('an error gives the place, the value and the fix', () => {
  test.each([
    [
      'x{{ Input.user.nmae }}',
      'nmae',
      'Input.user.nmae is missing: Input.user has no key "nmae"; did you mean "name"?',
    ],
    [
      '{{ Input.usr.name|upper }}',
      'usr',
      'Input.usr.name is missing: Input has no key "usr"; did you mean "user"?',
    ],
    ['{{ Input.nil.a + 1 }}', 'a +', 'Input.nil is null; if it may be absent, add |default'],
    ['{{ Input.xs[3] }}', '[3]', 'Input.xs is the list [1], which has no item 3'],
    ['{{ Input.xs.length }}', 'length', 'write |length'],
    ['{{ Input.user.items }}', 'items', 'for the method, write .items()'],
    ['{{ input.xs }}', 'input', "did you mean 'Input'?"],
    ["{{ Input.hosts|map(attribute='owner') }}", 'map', 'item 1 has no key "owner", only "id"'],
    [
      'a\n{{ Input.dec > 30 }}',
      '> 30',
      'the text "30.9" cannot be compared with the number 30; convert the text with |float or |int',
    ],
    ['{{ Input.dec * 2 }}', '* 2', '|float or |int'],
    ['{{ Input.dec|round }}', 'round', '|float or |int'],
    ["{{ '%d'|format(Input.dec) }}", 'format', '|float or |int'],
    ['{{ [Input.dec]|sum }}', 'sum', "|map('float')"],
    ['{{ Input.nil < 10 }}', '< 10', 'give null a |default'],
    ["{{ 'nan'|float }}", 'float', 'the text "nan", which is not a number'],
    ['{{ Input.xs + 2 }}', '+ 2', 'write list + [item]'],
    ['{{ Input.xs.append(2) }}', 'append', 'write list + [item]'],
    ["{{ Input.dec|split:'.' }}", ":'.'", "write |split('.')"],
    ["{{ Input.dec|replace:'a' }}", ":'a'", "write |replace('a')"],
    ["{{ Input.dec|date:'2006' }}", 'date', 'write |strftime'],
    ['{{ Input.hosts|first.id }}', '.id', '(items|first).name'],
    ["{{ Input.xs|sort(atribute='a') }}", 'sort', "did you mean 'attribute'?"],
    ["{{ Input.xs|select('od') }}", "'od'", "did you mean 'odd'?"],
    ['{{ len(Input.xs) }}', 'len', 'write value|length'],
    ['{{ a && b }}', '&&', "write 'and'"],
    ['{% if {{ a }} %}{% endif %}', '{{ a', "need no '{{ }}'"],
    ['{% for k, v in Input.user %}{% endfor %}', 'k, v', 'loop over map.items()'],
    ['{% set Input.a = 1 %}', 'Input.a', 'namespace()'],
    ['{% for a in [] %}{% empty %}{% endfor %}', '{% empty', 'write {% else %}'],
    ["{% set a %}{{ secret('A') }}{% endset %}", 'secret', 'cannot stand inside {% set %}'],
    ["{{ secret('A')|upper }}", 'secret', 'must be a whole {{ }}'],
    ['{{ Input.user|fromjson }}', 'fromjson', 'it has been read already'],
    [String.raw`{{ 'a: 1\n b: 2'|fromyaml }}`, 'fromyaml', 'not YAML, at its line 1'],
    [String.raw`{{ 'a,b\n1,2\n3'|fromcsv }}`, 'fromcsv', '1 fields at line 3, but the header has 2'],
    [`{{ 'a,"b'|fromcsv }}`, 'fromcsv', 'a quote is never closed'],
    ["{{ '/w=='|b64decode }}", 'b64decode', 'does not hold UTF-8 text'],
    [String.raw`{{ 'a'|regex_replace('a', '\1') }}`, 'regex_replace', String.raw`no group for \1`],
  ])('%s', (source, place, message) => {
    const error = failureOf(() => jinja(source, data));
    expect(error.message).toContain(message);
    expect(source.slice(error.offset, error.offset + place.length)).toBe(place);
  });
});

describe('a compiled template', () => {
  const compile = (source: string) => compileTemplate(source, 2);

  test.each([
    ['{{ 1 }}', true],
    ['{{ 1 }}\n', true],
    [' {{- 1 -}} ', true],
    [' {{ 1 }}', false],
    ['{{ 1 }}{{ 2 }}', false],
    ['{% if true %}{{ 1 }}{% endif %}', false],
  ])('%j stands for a value: %s', (source, isNative) => {
    expect(compile(source).isNative).toBe(isNative);
    expect(typeof compile(source).evaluate(environment())).toBe(isNative ? 'bigint' : 'string');
  });

  test('carries a secret as a part', () => {
    const template = compile("{{ secret('A') }}");
    expect([template.isNative, template.renderParts(environment())]).toEqual([false, [{ secret: 'A' }]]);
  });

  test('may test a missing value, or ask whether there is one', () => {
    const [gone, nil] = [compile('{{ Input.gone.deep }}'), compile('{{ Input.nil }}')];
    const env = environment(data);
    expect([gone.holds(env), compile("{{ 'false' }}").holds(env)]).toEqual([false, true]);
    expect([gone.evaluateIfPresent(env), nil.evaluateIfPresent(env)]).toEqual([undefined, null]);
  });

  test('knows the fields that it reads', () => {
    const template = compile(
      "{{ Context.a.b }}{{ Context['c']|d(1) }}{{ Context.get('e') }}{{ Input.f is defined }}{{ Input }}{% for x in [] %}{{ x.g }}{% endfor %}",
    );
    expect(template.paths.map(({ name, key, isGuarded }) => `${name}.${key}${isGuarded ? '?' : ''}`)).toEqual(
      ['Context.a', 'Context.c?', 'Context.e?', 'Input.f?'],
    );
    expect(['Context', 'Input', 'Event'].map((name) => template.fieldsOf(name))).toEqual([
      new Set(['a', 'c', 'e']),
      undefined,
      new Set(),
    ]);
    expect(compile('{{ Context.a }}{{ Context.items() }}').fieldsOf('Context')).toBeUndefined();
  });

  test.each([
    ['{{ a == null }}', ['write none']],
    ['{{ Contxt.a }}', ["did you mean 'Context'?"]],
    ["{{ now()|strftime('2006-01-02') }}", [expect.stringContaining('%Y-%m-%d')]],
    ['{% macro m() %}{{ varargs }}{% endmacro %}{% for x in a %}{{ loop.index ~ x ~ m() }}{% endfor %}', []],
  ])('%s is warned of', (source, fixes) => {
    expect(
      compile(source)
        .warnings(['Context', 'a'])
        .map(({ fix }) => fix),
    ).toEqual(fixes);
  });
});

test('the names for editors are those of the tables', () => {
  const names = (table: ReadonlyMap<string, unknown>, ...more: string[]) => [...table.keys(), ...more].sort();
  expect(TEMPLATE_NAMES).toEqual({
    1: {
      filters: names(PONGO_FILTERS),
      functions: names(FUNCTIONS, 'secret'),
      tags: names(PONGO_TAGS, 'verbatim'),
      tests: [],
      methods: names(TIME_METHODS),
    },
    2: {
      filters: names(FILTERS),
      functions: names(JINJA_FUNCTIONS, 'secret'),
      tags: names(TAGS, 'raw'),
      tests: names(TESTS).filter((name) => /\w/.test(name)),
      methods: names(TEXT_METHODS, ...MAP_METHODS.keys()),
    },
  });
});
