import type { Budget } from '../budget';
import { Fault } from '../errors';
import { isTrue, Missing, valueOf, type Operand } from '../runtime/operand';
import type { Arithmetic, Comparison, Unary } from '../syntax/expression';
import type { Operators } from '../syntax/expression-parser';
import { areEqual, payToRead } from '../values/compare';
import { DurationValue } from '../values/duration';
import { admit, concatenate } from '../values/size';
import { compareText } from '../values/text';
import { TimeValue } from '../values/time';
import {
  describeValue,
  isList,
  isMap,
  isNumber,
  keyOf,
  textOf,
  type ListValue,
  type Value,
} from '../values/value';
import { advising } from './advice';
import { calculate, numeric, type NumberOperator } from './numbers';
import { calculateTimes, DURATION_HELP, isTimely, measures, TIME_HELP } from './time-operators';
import { PartialList } from './transients';

const CONVERT = 'convert the text with |float or |int';

/** What to do about two values that do not go together. */
function mismatchAdvice(a: Value, b: Value, operator: string): string | undefined {
  const has = (test: (value: Value) => boolean): boolean => test(a) || test(b);
  const hasText = has((value) => typeof value === 'string');
  if (has((value) => value === null)) return 'give null a |default(…), or test for it first';
  if (has(isTimely)) {
    if (has(isNumber)) return "give the number a unit, as in '5m', or convert it with |datetime or |duration";
    return hasText ? (has((value) => value instanceof TimeValue) ? TIME_HELP : DURATION_HELP) : undefined;
  }
  if (operator === '+' && has(isList)) return 'to add an item to a list, write list + [item]';
  if (operator === '+' && isMap(a) && isMap(b)) return 'merge maps with |combine';
  if (has(isList) || has(isMap)) return has(isNumber) ? 'for the number of items, write |length' : undefined;
  if (!hasText) return undefined;
  if (operator === '+') return `${CONVERT}, or join text with ~`;
  if (operator === '-') return `${CONVERT}, or with |datetime if it is a time`;
  return operator === '%' ? `${CONVERT}, or format text with |format(…)` : CONVERT;
}

function repeat(list: ListValue, count: bigint, budget: Budget): Value {
  const length = list.length * Math.max(0, Number(count));
  budget.spend(length);
  return admit(
    Array.from({ length }, (_, index) => list[index % list.length] ?? null),
    budget,
  );
}

function joinText(a: string, b: string, budget: Budget): string {
  budget.allow(a.length + b.length);
  return a + b;
}

export function arithmetic(operator: NumberOperator): Arithmetic {
  return (a, b, budget) => {
    const [x, y] = [numeric(a), numeric(b)];
    if (x !== undefined && y !== undefined) return calculate(operator, x, y);
    if (operator === '+' && typeof a === 'string' && typeof b === 'string') return joinText(a, b, budget);
    if (operator === '+' && isList(a) && isList(b)) return concatenate(a, b, budget);
    if (operator === '*' && isList(a) && typeof y === 'bigint') return repeat(a, y, budget);
    if (operator === '*' && isList(b) && typeof x === 'bigint') return repeat(b, x, budget);
    const result = isTimely(a) || isTimely(b) ? calculateTimes(operator, a, b, budget) : undefined;
    if (result !== undefined) return result;
    const advice = advising(mismatchAdvice(a, b, operator));
    throw new Fault(`'${operator}' cannot take ${describeValue(a)} and ${describeValue(b)}${advice}`);
  };
}

const table = (...operators: NumberOperator[]): Operators<Arithmetic> =>
  new Map(operators.map((operator) => [operator, arithmetic(operator)]));

export const SUMS = table('+', '-');
export const JOINS: Operators<Arithmetic> = new Map([
  ['~', (a, b, budget) => joinText(textOf(a, budget, 2), textOf(b, budget, 2), budget)],
]);
export const PRODUCTS = table('*', '/', '//', '%');
export const POWERS = table('**');

const sign = (a: bigint | number, b: bigint | number): number => (a < b ? -1 : a > b ? 1 : 0);

/** The order of two numbers, times or durations. */
function orderOfAmounts(a: Value, b: Value, budget: Budget): number | undefined {
  if (isTimely(a) || isTimely(b)) {
    const amounts = measures(a, b, budget);
    return amounts && sign(...amounts);
  }
  const x = numeric(a);
  const y = x === undefined ? undefined : numeric(b);
  if (x === undefined || y === undefined) return undefined;
  payToRead(a, budget);
  payToRead(b, budget);
  return sign(x, y);
}

function sameAmount(a: Value, b: Value, budget: Budget): boolean | undefined {
  const order = orderOfAmounts(a, b, budget);
  return order === undefined ? undefined : order === 0;
}

/** Two missing values are equal, as in Jinja. */
export function equals(a: Operand, b: Operand, budget: Budget): boolean {
  if (a instanceof Missing || b instanceof Missing) return a instanceof Missing && b instanceof Missing;
  return areEqual(valueOf(a), valueOf(b), budget, sameAmount);
}

/** Negative, zero or positive. Lists are ordered by their first items that differ. */
export function order(a: Value, b: Value, budget: Budget): number {
  budget.spend(1);
  if (typeof a === 'string' && typeof b === 'string') {
    budget.scan(Math.min(a.length, b.length));
    return compareText(a, b);
  }
  if (isList(a) && isList(b)) {
    const at = a.findIndex((item, index) => index >= b.length || !equals(item, b[index] ?? null, budget));
    return at === -1 || at >= b.length ? a.length - b.length : order(a[at] ?? null, b[at] ?? null, budget);
  }
  const found = orderOfAmounts(a, b, budget);
  if (found !== undefined) return found;
  throw new Fault(
    `${describeValue(a)} cannot be compared with ${describeValue(b)}${advising(mismatchAdvice(a, b, '<'))}`,
  );
}

const isIn: Comparison = (wanted, within, budget) => {
  if (within instanceof PartialList) return within.items.some((item) => equals(item, wanted, budget));
  const container = valueOf(within);
  if (isList(container)) return container.some((item) => equals(item, wanted, budget));
  if (isMap(container)) {
    if (wanted instanceof Missing || wanted === null) return false;
    const key = keyOf(valueOf(wanted));
    if (key === undefined)
      throw new Fault(`a map's keys are text, and this is ${describeValue(valueOf(wanted))}`);
    budget.scan(key.length);
    return container.has(key);
  }
  if (typeof container !== 'string') {
    const advice = container === null ? '; give null a |default([])' : '';
    throw new Fault(`'in' looks in text, a list or a map, but got ${describeValue(container)}${advice}`);
  }
  const part = valueOf(wanted);
  if (typeof part !== 'string')
    throw new Fault(`only text can be in text, but got ${describeValue(part)}; convert it with |string`);
  budget.search(container, part);
  return textOf(container, budget).includes(part);
};

const ordered =
  (holds: (found: number) => boolean): Comparison =>
  (a, b, budget) =>
    holds(order(valueOf(a), valueOf(b), budget));

export const RELATIONS = {
  '==': equals,
  '!=': (a, b, budget) => !equals(a, b, budget),
  '<': ordered((found) => found < 0),
  '<=': ordered((found) => found <= 0),
  '>': ordered((found) => found > 0),
  '>=': ordered((found) => found >= 0),
  in: isIn,
  'not in': (a, b, budget) => !isIn(a, b, budget),
} satisfies Record<string, Comparison>;

export const COMPARISONS: Operators<Comparison> = new Map(Object.entries<Comparison>(RELATIONS));

export const not: Unary = (input) => !isTrue(input);

/** A leading `-` or `+`. */
export const signed: Unary = (input, { operator }) => {
  const value = valueOf(input);
  if (value instanceof DurationValue) return operator === '-' ? value.negated() : value;
  const number = numeric(value);
  if (number !== undefined) return operator === '-' ? -number : number;
  const advice = typeof value === 'string' ? `; ${CONVERT}, as in -(value|float)` : '';
  throw new Fault(`'${operator}' needs a number, but got ${describeValue(value)}${advice}`);
};
