// Python's printf-style formatting.
import type { FilterCall } from '../../filters/filter';
import { valueOf } from '../../runtime/operand';
import {
  exactDecimal,
  exponentNotation,
  fixedNotation,
  isNegative,
  roundToDigits,
} from '../../values/decimal';
import { jsonOf } from '../../values/json-text';
import { codePointLength, sliceCodePoints, trimEnd } from '../../values/text';
import { describeValue, type Value } from '../../values/value';
import { numeric, type Numeric } from '../numbers';
import { padding } from '../text';

const FIELD = /%(?:\(([^()]*)\))?([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?([^]?)/g;
const RADIXES = new Map(Object.entries({ d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 }));

interface Field {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly verb: string;
}

function fractionDigits(value: number, { flags, precision = 6, verb }: Field): string {
  const decimal = exactDecimal(value);
  let text: string;
  if (/g/i.test(verb)) {
    const count = Math.max(1, precision);
    const { point } = roundToDigits(decimal, count);
    text =
      point > -4 && point <= count
        ? fixedNotation(decimal, count - point)
        : exponentNotation(decimal, count - 1);
  } else {
    text = /f/i.test(verb) ? fixedNotation(decimal, precision) : exponentNotation(decimal, precision);
  }
  const [mantissa = '', exponent] = text.split('e');
  let digits = mantissa;
  if (flags.includes('#')) digits += mantissa.includes('.') ? '' : '.';
  else if (/g/i.test(verb) && mantissa.includes('.')) digits = trimEnd(trimEnd(mantissa, /0/), /\./);
  return exponent === undefined ? digits : `${digits}e${exponent}`;
}

function formatNumber(number: Numeric, field: Field, call: FilterCall): string {
  const { flags, width, precision = 0, verb } = field;
  const radix = RADIXES.get(verb);
  call.budget.allow(precision);
  call.budget.spend(50 + precision / 8 + Math.abs(Math.log2(Math.abs(Number(number)) || 1)));
  const whole = typeof number === 'bigint' ? number : BigInt(Math.trunc(number));
  const digits = radix
    ? (whole < 0n ? -whole : whole).toString(radix).padStart(precision, '0')
    : fractionDigits(Number(number), field);
  const sign = isNegative(radix ? whole : number)
    ? '-'
    : flags.includes('+')
      ? '+'
      : flags.includes(' ')
        ? ' '
        : '';
  const head = sign + (radix && radix !== 10 && flags.includes('#') ? `0${verb}` : '');
  const zeros = flags.includes('0') && !flags.includes('-') ? width - head.length - digits.length : 0;
  const text = head + padding('0', zeros, call.budget) + digits;
  return /[A-Z]/.test(verb) ? text.toUpperCase() : text;
}

function formatField(value: Value, field: Field, call: FilterCall): string {
  const { verb, precision } = field;
  if (/[sra]/.test(verb)) {
    const text = verb === 's' ? call.print(value) : jsonOf(value, call.budget);
    return precision === undefined ? text : sliceCodePoints(text, 0, precision);
  }
  const number = numeric(value);
  if (verb === 'c') {
    if (typeof number === 'bigint' && number >= 0n && number <= 0x10ffffn)
      return String.fromCodePoint(Number(number));
    if (typeof value === 'string' && codePointLength(value) === 1) return value;
    call.fail(`needs one character for %c, but got ${describeValue(value)}`);
  }
  if (!/[diuoxXeEfFgG]/.test(verb)) call.fail(`does not know '%${verb}'; write a percent sign as %%`);
  if (number === undefined || (typeof number === 'number' && /[oxX]/.test(verb))) {
    const advice =
      typeof value === 'string' || number !== undefined ? '; convert it with |float or |int' : '';
    call.fail(
      `needs a ${RADIXES.has(verb) ? 'whole ' : ''}number for %${verb}, but got ${describeValue(value)}${advice}`,
    );
  }
  return formatNumber(number, field, call);
}

export function format(call: FilterCall): Value {
  const { text: layout, budget } = call;
  const { positional, named } = call.rest;
  if (named && positional.length > 0) call.fail('takes its values either in order or by name');
  let used = 0;
  const next = (): Value => {
    if (used >= positional.length)
      call.fail("has more places than values; the layout comes first, as in '%d'|format(n)");
    return valueOf(positional[used++] ?? null);
  };
  const size = (written: string): number => {
    const number = written === '*' ? numeric(next()) : BigInt(written.slice(0, 20));
    return typeof number === 'bigint' ? Number(number) : call.fail("needs a whole number for '*'");
  };

  let [result, end] = ['', 0];
  for (const match of layout.matchAll(FIELD)) {
    const [whole, name, flags = '', widthText = '', precisionText, verb = ''] = match;
    budget.spend(10);
    result += layout.slice(end, match.index);
    end = match.index + whole.length;
    if (whole === '%%') {
      result += '%';
      continue;
    }
    const width = size(widthText);
    const precision = precisionText === undefined ? undefined : Math.max(0, size(precisionText));
    const given = name === undefined ? next() : named?.get(name);
    if (given === undefined) call.fail(`has no value named '${name ?? ''}'`);
    const text = formatField(valueOf(given), { flags, width, precision, verb }, call);
    const spaces = padding(' ', Math.abs(width) - codePointLength(text), budget);
    result += flags.includes('-') || width < 0 ? text + spaces : spaces + text;
    budget.allow(result.length);
  }
  if (used < positional.length)
    call.fail("has more values than places; the layout comes first, as in '%d'|format(n)");
  return result + layout.slice(end);
}
