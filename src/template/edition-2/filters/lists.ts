import type { Budget } from '../../budget';
import { filter, type Filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { isTrue, Missing, Transient, valueOf, type Operand } from '../../runtime/operand';
import { randomBelow } from '../../runtime/rendering';
import { payToRead } from '../../values/compare';
import { DurationValue } from '../../values/duration';
import { admit } from '../../values/size';
import {
  describeValue,
  isList,
  isMap,
  lengthOf,
  type ListValue,
  type MapValue,
  type Value,
} from '../../values/value';
import { fieldOf } from '../fields';
import { items } from '../methods';
import { arithmetic } from '../operators';
import { join, reverseText } from '../text';
import { listOf, PartialList } from '../transients';
import { attributeReader, inputItems, inputValues, noItem } from './items';

const add = arithmetic('+');

const fallback = filter(['default_value', 'boolean'], (call) => {
  const { operand } = call;
  const isReplaced = operand instanceof Missing || operand === null || (call.flagAt(1) && !isTrue(operand));
  const given = call.given(0);
  return isReplaced ? (given === undefined ? '' : given) : operand;
});

const length = filter([], (call) => {
  if (call.operand instanceof PartialList) return BigInt(call.operand.items.length);
  const { input } = call;
  if (typeof input === 'string' || isList(input) || isMap(input)) return BigInt(lengthOf(input));
  return call.fail(
    `needs text, a list or a map, but got ${describeValue(input)}${input === null ? '; give null a |default([])' : ''}`,
  );
});

/** A list or text is not gone through for one item. */
function pick(position: (count: number, call: FilterCall) => number): Filter {
  return filter([], (call) => {
    const { operand } = call;
    const isIndexed = !(operand instanceof Transient) && (typeof operand === 'string' || isList(operand));
    const all = isIndexed ? operand : listOf(inputItems(call));
    const count = all instanceof PartialList ? all.items.length : lengthOf(valueOf(all));
    return count === 0 ? noItem(call) : (fieldOf(all, BigInt(position(count, call)), call.budget) ?? null);
  });
}

function batch(call: FilterCall): Value {
  const [values, size, filler] = [inputValues(call), call.integerAt(0), call.argument(1)];
  if (size < 1) call.refuse(0, '1 or more');
  const rows = Array.from({ length: Math.ceil(values.length / size) }, (_, row) =>
    values.slice(row * size, (row + 1) * size),
  );
  const last = rows.at(-1);
  if (last && filler !== null) {
    call.budget.spend(size);
    while (last.length < size) last.push(filler);
  }
  return admit(rows, call.budget);
}

/** Columns, of which the first ones take what remains. */
function slice(call: FilterCall): Value {
  if (typeof call.argument() === 'string')
    call.refuse(0, 'a number', '; for a part of text or a list, write value[2:5]');
  const [values, count, filler] = [inputValues(call), call.integerAt(0), call.argument(1)];
  if (count < 1) call.refuse(0, '1 or more');
  call.budget.spend(count);
  const [size, longer] = [Math.floor(values.length / count), values.length % count];
  const start = (column: number): number => column * size + Math.min(column, longer);
  const columns = Array.from({ length: count }, (_, column) => [
    ...values.slice(start(column), start(column + 1)),
    ...(filler !== null && column >= longer ? [filler] : []),
  ]);
  return admit(columns, call.budget);
}

function sum(call: FilterCall): Value {
  const { budget } = call;
  const values = inputItems(call).map(attributeReader(call, call.argument())).map(valueOf);
  const zero = values[0] instanceof DurationValue ? new DurationValue(0n, 0n) : 0n;
  const start = call.given(1) === undefined ? zero : call.argument(1);
  if (typeof start === 'string') call.fail('does not join text; write |join');
  if (start === 0n && typeof values[0] === 'string')
    call.fail(
      `needs numbers, but got ${describeValue(values[0])}; convert them with |map('float') or |map('int')`,
    );
  return values.reduce((total, value) => {
    budget.spend(2);
    payToRead(value, budget);
    return add(total, value, budget);
  }, start);
}

function flatten(list: ListValue, levels: number, budget: Budget, flat: Value[] = []): Value[] {
  budget.spend(list.length);
  for (const item of list) {
    if (isList(item) && levels > 0) flatten(item, levels - 1, budget, flat);
    else flat.push(item);
  }
  return flat;
}

function merge(base: MapValue, other: MapValue, isRecursive: boolean, budget: Budget): MapValue {
  budget.spend(base.size + other.size);
  const merged = new Map(base);
  for (const [key, value] of other) {
    const old = merged.get(key) ?? null;
    merged.set(key, isRecursive && isMap(old) && isMap(value) ? merge(old, value, true, budget) : value);
  }
  return merged;
}

/** As in Ansible, a list of maps stands for those maps. */
function combine(call: FilterCall): Value {
  const { positional, named } = call.rest;
  const isRecursive = named?.get('recursive');
  if ((named?.size ?? 0) > (isRecursive === undefined ? 0 : 1))
    call.fail("takes maps, and only 'recursive' by name");
  const maps = flatten([call.input, ...positional.map(valueOf)], 1, call.budget).map((value) =>
    isMap(value) ? value : call.fail(`needs maps, but got ${describeValue(value)}`),
  );
  const merged = maps.reduce<MapValue>(
    (all, map) => merge(all, map, isTrue(isRecursive ?? false), call.budget),
    new Map(),
  );
  return admit(merged, call.budget);
}

/** Jinja's reads only attributes, and a map's keys are not those. */
function attr(call: FilterCall): Operand {
  const [{ operand, rendering }, name] = [call, call.textAt(0)];
  if (operand instanceof Missing) return operand;
  const found = operand instanceof Map ? undefined : fieldOf(operand, name, call.budget);
  const explain = (): string => "|attr reads no map's keys; write value[name]";
  return found === undefined ? new Missing(`the attribute '${name}'`, rendering.offset, explain) : found;
}

export const LIST_FILTERS: FilterTable = {
  attr: filter(['name'], attr, 1),
  batch: filter(['linecount', 'fill_with'], batch, 1),
  combine: { parameters: [], isVariadic: true, apply: combine },
  count: length,
  d: fallback,
  default: fallback,
  first: pick(() => 0),
  flatten: filter(['levels'], (call) => {
    const { input } = call;
    if (!isList(input)) return call.fail(`needs a list, but got ${describeValue(input)}`);
    return flatten(input, call.integerAt(0, Infinity), call.budget);
  }),
  items,
  join: filter(['d', 'attribute'], (call) => {
    const parts = inputItems(call).map(attributeReader(call, call.argument(1)));
    return join(
      parts.map((part) => call.print(part)),
      call.textArgument(),
      call.budget,
    );
  }),
  last: pick((count) => count - 1),
  length,
  list: filter([], (call) => listOf(inputItems(call))),
  random: pick((count, { rendering }) => randomBelow(count, rendering)),
  reverse: filter([], (call) =>
    typeof call.operand === 'string'
      ? reverseText(call.operand, call.budget)
      : listOf(inputItems(call).toReversed()),
  ),
  slice: filter(['slices', 'fill_with'], slice, 1),
  sum: filter(['attribute', 'start'], sum),
};
