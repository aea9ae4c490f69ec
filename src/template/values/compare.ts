import type { Budget } from '../budget';
import { Fault } from '../errors';
import { JsonNumber } from '../json';
import { DurationValue } from './duration';
import { compareNumbers, MAX_DIGITS } from './numbers';
import { compareText } from './text';
import { TimeValue } from './time';
import { isList, isMap, isNumber, textOf, type Value } from './value';

/** Pays for reading the characters of text, or the digits of a number. */
export function payToRead(value: Value, budget: Budget): void {
  if (typeof value === 'string') budget.scan(value.length);
  else if (value instanceof JsonNumber) budget.spend(2 + value.text.length / 4);
  else if (typeof value === 'bigint' && BigInt.asIntN(64, value) !== value) budget.spend(MAX_DIGITS / 4);
}

/** Settles whether two values are equal, or leaves that to the usual rules. */
type EqualityRule = (a: Value, b: Value, budget: Budget) => boolean | undefined;

/** Numbers, lists and maps compare by value. Values of different kinds are not equal, unless `rule` says so. */
export function areEqual(a: Value, b: Value, budget: Budget, rule?: EqualityRule): boolean {
  budget.spend(1);
  const settled = rule?.(a, b, budget);
  if (settled !== undefined) return settled;
  if (isNumber(a) && isNumber(b)) {
    payToRead(a, budget);
    payToRead(b, budget);
    return compareNumbers(a, b) === 0;
  }
  if (isList(a) && isList(b)) {
    return a.length === b.length && a.every((item, index) => areEqual(item, b[index] ?? null, budget, rule));
  }
  if (isMap(a) && isMap(b)) {
    if (a.size !== b.size) return false;
    for (const [key, member] of a) {
      const other = b.get(key);
      if (other === undefined || !areEqual(member, other, budget, rule)) return false;
    }
    return true;
  }
  if (a instanceof TimeValue && b instanceof TimeValue) return a.epochNanoseconds === b.epochNanoseconds;
  if (a instanceof DurationValue && b instanceof DurationValue) return a.total === b.total;
  if (typeof a === 'string' && typeof b === 'string') budget.scan(Math.min(a.length, b.length));
  return a === b;
}

/** The `in` operator: part of a text, item of a list, or key of a map. */
export function contains(container: Value, wanted: Value, budget: Budget): boolean {
  if (typeof container === 'string') {
    const part = textOf(wanted, budget);
    budget.search(container, part);
    return textOf(container, budget).includes(part);
  }
  if (isList(container)) return container.some((item) => areEqual(item, wanted, budget));
  if (!isMap(container)) return false;
  if (typeof wanted === 'bigint')
    throw new Fault(`a map's keys are text; write '${String(wanted)}' in quotes`);
  return typeof wanted === 'string' && container.has(textOf(wanted, budget));
}

/** The order of a sort: two numbers by value, and anything else by its text. */
export function compareValues(a: Value, b: Value, budget: Budget): number {
  budget.spend(1);
  if (!isNumber(a) || !isNumber(b)) return compareText(textOf(a, budget), textOf(b, budget));
  payToRead(a, budget);
  payToRead(b, budget);
  return compareNumbers(a, b);
}
