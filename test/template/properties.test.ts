import fc from 'fast-check';
import { FILTERS } from '../../src/template/edition-1/filters';
import { FUNCTIONS } from '../../src/template/runtime/functions';
import { TAGS } from '../../src/template/edition-1/tags';
import { anyText, joined, runs, settles, variables, words } from './arbitraries';
import { render } from './environment';

const { template } = fc.letrec<{ value: string; expression: string; statement: string; template: string }>(
  (tie) => {
    const [value, expression, body] = [tie('value'), tie('expression'), tie('template')];
    return {
      value: fc.oneof(
        { maxDepth: 3 },
        words(
          "a b c a.0 b.a c[a] 0 3 2.5 true 'x,y' '' forloop m(a) Event Event.CreatedAt Event.CreatedAt.AddDate(a,b,c)",
        ),
        joined('(', expression, ')'),
        joined('[', expression, ',', expression, ']'),
        joined('(', value, '|', fc.constantFrom(...FILTERS.keys()), ':', value, ')'),
        joined(fc.constantFrom(...FUNCTIONS.keys()), '(', words('a b a,Event'), ')'),
      ),
      expression: fc.oneof(
        value,
        joined(words('- ! +'), value),
        joined(value, ' ', words('+ - * / % ^ == != < >= in and or'), ' ', value),
      ),
      statement: fc.oneof(
        { maxDepth: 3 },
        joined('{{ ', expression, ' }}'),
        joined('{% set ', words('a b forloop m'), ' = ', expression, ' %}'),
        joined('{% ', words('firstof cycle widthratio'), ' ', value, ' 1 a %}'),
        joined('{% if ', expression, ' %}', body, '{% else %}', body, '{% endif %}'),
        joined(
          '{% for a, b in ',
          value,
          ' ',
          words('sorted reversed'),
          ' %}',
          body,
          '{% empty %}',
          body,
          '{% endfor %}',
        ),
        joined('{% macro m(a) %}', body, '{% endmacro %}'),
        joined('{% with a=', value, ' %}', body, '{% endwith %}'),
        joined('{% autoescape on %}', body, '{% endautoescape %}'),
        words('ifchanged spaceless filter').chain((tag) => joined(`{% ${tag} %}`, body, `{% end${tag} %}`)),
      ),
      template: fc.array(tie('statement'), { minLength: 1, maxLength: 2 }).map((all) => all.join('\n')),
    };
  },
);

describe('any input gives a value or a located error', () => {
  test('a jumble of the language', () => {
    const piece = fc.oneof(
      words('{{ }} {% %} {# #} {{- -%} ( ) [ ] , . | : = == - ^ \' " \\ \n 1 a in not as else secret'),
      fc.constantFrom(' ', ...[...TAGS.keys()].flatMap((tag) => [`{% ${tag} `, `{% end${tag} %}`])),
      anyText,
    );
    const jumble = fc.string({ unit: piece, maxLength: 20 });
    fc.assert(
      fc.property(jumble, (source) => void settles(source, '{}')),
      runs(3000),
    );
  });

  test('a well-formed template, on any data', () => {
    const outcomes: boolean[] = [];
    fc.assert(
      fc.property(template, variables, (source, values) => void outcomes.push(settles(source, values))),
      runs(2000),
    );
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(outcomes.length / 10);
  });

  test('a well-formed template with a piece cut out', () => {
    fc.assert(
      fc.property(template, fc.nat(), fc.nat(8), (source, place, length) => {
        const at = place % source.length;
        settles(source.slice(0, at) + source.slice(at + length), '{"a":[1],"b":"x"}');
      }),
      runs(1000),
    );
  });

  test.each([...FILTERS])('|%s on any values', (name, { parameters }) => {
    const args = ['b', 'c', 'a'].slice(0, parameters.length).join();
    fc.assert(
      fc.property(variables, (values) => void settles(`{{ a|${name}(${args}) }}`, values)),
      runs(40 + 80 * parameters.length),
    );
  });
});

describe('data passes through unchanged', () => {
  test.each([
    '{{ a }}',
    '{{ base64Decode(base64Encode(a)) }}',
    '{{ unmarshalJson(a|json) }}',
    "{{ a|split:','|join:',' }}",
    '{% for c in a %}{{ c }}{% endfor %}',
    "{{ a|slice:':2' }}{{ a|slice:'2:' }}",
  ])('%s', (source) => {
    const text = fc.string({ unit: fc.oneof(anyText, words('{{ }} {% , \ufeff')) });
    fc.assert(
      fc.property(text, (a) => render(source, { a }) === a),
      runs(200),
    );
  });

  test('integers of any size', () => {
    const integer = fc.bigInt({ min: -(10n ** 40n), max: 10n ** 40n });
    fc.assert(
      fc.property(integer, integer, (a, b) => {
        expect(render('{{ a }} {{ a * b - 1 }} {{ a < b }}', `{"a":${a},"b":${b}}`)).toBe(
          `${a} ${a * b - 1n} ${a < b ? 'True' : 'False'}`,
        );
      }),
      runs(200),
    );
  });
});
