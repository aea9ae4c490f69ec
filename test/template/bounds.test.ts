import { compileTemplate } from '../../src/template';
import { failureOf, render } from './environment';

const limits = { steps: 100_000, outputLength: 100_000 };
const variables = { wide: 'x'.repeat(1000), long: 'a'.repeat(50_000) };
const loop = (body: string) => `{% for i in wide %}${body}{% endfor %}`;

describe('a render is bounded', () => {
  test.each([
    ['nested loops', loop(loop('')), 'steps'],
    ['work on long text', loop('{% if long|upper %}{% endif %}'), 'steps'],
    ['a large pattern on long text', "{{ long|match:'a{200}b' }}", 'steps'],
    ['ever new patterns', loop("{{ i|match:('\\pL'|add:forloop.Counter) }}"), 'steps'],
    ['a long text sought in another', "{{ long|slice:':25000' in long }}", 'steps'],
    ['a list that doubles', loop('{% set a = [a, a] %}'), 'steps'],
    ['random letters', '{{ randomAlpha(999999999999) }}', 'steps'],
    ['filler', '{% lorem 999999999999 w %}', 'steps'],
    ['a filled batch', '{{ [1]|batch(999999999999, 0) }}', 'steps'],
    ['output', loop('{{ wide }}'), 'characters'],
    ['captured output', `{% filter length %}${loop('{{ wide }}')}{% endfilter %}`, 'characters'],
    ['text that doubles', loop('{% set wide = wide|add:wide %}'), 'characters'],
    ['padding', '{{ 1|center:999999999999 }}', 'characters'],
    ['a width', "{{ 1|stringformat:'%999999999999d' }}", 'characters'],
    ['places', '{{ 1.5|floatformat:999999999999 }}', 'characters'],
    ['a separator', '{{ wide|join:long }}', 'characters'],
    ['a replacement', "{{ wide|replace('x', long) }}", 'characters'],
    ['shared items', '{{ [long, long, long]|length }}', 'characters'],
    ['a number that squares', `{% set n = 9 %}${loop('{% set n = n * n %}')}`, 'digits'],
    ['a macro that calls itself', '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}', 'levels deep'],
    ['a default that calls its macro', '{% macro m(a=m()) %}{% endmacro %}{{ m() }}', 'levels deep'],
  ])('%s', (_, source, limit) => {
    expect(failureOf(() => render(source, variables, { limits })).message).toContain(limit);
  });

  test('a template that renders itself', () => {
    const text = "{{ template(datastore('self'), ''|kvp) }}";
    const { message } = failureOf(() => render(text, {}, { datastore: () => text }));
    expect(message).toMatch(
      /^in the text given to template\(\), at line 1, column \d+: the template goes more/,
    );
  });

  test('a list that grows ever deeper', () => {
    expect(() => render(loop('{% set a = [a] %}'), variables)).toThrow('nested more than');
  });

  test('but a payload of 8 MB passes through', () => {
    const text = 'a line of text.\n'.repeat(512 * 1024);
    const payload = { text, list: Array.from({ length: 100_000 }, (_, id) => ({ id })) };
    expect(render('{{ text }}', payload) === text).toBe(true);
    expect(render('{{ text|upper|json|length }}', payload)).toBe(String(JSON.stringify(text).length));
    expect(render('{{ payload }}', { payload }) === JSON.stringify(payload)).toBe(true);
    expect(render('{% for item in list %}{{ item.id % 2 }}{% endfor %}', payload)).toHaveLength(100_000);
  });
});

describe('compiling is bounded', () => {
  test.each([
    ['brackets', `{{ ${'('.repeat(50_000)}`],
    ['lists', `{{ ${'['.repeat(50_000)}`],
    ['calls', `{{ ${'a|add:f('.repeat(50_000)}`],
    ['powers', `{{ ${'1 ^ '.repeat(50_000)}`],
    ['comparisons', `{{ ${'1 == '.repeat(50_000)}`],
    ['blocks', '{% if a %}'.repeat(50_000) + '{{'],
  ])('%s cannot nest without end', (_, source) => {
    expect(() => compileTemplate(`${source} 1 }}`)).toThrow('nested more than 100 levels');
  });

  test('long runs of operators, fields and filters are not nesting', () => {
    const runs = [
      '0' + ' + 1'.repeat(20_000),
      'no' + ' or no'.repeat(20_000),
      'no' + '.a'.repeat(20_000),
      "'a'" + '|upper'.repeat(20_000),
    ];
    expect(runs.map((run) => render(`{{ ${run} }}`))).toEqual(['20000', 'False', '', 'A']);
  });

  test('a huge pattern is refused', () => {
    expect(() => compileTemplate(`{{ a|match:'(${'x'.repeat(500)}){1000}' }}`)).toThrow('too large');
  });
});

describe('JavaScript is out of reach', () => {
  const data = { map: { a: 1 }, maps: [{ a: 1 }], list: [1], text: 'a', number: 1 };

  describe.each(['constructor', '__proto__', 'toString', 'length', 'size', 'text', 'wallClock'])(
    '%s',
    (name) => {
      test('is no field of a map or time', () => {
        const source = `{{ map.${name} }}{{ map['${name}'] }}{{ map|key:'${name}' }}{{ Event.CreatedAt.${name} }}`;
        expect(render(`${source}{{ map.${name}() }}{{ maps|join('', '${name}') }}`, data)).toBe('');
        expect(render(`{{ maps|selectattr('${name}') }} {{ '${name}' in map }}`, data)).toBe('[] False');
      });

      test.each(['list', 'text', 'number'])('is no field of %s', (owner) => {
        expect(() => render(`{{ ${owner}.${name} }}`, data)).toThrow('has no field');
      });
    },
  );

  test('globals are not names, and inherited properties are not filters, tags or tests', () => {
    expect(render("{{ process }}{{ globalThis }}{{ require('fs') }}{{ constructor('return 1') }}")).toBe('');
    expect(() => render('{{ 1|constructor }}')).toThrow('no filter');
    expect(() => render('{% constructor %}')).toThrow('no tag');
    expect(() => render("{{ [1]|select('constructor') }}")).toThrow('no test');
  });

  test('__proto__ is an ordinary key', () => {
    expect(render("{{ '__proto__=a'|kvp }} {{ ['__proto__']|groupby }}")).toBe(
      '{"__proto__":"a"} {"__proto__":["__proto__"]}',
    );
  });
});
