import type { Budget } from '../budget';
import { Fault, quoted } from '../errors';
import { toInteger } from '../values/numbers';
import { sliceCodePoints } from '../values/text';
import {
  isList,
  isMap,
  isNumber,
  kindOf,
  lengthOf,
  textOf,
  type ListValue,
  type Value,
} from '../values/value';

export function isSequence(value: Value): value is string | ListValue {
  return typeof value === 'string' || isList(value);
}

/** The item or code point at an index that is not negative. */
export function itemAt(sequence: string | ListValue, index: number): Value | undefined {
  return isList(sequence) ? sequence[index] : sliceCodePoints(sequence, index, index + 1) || undefined;
}

/**
 * The one way into a value. It reads the entries of a Map and the items of an array, and never a JavaScript
 * property, so nothing that a template writes can name a prototype or a function.
 */
export function readMember(owner: Value, key: Value, budget: Budget): Value | undefined {
  if (owner === null || key === null) return undefined;
  const name = textOf(key, budget);
  if (isMap(owner)) return owner.get(name);
  if (!isSequence(owner) || !(isNumber(key) || /^\d+$/.test(name))) {
    const hint = name === 'length' ? '; write |length' : '';
    throw new Fault(`${kindOf(owner)} has no field ${quoted(name)}${hint}`);
  }
  if (typeof owner === 'string') budget.scan(owner.length);
  const index = Number(toInteger(key));
  const position = index < 0 ? index + lengthOf(owner) : index;
  return position < 0 ? undefined : itemAt(owner, position);
}
