// Operators on times and durations. Text beside one of them is read as one.
import type { Budget } from '../budget';
import { Fault } from '../errors';
import { addDurations, addToTime, scaleDuration } from '../time/arithmetic';
import { readDuration, readTime } from '../time/read-time';
import { shortestDecimal } from '../values/decimal';
import { DurationValue } from '../values/duration';
import { TimeValue } from '../values/time';
import { describeValue, type Value } from '../values/value';
import { calculate, numeric, type NumberOperator, type Numeric } from './numbers';

export const TIME_HELP =
  "write a time such as '2030-03-30T09:00:00Z', or say how to read it with |datetime(format='…')";
export const DURATION_HELP = "write a duration such as '90s', '1h30m', '7d' or 'PT5M'";
export const READING_PRICE = 20;

type Timely = TimeValue | DurationValue;

export function isTimely(value: Value): value is Timely {
  return value instanceof TimeValue || value instanceof DurationValue;
}

/** The nanoseconds of two times or two durations, or undefined if the two are not alike. */
export function measures(a: Value, b: Value, budget: Budget): [bigint, bigint] | undefined {
  const measure = (value: Value, other: Value): bigint | undefined => {
    if (value instanceof TimeValue)
      return other instanceof DurationValue ? undefined : value.epochNanoseconds;
    if (value instanceof DurationValue) return value.total;
    if (typeof value !== 'string') return undefined;
    budget.spend(READING_PRICE);
    return other instanceof TimeValue ? readTime(value)?.epochNanoseconds : readDuration(value)?.total;
  };
  const [first, second] = [measure(a, b), measure(b, a)];
  return first === undefined || second === undefined ? undefined : [first, second];
}

/** Reads text that is added or subtracted. Bare digits could be epoch seconds or milliseconds. */
function timely(value: Value, budget: Budget): Value {
  if (typeof value !== 'string') return value;
  budget.spend(READING_PRICE);
  if (/^[\d\s.+-]+$/.test(value) && !Number.isNaN(Number(value)))
    throw new Fault(`${describeValue(value)} has no unit; convert it with |duration or |datetime`);
  const read = readDuration(value) ?? readTime(value);
  if (read) return read;
  throw new Fault(
    `${describeValue(value)} is neither a duration nor a time; ${DURATION_HELP}, or ${TIME_HELP}`,
  );
}

/** A number as it is written, so that a tenth is exactly that. */
function ratio(value: Numeric): [bigint, bigint] {
  if (typeof value === 'bigint') return [value, 1n];
  const { digits, point } = shortestDecimal(value);
  const [whole, places] = [BigInt(digits) * (value < 0 ? -1n : 1n), BigInt(digits.length - point)];
  return places > 0n ? [whole, 10n ** places] : [whole * 10n ** -places, 1n];
}

function sum(sign: '+' | '-', a: Value, b: Value, budget: Budget): Value | undefined {
  if (b instanceof DurationValue) {
    const added = sign === '+' ? b : b.negated();
    if (a instanceof TimeValue) return addToTime(a, added, budget);
    return a instanceof DurationValue ? addDurations(a, added) : undefined;
  }
  if (!(b instanceof TimeValue)) return undefined;
  if (sign === '+') return a instanceof DurationValue ? addToTime(b, a, budget) : undefined;
  return a instanceof TimeValue ? new DurationValue(0n, a.epochNanoseconds - b.epochNanoseconds) : undefined;
}

/** Undefined if the operator has no meaning for these two. */
export function calculateTimes(
  operator: NumberOperator,
  a: Value,
  b: Value,
  budget: Budget,
): Value | undefined {
  budget.spend(10);
  if (operator === '+' || operator === '-')
    return sum(operator, timely(a, budget), timely(b, budget), budget);
  const [duration, other] = operator === '*' && b instanceof DurationValue ? [b, a] : [a, b];
  if (!(duration instanceof DurationValue) || operator === '**') return undefined;
  const factor = numeric(other);
  if (factor !== undefined) {
    const [times, over] = ratio(factor);
    if (operator === '*') return scaleDuration(duration, times, over);
    return operator === '/' ? scaleDuration(duration, over, times) : undefined;
  }
  const divisor = operator === '*' ? undefined : timely(other, budget);
  if (!(divisor instanceof DurationValue)) return undefined;
  const result = calculate(operator, duration.total, divisor.total);
  return operator === '%' ? new DurationValue(0n, BigInt(result)) : result;
}
