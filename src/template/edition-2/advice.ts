// What to say of habits from edition 1, Python and Ansible.
import { TEMPLATE_NAMES } from '../names';
import { nearMiss } from '../near-miss';

const { filters: FILTERS, functions: FUNCTIONS, tests: TESTS } = TEMPLATE_NAMES[2];

const NAME_HABITS = new Map([
  ['null', 'write none'],
  ['nil', 'write none'],
  ['forloop', 'write loop.index, loop.first or loop.last'],
]);
const FILTER_HABITS = new Map(
  Object.entries({
    add: 'write a + b, or join text with a ~ b',
    bool: "compare it, as in value|lower == 'true'",
    capfirst: 'write |capitalize',
    cut: "write |replace('x', '')",
    date: "write |strftime('%Y-%m-%d'), or |datetime to read a time",
    default_if_none: 'write |default(…)',
    divisibleby: "write 'is divisibleby(n)'",
    dump: 'write |tojson',
    floatformat: "write '%.2f'|format(value), or |round(2)",
    from_json: 'write |fromjson',
    from_yaml: 'write |fromyaml',
    index: 'write list[n]',
    integer: 'write |int',
    json: 'write |tojson',
    key: "write map['key']",
    keys: 'write map.keys()',
    length_is: 'write value|length == n',
    ljust: "write '%-10s'|format(value)",
    make_list: 'write |string|list',
    matchesCron: 'start the flow with a schedule, or compare fields such as .hour and .weekday',
    native: 'remove it, since a string that is exactly one {{ }} gives the value itself',
    pluralize: "write 's' if n != 1",
    regex_search: 'write |match(…) or |extractMatch(…)',
    rjust: "write '%10s'|format(value)",
    stringformat: "write '%d'|format(value)",
    ternary: 'write a if condition else b',
    time: "write |strftime('%H:%M')",
    to_json: 'write |tojson',
    truncatechars: 'write |truncate(length, true, leeway=0)',
    values: 'write map.values()',
    yesno: "write 'yes' if value else 'no'",
  }),
);
const FUNCTION_HABITS = new Map(Object.entries({ len: 'length', str: 'string', sorted: 'sort' }));
const METHOD_HABITS = new Map(
  Object.entries({
    append: 'values never change, so write list + [item]',
    extend: 'values never change, so write list + other',
    update: 'values never change, so write map|combine(other)',
    format: "write '%s'|format(value), or join text with ~",
    Format: "write |strftime('%Y-%m-%d')",
    Before: 'write a < b',
    After: 'write a > b',
    AddDate: "write time + '1d'",
    total_seconds: 'write .seconds',
    timestamp: 'write .unix',
    isoformat: 'a time prints as RFC 3339',
  }),
);

const didYouMean = (name: string, candidates: Iterable<string>): string | undefined => {
  const meant = nearMiss(name, candidates);
  return meant && `did you mean '${meant}'?`;
};

export function nameAdvice(name: string): string | undefined {
  return FUNCTIONS.includes(name)
    ? `it is a function, so write ${name}(…)`
    : NAME_HABITS.get(name.toLowerCase());
}

export function functionAdvice(name: string): string | undefined {
  const filter = FUNCTION_HABITS.get(name) ?? name;
  return FILTERS.includes(filter) ? `write value|${filter}` : undefined;
}

export function filterAdvice(name: string): string | undefined {
  if (FUNCTIONS.includes(name)) return nameAdvice(name);
  const habit = FILTER_HABITS.get(name);
  if (habit) return habit;
  if (TEMPLATE_NAMES[1].filters.includes(name)) return 'only edition 1 has it';
  if (TEMPLATE_NAMES[2].methods.includes(name)) return `it is a method, so write value.${name}(…)`;
  return TESTS.includes(name) ? `it is a test, so write 'is ${name}'` : didYouMean(name, FILTERS);
}

export function testAdvice(name: string): string | undefined {
  if (name === 'null' || name === 'None') return "write 'is none'";
  if (name === 'empty') return "write 'not value'";
  return FILTERS.includes(name) ? `it is a filter, so write value|${name}` : didYouMean(name, TESTS);
}

export function methodAdvice(name: string, methods: Iterable<string>): string | undefined {
  return METHOD_HABITS.get(name) ?? functionAdvice(name) ?? didYouMean(name, methods);
}

/** The end of a message. */
export function advising(advice: string | undefined): string {
  return advice ? `; ${advice}` : '';
}
