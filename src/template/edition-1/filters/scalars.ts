import { JsonNumber } from '../../json';
import { exactDecimal, fixedNotation, isNegative } from '../../values/decimal';
import { calculate, toFraction, toInteger, wholeOf } from '../../values/numbers';
import { isNumber, isTruthy, kindOf, lengthOf, printValue, type Value } from '../../values/value';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { sprintf } from './sprintf';

function add(call: FilterCall): Value {
  const other = call.argument();
  return isNumber(call.input) && isNumber(other)
    ? calculate('+', call.input, other)
    : call.text + call.textArgument();
}

function float({ input }: FilterCall): Value {
  const whole = wholeOf(input);
  return whole === undefined ? toFraction(input) : new JsonNumber(String(whole));
}

/** Only a positive number as the argument keeps the zeros of a whole value. */
function floatformat(call: FilterCall): Value {
  const places = call.integerArgument(0, -1);
  const value = wholeOf(call.input) ?? toFraction(call.input);
  if (typeof value === 'number' && !Number.isFinite(value)) return printValue(value);
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  if (isWhole && (places <= 0 || !isNumber(call.argument()))) return BigInt(value);
  call.budget.allow(Math.abs(places));
  const decimal = exactDecimal(value);
  call.budget.spend(10 + decimal.digits.length);
  return (isNegative(value) ? '-' : '') + fixedNotation(decimal, Math.abs(places));
}

/** It counts bytes from the right, and does not check that it finds a digit. */
function getDigit(call: FilterCall): Value {
  const position = call.integerArgument();
  const byte = position > 0 ? Buffer.from(call.text).at(-position) : undefined;
  return byte === undefined ? call.input : BigInt((byte - 0x30) & 0xff);
}

function pluralize(call: FilterCall): Value {
  if (!isNumber(call.input))
    call.fail(`needs a number, but got ${kindOf(call.input)}; try |length or |integer`);
  const endings = lengthOf(call.argument()) > 0 ? call.textArgument().split(',', 3) : ['s'];
  if (endings.length > 2) call.fail("takes one ending or two, as in 'es' or 'y,ies'");
  return endings.at(toInteger(call.input) === 1n ? -2 : -1) ?? '';
}

function yesno(call: FilterCall): Value {
  const [yes = '', no, maybe = 'maybe', extra] = (call.textArgument() || 'yes,no').split(',', 4);
  if (no === undefined || extra !== undefined) call.fail("takes two words or three, as in 'on,off,unknown'");
  if (call.input === null) return maybe;
  return isTruthy(call.input) ? yes : no;
}

// Jinja's second argument asks for what pongo2 always does: replace every false value.
const fallback = filter(['value', 'boolean'], (call) =>
  isTruthy(call.input) ? call.input : call.argument(),
);

export const SCALAR_FILTERS: FilterTable = {
  add: filter(['value'], add),
  d: fallback,
  default: fallback,
  default_if_none: filter(['value'], (call) => call.input ?? call.argument()),
  divisibleby: filter(['divisor'], (call) => {
    const divisor = toInteger(call.argument());
    return divisor !== 0n && toInteger(call.input) % divisor === 0n;
  }),
  float: filter([], float),
  floatformat: filter(['places'], floatformat),
  get_digit: filter(['position'], getDigit),
  integer: filter([], ({ input }) => toInteger(input)),
  native: filter([], ({ input }) => input),
  pluralize: filter(['endings'], pluralize),
  stringformat: filter(['format'], (call) => sprintf(call.textArgument(), call.input, call.budget)),
  yesno: filter(['words'], yesno),
};
