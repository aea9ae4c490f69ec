// Go's fmt.Sprintf for one value. As in Go, a mistake shows in the text: `%!d(string=abc)`.
import type { Budget } from '../../budget';
import { JsonNumber } from '../../json';
import { payToRead } from '../../values/compare';
import { toFraction, wholeOf } from '../../values/numbers';
import { compareText } from '../../values/text';
import { isList, isMap, isNumber, lengthOf, printValue, type Value } from '../../values/value';
import { formatFraction, formatInteger, formatText, pad, type Directive } from './sprintf-verbs';

const DIRECTIVE = /%([-+# 0]*)(\[1\])?(\d*)(?:\.(\d*))?(\[1\])?(.?)/su;
const DIRECTIVES = new RegExp(DIRECTIVE, 'gsu');
const PLAIN: Directive = { flags: '', width: 0, precision: undefined, verb: 'v' };

function goType(value: Value): string {
  if (value === null) return '<nil>';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'bool';
  if (isNumber(value)) return typeof value === 'bigint' ? 'int' : 'float64';
  if (isList(value)) return '[]interface {}';
  return isMap(value) ? 'map[string]interface {}' : 'time.Time';
}

function formatScalar(value: Value, directive: Directive, budget: Budget): string | undefined {
  const { verb } = directive;
  if (value === null) return verb === 'v' ? pad('<nil>', directive) : undefined;
  if (typeof value === 'boolean') return 'tv'.includes(verb) ? pad(String(value), directive) : undefined;
  if (typeof value === 'bigint') return formatInteger(value, directive, budget);
  if (!isNumber(value)) return formatText(printValue(value), directive, budget);
  const whole = value instanceof JsonNumber ? wholeOf(value) : undefined;
  if (whole === undefined) return formatFraction(toFraction(value), directive, budget);
  return formatInteger(whole, directive, budget) ?? formatFraction(whole, directive, budget);
}

function formatValue(value: Value, directive: Directive, budget: Budget): string {
  budget.spend(10);
  budget.scan(directive.width + (directive.precision ?? 0));
  payToRead(value, budget);
  let length = 0;
  const member = (item: Value): string => {
    // Inside a list or map, Go prints nil the same way under every verb.
    const text = item === null ? '<nil>' : formatValue(item, directive, budget);
    budget.allow((length += text.length));
    return text;
  };
  if (isList(value) || isMap(value)) budget.spend(lengthOf(value));
  if (isList(value)) return `[${value.map(member).join(' ')}]`;
  if (isMap(value)) {
    const entries = [...value].sort(([a], [b]) => compareText(a, b));
    return `map[${entries.map(([key, item]) => `${member(key)}:${member(item)}`).join(' ')}]`;
  }
  return (
    formatScalar(value, directive, budget) ?? `%!${directive.verb}(${withType(value, directive, budget)})`
  );
}

function withType(value: Value, directive: Directive, budget: Budget): string {
  return value === null
    ? '<nil>'
    : `${goType(value)}=${formatValue(value, { ...directive, verb: 'v' }, budget)}`;
}

export function sprintf(format: string, value: Value, budget: Budget): string {
  let uses = 0;
  const text = budget.replace(format, DIRECTIVES, (match) => {
    const [, flags = '', index, width, precision, lateIndex, verb = ''] = DIRECTIVE.exec(match) ?? [];
    if (verb === '') return '%!(NOVERB)';
    if (verb === '%') return '%';
    if (uses++ > 0 && !index && !lateIndex) return `%!${verb}(MISSING)`;
    const directive = {
      flags,
      verb,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
    };
    budget.allow(Math.max(directive.width, directive.precision ?? 0));
    if (verb === 'T') return formatValue(goType(value), { ...directive, verb: 's' }, budget);
    return formatValue(value, directive, budget);
  });
  return uses > 0 ? text : `${text}%!(EXTRA ${withType(value, PLAIN, budget)})`;
}
