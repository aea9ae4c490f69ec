import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import type { Operand } from '../../runtime/operand';
import { exactDecimal, fixedNotation, roundToDigits } from '../../values/decimal';
import { DurationValue } from '../../values/duration';
import { MAX_DIGITS } from '../../values/numbers';
import { TimeValue } from '../../values/time';
import { describeValue, type Value } from '../../values/value';
import { calculate, checked, numeric, parseFraction, parseInteger, type Numeric } from '../numbers';
import { strip } from '../text';

const SIZE_PREFIXES = 'KMGTPEZY';

function numberInput(call: FilterCall): Numeric {
  const { input } = call;
  const advice = typeof input === 'string' ? '; convert it with |float or |int' : '';
  return numeric(input) ?? call.fail(`needs a number, but got ${describeValue(input)}${advice}`);
}

function fractionOf({ input, budget }: FilterCall): number | undefined {
  if (typeof input === 'string') return parseFraction(strip(input, 'both', budget));
  const number = numeric(input);
  return number === undefined ? undefined : Number(number);
}

/** The default of `|int` or `|float`. */
function noNumber(call: FilterCall): Operand {
  const [{ input }, given] = [call, call.given(0)];
  if (given !== undefined) return given;
  let advice = `if that can happen, give a default, as in ${call.label}(0)`;
  if (input instanceof TimeValue) advice = 'write .unix';
  if (input instanceof DurationValue) advice = 'write .seconds';
  return call.fail(`got ${describeValue(input)}, which is not a number; ${advice}`);
}

function int(call: FilterCall): Operand {
  const { input, budget } = call;
  const base = call.integerAt(1, 10);
  if (base !== 0 && (base < 2 || base > 36)) call.refuse(1, 'a number from 2 to 36');
  if (typeof input === 'string') budget.spend(Math.min(input.length, 4 * MAX_DIGITS) / 2);
  const exact = typeof input === 'string' ? parseInteger(strip(input, 'both', budget), base) : numeric(input);
  if (typeof exact === 'bigint') return exact;
  const fraction = fractionOf(call);
  return fraction === undefined ? noNumber(call) : checked(BigInt(Math.trunc(fraction)));
}

/** A tie goes to the even digit. */
function round(call: FilterCall): Value {
  const [value, places, method] = [numberInput(call), call.integerAt(0, 0), call.textAt(1, 'common')];
  if (Math.abs(places) >= MAX_DIGITS) call.refuse(0, `fewer than ${MAX_DIGITS} places`);
  if (method === 'ceil' || method === 'floor') {
    const scale = calculate('**', 10n, BigInt(places));
    const scaled = calculate('*', value, scale);
    return calculate('/', typeof scaled === 'bigint' ? scaled : BigInt(Math[method](scaled)), scale);
  }
  if (method !== 'common') call.refuse(1, "'common', 'ceil' or 'floor'");
  const decimal = exactDecimal(value);
  call.budget.spend(10 + decimal.digits.length);
  const digits = fixedNotation(
    roundToDigits(decimal, decimal.point + places),
    typeof value === 'bigint' ? 0 : Math.max(0, places),
  );
  const signed = (value < 0 ? '-' : '') + digits;
  return checked(typeof value === 'bigint' ? BigInt(signed) : Number(signed));
}

function filesizeformat(call: FilterCall): Value {
  const bytes = fractionOf(call) ?? Number(numberInput(call));
  const base = call.flagAt(0) ? 1024 : 1000;
  if (bytes < base) return bytes === 1 ? '1 Byte' : `${BigInt(Math.trunc(bytes))} Bytes`;
  let power = 1;
  while (power < SIZE_PREFIXES.length && bytes >= BigInt(base) ** BigInt(power + 1)) power++;
  const prefix = SIZE_PREFIXES.charAt(power - 1);
  const unit = base === 1024 ? `${prefix}iB` : `${prefix.replace('K', 'k')}B`;
  call.budget.spend(50);
  const size = checked((base * bytes) / Number(BigInt(base) ** BigInt(power + 1)));
  return `${fixedNotation(exactDecimal(size), 1)} ${unit}`;
}

export const NUMBER_FILTERS: FilterTable = {
  abs: filter([], (call) => {
    const { input } = call;
    if (input instanceof DurationValue) return input.total < 0n ? input.negated() : input;
    const number = numberInput(call);
    return typeof number === 'number' ? Math.abs(number) : number < 0n ? -number : number;
  }),
  filesizeformat: filter(['binary'], filesizeformat),
  float: filter(['default'], (call) => fractionOf(call) ?? noNumber(call)),
  int: filter(['default', 'base'], int),
  round: filter(['precision', 'method'], round),
};
