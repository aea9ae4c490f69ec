import { compileTemplate, isRfc3339, stringifyJson, toJsonValue } from '../../src/template';
import { environment, failureOf, render } from './environment';

describe('a compiled template', () => {
  test.each([
    ['plain {', 'plain {'],
    ['a{# note #}{% verbatim %}{{ b }}{% endverbatim %}', 'a{{ b }}'],
    ['{{ 1 }}', undefined],
  ])('knows whether %j is constant', (source, constant) => {
    expect(compileTemplate(source).constant).toBe(constant);
  });

  test('lists the variables that it reads', () => {
    const template = compileTemplate('{% if a.b[c] %}{{ base64Encode(d|default:e) }}{% endif %}');
    expect([...template.names]).toEqual(['a', 'c', 'd', 'e']);
  });

  test.each([
    ['{{ a|native }}', true, true],
    ['{{ (a + 1)|native -}} ', true, true],
    ['{{ a|native }}\n', true, false],
    ['{{ a|native|upper }}', true, false],
    ['{{ 1 + a|native }}', true, false],
    ['x{{ a|native }}', false, false],
    ['{% if a %}{{ a|native }}{% endif %}', false, false],
    ["{{ secret('A') }}", false, false],
  ])('%j: lone %s, native %s', (source, isLoneExpression, isNative) => {
    expect(compileTemplate(source)).toMatchObject({ isLoneExpression, isNative });
  });

  test('evaluates a lone expression to its value, with order and digits kept', () => {
    const json = '{"2":1.50,"1":[12345678901234567890,null]}';
    const evaluate = (source: string) =>
      stringifyJson(toJsonValue(compileTemplate(source).evaluate(environment(`{"a":${json}}`))));
    expect(evaluate('{{ a }}')).toBe(json);
    expect(evaluate('{{ [a.1.0 + 1, 0.5, Event.CreatedAt] }}')).toBe(
      '[12345678901234567891,0.5,"2024-03-09T14:05:07Z"]',
    );
    expect(evaluate('{{ 1 }}{{ 2 }}')).toBe('"12"');
  });

  test('keeps nothing from one render to the next', () => {
    const template = compileTemplate(
      "{{ n }}{% set n = 1 %}{% cycle 'a' 'b' %}{% ifchanged 1 %}!{% endifchanged %}",
    );
    expect([template.render(environment()), template.render(environment())]).toEqual(['a!', 'a!']);
  });

  test('takes time and chance from its environment', () => {
    const source = "{% now '15:04:05.000' %} {{ randomInt(10) }} {{ randomAlpha(2) }} {{ 'xyz'|random }}";
    expect(render(source, {}, { now: () => 1500, random: () => 0 })).toBe('00:00:01.500 0 aa x');
    expect(render(source, {}, { now: () => 0, random: () => 0.999 })).toBe('00:00:00.000 9 ZZ z');
  });

  test.each([new RangeError('pending'), failureOf(() => compileTemplate('{{'))])(
    "passes on a callback's own %s",
    (thrown) => {
      const datastore = () => {
        throw thrown;
      };
      const source = `{% macro m() %}{{ template("{{ datastore('k') }}", Event) }}{% endmacro %}{{ m()|upper }}`;
      let caught: unknown;
      try {
        render(source, {}, { datastore });
      } catch (error) {
        caught = error;
      }
      expect(caught).toBe(thrown);
    },
  );
});

describe('errors', () => {
  test.each([
    ['a\n  {{ b|uper }}', 2, 8, "there is no filter 'uper'; did you mean 'upper'?"],
    ['{{ b|base64Encode }}', 1, 6, 'it is a function'],
    ['x {{ a', 1, 3, "'{{' is never closed; add '}}'"],
    ['{{ ‘a’ }}', 1, 4, 'typographic quotes'],
    ['\n{% for a in b %}', 2, 1, 'add {% endfor %}'],
    ['{% if a %}{% endfor %}', 1, 11, '{% endif %}, found {% endfor %}'],
    ['{% if a = 1 %}{% endif %}', 1, 9, "compare with '=='"],
    ["{% include 'a' %}", 1, 1, 'cannot load files'],
    ["{{ a|match:'(?=b)' }}", 1, 12, 'no lookaround'],
    ['{{ a|replace(1, 2, 3, 4) }}', 1, 23, 'replace(old, new, count)'],
  ])('%j does not compile', (source, line, column, message) => {
    expect(failureOf(() => compileTemplate(source))).toMatchObject({
      line,
      column,
      message: expect.stringContaining(message),
    });
  });

  test.each([
    ['ok\n{{ Event.Name.first }}', 2, 15, 'text has no field "first"'],
    ['{{ 1 / (1 - 1) }}', 1, 6, 'division by zero'],
    ["{{ 'a'|upper|pluralize:('s'|upper) }}", 1, 14, '|pluralize needs a number'],
    ["{{ 1 }}{{ datastore('a'|upper) }}", 1, 11, 'no item "A"'],
    ["{% macro m() %}\n{{ -'a' }}{% endmacro %}{{ m() }}", 2, 4, "'-' needs a number"],
    ["ab {{ template('\\n{{ 1 % 0 }}', Event) }}", 1, 7, 'template(), at line 2, column 6: division by zero'],
  ])('%j does not render', (source, line, column, message) => {
    const template = compileTemplate(source);
    expect(failureOf(() => template.render(environment()))).toMatchObject({
      line,
      column,
      message: expect.stringContaining(message),
    });
  });
});

describe('warnings', () => {
  const warnings = (source: string) => compileTemplate(source).warnings(['Event', 'Context', 'a']);

  test.each([
    ['{{ a and a or a }}', 11, 'add parentheses'],
    ['{{ not a in a }}', 3, 'write not (a in b)'],
    ['{{ a == False }}', 8, 'write false'],
    ["{{ 'v' + a }}", 7, 'join text with |add:'],
    ["{{ a >= '2024' }}", 5, 'write a number without quotes'],
    ['{{ event.Name }}{{ event.Payload }}', 3, "did you mean 'Event'?"],
    ['{{ ticket }}', 3, 'for a context value, write Context.ticket'],
    ["{{ dataStore('k') }}", 3, "did you mean 'datastore'?"],
    ['x{{ a|native }}', 6, expect.stringContaining('the whole string')],
    ["{{ a|matchesCron:'0 9 * *' }}", 17, undefined],
  ])('%s', (source, offset, fix) => {
    expect(warnings(source)).toEqual([{ level: 'warning', offset, fix, message: expect.any(String) }]);
  });

  test.each([
    '{{ (a and a) or not (a == 1) }}',
    '{{ a|native }}',
    '{% for k, v in a %}{{ k }}{{ v }}{{ forloop.Last }}{% endfor %}',
    '{% macro m(p) %}{{ p }}{% endmacro %}{% with w=1 %}{% set s = m(w) %}{{ s }}{% endwith %}',
  ])('%s has none', (source) => {
    expect(warnings(source)).toEqual([]);
  });
});

describe('secret()', () => {
  const parts = (source: string, variables = {}) =>
    compileTemplate(source).renderParts(environment(variables));

  test('is left as a part, in the branches that run', () => {
    const source =
      "Bearer {% for n in 'ab' %}{{ secret('KEY') }}{{ n }}{% endfor %}{% if no %}{{ secret('B') }}{% endif %}.";
    expect(parts(source)).toEqual(['Bearer ', { secret: 'KEY' }, 'a', { secret: 'KEY' }, 'b.']);
    expect(compileTemplate(source).secrets).toEqual([
      { name: 'KEY', offset: source.indexOf('secret') },
      { name: 'B', offset: source.lastIndexOf('secret') },
    ]);
  });

  test.each([
    ["{{ secret('A')|upper }}", 'a whole {{ }}'],
    ["{{ base64Encode(secret('A')) }}", 'a whole {{ }}'],
    ["{% set a = secret('A') %}", 'a whole {{ }}'],
    ["{% if secret('A') %}{% endif %}", 'a whole {{ }}'],
    ['{{ secret(name) }}', 'a name in quotes'],
    ["{{ secret('../A') }}", 'letters, digits'],
    ["{% filter upper %}{% if a %}{{ secret('A') }}{% endif %}{% endfilter %}", 'inside {% filter %}'],
    ["{% macro m() %}{{ secret('A') }}{% endmacro %}", 'inside {% macro %}'],
    ["{% spaceless %}{{ secret('A') }}{% endspaceless %}", 'inside {% spaceless %}'],
    ["{% ifchanged %}{{ secret('A') }}{% endifchanged %}", 'inside {% ifchanged %}'],
    ["{% autoescape on %}{{ secret('A') }}{% endautoescape %}", 'inside {% autoescape %}'],
  ])('%s is refused', (source, reason) => {
    expect(failureOf(() => compileTemplate(source)).message).toContain(reason);
  });

  test('cannot come from data', () => {
    const text = "{{ secret('A') }}";
    expect(parts('{{ text }}', { text })).toEqual([text]);
    expect(() => parts('{{ template(text, Event) }}', { text })).toThrow('only in the flow itself');
  });

  test('is an error where only text can be given', () => {
    expect(() => render("a{{ secret('A') }}")).toThrow("only in a command's input");
  });
});

test.each([
  ['2024-02-29T23:59:59.123456789-08:00', true],
  ['0001-01-01T00:00:00Z', true],
  ['2023-02-29T00:00:00Z', false],
  ['2024-03-09T24:00:00Z', false],
  ['2024-03-09T14:05:07', false],
  ['2024-03-09 14:05:07Z', false],
])('isRfc3339(%s) is %s', (text, expected) => {
  expect(isRfc3339(text)).toBe(expected);
});
