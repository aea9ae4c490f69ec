// Members of lists and maps may be shared. Without these checks, a few steps of `[a, a]` would make a value that takes
// for ever to print or compare.
import type { Budget } from '../budget';
import { Fault } from '../errors';
import { JsonNumber } from '../json';
import { isList, isMap, printValue, type ListValue, type Value } from './value';

/** Room for the deepest JSON that is accepted, inside a few lists. */
const MAX_VALUE_DEPTH = 600;
const ITEMS_COPIED_PER_STEP = 32;

/** Kept for each budget, so that a render's price does not depend on those before it. */
const weights = new WeakMap<Budget, WeakMap<ListValue, number>>();

/** Checks a value at a step a member, and gives its weight: its characters, and one for each member. */
function weigh(built: Value, budget: Budget): number {
  let length = 0;
  let members = -1;
  const visit = (value: Value, depth: number): void => {
    budget.spend(1);
    members++;
    if (depth > MAX_VALUE_DEPTH)
      throw new Fault(`the value is nested more than ${MAX_VALUE_DEPTH} levels deep`);
    if (isList(value)) {
      for (const item of value) visit(item, depth + 1);
    } else if (isMap(value)) {
      for (const [key, member] of value) {
        length += key.length;
        visit(member, depth + 1);
      }
    } else {
      length += value instanceof JsonNumber ? value.text.length : printValue(value).length;
    }
    budget.allow(length);
  };
  visit(built, 0);
  return length + members;
}

/** Checks a list or map that a template has built. */
export function admit<T extends Value>(built: T, budget: Budget): T {
  weigh(built, budget);
  return built;
}

/** Joins two lists. The result's weight is remembered, so a list that grows in a loop is copied but not read again. */
export function concatenate(first: ListValue, second: ListValue, budget: Budget): ListValue {
  const known = weights.get(budget) ?? new WeakMap<ListValue, number>();
  const weight = (known.get(first) ?? weigh(first, budget)) + (known.get(second) ?? weigh(second, budget));
  budget.allow(weight);
  budget.spend((first.length + second.length) / ITEMS_COPIED_PER_STEP);
  const joined = first.concat(second);
  weights.set(budget, known.set(joined, weight));
  return joined;
}
