// What to say of names, functions and filters that edition 1 lacks.
import { TEMPLATE_NAMES } from '../names';
import { nearMiss } from '../near-miss';
import { FUNCTIONS } from '../runtime/functions';
import { suggestion, type Findings } from '../syntax/findings';

export const OR_EDITION_2 = 'or give a script flow edition: 2';

const NO_NULL = 'to test for a missing value, use {% if %} or |default_if_none';
const NO_NOW = "write Event.ReceivedAt or {% now '2006-01-02T15:04:05Z07:00' %}";
const NAME_HABITS = new Map([
  ['none', NO_NULL],
  ['nil', NO_NULL],
  ['null', NO_NULL],
  ['loop', 'write forloop.Counter, forloop.First or forloop.Last'],
  ['now', NO_NOW],
]);
/** How edition 1 does what a filter of edition 2 does. */
const FILTER_HABITS = new Map([
  ['max', '|sort|last'],
  ['min', '|sort|first'],
  ['count', '|length'],
  ['tojson', '|json'],
  ['format', '|stringformat:'],
  ['strftime', "|date:'2006-01-02'"],
  ['fromjson', 'unmarshalJson(…)'],
  ['b64encode', 'base64Encode(…), which uses the URL alphabet'],
  ['b64decode', 'base64Decode(…)'],
  ['items', '{% for key, value in map %}'],
  ['attr', '|key:'],
]);

const onlyInEdition2 = (what: string): string =>
  `only edition 2 has ${what}, so give a script flow edition: 2`;

export function filterAdvice(name: string): string | undefined {
  if (FUNCTIONS.has(name)) return `it is a function, so write ${name}(…)`;
  const habit = FILTER_HABITS.get(name);
  if (habit) return `write ${habit}, ${OR_EDITION_2}`;
  if (TEMPLATE_NAMES[2].filters.includes(name)) return onlyInEdition2(`|${name}`);
  const meant = nearMiss(name, TEMPLATE_NAMES[1].filters);
  return meant && `did you mean '${meant}'?`;
}

function functionAdvice(name: string, callable: ReadonlySet<string>): string | undefined {
  if (name === 'now') return `${NO_NOW}, ${OR_EDITION_2}`;
  const habit = FILTER_HABITS.get(name === 'len' ? 'count' : name);
  if (habit) return `write ${habit}, ${OR_EDITION_2}`;
  if (TEMPLATE_NAMES[1].filters.includes(name)) return `it is a filter, so write value|${name}`;
  return TEMPLATE_NAMES[2].functions.includes(name)
    ? onlyInEdition2(`${name}()`)
    : suggestion(name, callable);
}

function unknownName(name: string, known: ReadonlySet<string>): { message: string; fix: string } {
  if (name === 'True' || name === 'False') {
    return {
      message: `'${name}' is a name without a value, not a boolean`,
      fix: `write ${name.toLowerCase()}`,
    };
  }
  if (FUNCTIONS.has(name)) return { message: `'${name}' is a function`, fix: `call it: ${name}(…)` };
  return {
    message: `there is no name '${name}', so it is always empty`,
    fix:
      NAME_HABITS.get(name.toLowerCase()) ??
      suggestion(name, known) ??
      `for a context value, write Context.${name}`,
  };
}

export function reviewNames(findings: Findings): void {
  for (const [name, offset] of findings.reads) {
    findings.doubt(({ names }) =>
      names.has(name) ? undefined : { level: 'warning', ...unknownName(name, names), offset },
    );
  }
  const callable = new Set([...TEMPLATE_NAMES[1].functions, ...findings.macros]);
  for (const [name, offset] of findings.calls) {
    if (callable.has(name)) continue;
    findings.warn(
      offset,
      `there is no function '${name}', so the call gives nothing`,
      functionAdvice(name, callable),
    );
  }
}
