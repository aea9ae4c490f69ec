// Edge cases that the recorded ones do not sample.
import { render } from './environment';

const VARIABLES =
  '{"big": 12345678901234567890, "zero": 0, "e": 1.50e2, "list": ["a", true, null], "tag": "<x>"}';

test.each([
  ["{{ 'ΟΔΟΣ İ'|lower }} {{ 'ﬁ ᾳ ß'|upper }} {{ 'ǆa a—b'|title }}", 'οδοσ i ﬁ ᾼ ß ǅa A—b'],
  [
    "{{ '1_000'|integer }} {{ '0x1p4'|float }} {{ '0x10'|float }} {{ '-inf'|float }} {{ '1e400'|float }}",
    '1000 16 0 -Inf 0',
  ],
  ['{{ -2 ^ 2 }} {{ -5|add:2 }} {{ 2 ^ -1 }} {{ 1.0 / 0 }} {{ -7 % 2 }}', '-4 -7 0.5 +Inf -1'],
  ['{{ e }} {{ (e + 1) / 2 }} {{ not zero }} {{ randomInt(e) }}', '150 75.5 1 75'],
  [
    '{{ big + 1 }} {{ big > big - 1 }} {{ big / 10 }} {{ 2 ^ 64 }}',
    '12345678901234567891 True 1234567890123456789 18446744073709551616',
  ],
  ["{{ big|stringformat:'%d' }} {{ big|floatformat:1 }}", '12345678901234567890 12345678901234567890.0'],
  ['{{ 9.995|floatformat:2 }} {{ 99.96|floatformat:1 }} {{ 0.04|floatformat:0 }}', '9.99 100.0 0'],
  [
    "{{ 'a'|stringformat:'%d' }} {{ 1|stringformat:'%d%s' }} {{ 1|stringformat:'x' }}",
    '%!d(string=a) 1%!s(MISSING) x%!(EXTRA int=1)',
  ],
  [
    "{{ 1234.5|stringformat:'%.2e' }} {{ 0.00001|stringformat:'%g' }} {{ (-2.5)|stringformat:'%06.1f' }}",
    '1.23e+03 1e-05 -002.5',
  ],
  [
    "{{ list|stringformat:'%v' }} {{ 255|stringformat:'%#x' }} {{ 'hi'|stringformat:'%x' }}",
    '[a true <nil>] 0xff 6869',
  ],
  [
    "{{ 'abcd'|slice:'3:1' }}|{{ 'abcd'|slice:':' }}|{{ 'abcd'|slice:'-1:1' }}|{{ 'abcd'|slice:'-9:-2' }}",
    'd|abcd||ab',
  ],
  [
    "{{ '2024-01-05T00:07:09.12-08:00'|date:'_2 __2 _2006 Janu 3pm MST Z07 .000 .9999' }}",
    ' 5   5 _2024 Janu 12am -0800 -08 .120 .12',
  ],
  [
    "{{ '2024-05-14T09:00:00Z'|matchesCron:'00 09 * * 2#2' }} {{ '2024-06-03T00:00:00Z'|matchesCron:'0 0 1W * ?' }}",
    'True True',
  ],
  [
    "{{ '2024-05-19T00:00:00Z'|matchesCron:'* * * * 1/2' }} {{ '2024-05-26T00:00:00Z'|matchesCron:'* * * * 7L' }}",
    'False True',
  ],
  [
    "{% for a in 'xy' %}{% for b in 'z🚀' %}{{ forloop.Parentloop.Counter }}{{ b }}{% endfor %}{% endfor %}",
    '1z1🚀2z2🚀',
  ],
  ["{% for a in ['🚀', '\\uFF21', 'b'] sorted %}{{ a }}{% endfor %}", 'bＡ🚀'],
  ['{% for a in nope %}{% empty %}{{ forloop.Counter }}{{ forloop.First }}{% endfor %}', '0True'],
  ["{% cycle 'a' 'b' as c silent %}{{ c }}{% cycle c %}{{ c }}", 'ab'],
  [
    '{% macro m() %}<b>{% endmacro %}{% autoescape on %}{% set s = m() %}{{ s }}{{ m()|upper }}{% endautoescape %}',
    '<b>&lt;B&gt;',
  ],
  ['{% macro m(n) %}{{ n }}{% if n %}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(3) }}', '3210'],
  ['{% macro secret(n) %}<{{ n }}>{% endmacro %}{{ secret(1) }}', '<1>'],
  ["a {# c #}{{- 'b' -}}{# c #} c {%- comment %}{{ ' {% endcomment -%} d", 'abcd'],
  ["{% ifequal list ['a', true, nope] %}same{% endifequal %} {% firstof zero|abs (1 + 1) %}", 'same 2'],
  [
    "{{ 'a🚀'|replace('', '.') }} {{ 'aaa'|replace('a', '$&', 2) }} {{ 'a🚀'|reverse }} {{ '🚀🚀'|truncate(1) }}",
    '.a.🚀. $&$&a 🚀a 🚀...',
  ],
  ["{{ ['a,\"[', []]|dump(1) }}", '[\n "a,\\"[",\n []\n]'],
  [
    "{{ [big, 1]|sum }} {{ ['b', 'C', 'a']|sort(true)|join }} {{ 'ff'|int(base=16) }}",
    '12345678901234567891 Cba 255',
  ],
])('%s', (source, output) => {
  expect(render(source, VARIABLES)).toBe(output);
});
