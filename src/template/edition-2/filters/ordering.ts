// The filters that order or group items. They ignore letter case unless they are asked not to.
import { filter, type Filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { valueOf, type Operand } from '../../runtime/operand';
import { payToRead } from '../../values/compare';
import { DurationValue } from '../../values/duration';
import { jsonOf } from '../../values/json-text';
import { admit } from '../../values/size';
import { TimeValue } from '../../values/time';
import { isList, isMap, isNumber, type Value } from '../../values/value';
import type { Budget } from '../../budget';
import { mapInput } from '../methods';
import { numeric } from '../numbers';
import { equals, order } from '../operators';
import { attributeReader, inputValues, noItem } from './items';

type KeyReader = (item: Value, index: number) => Value;

function keyReader(
  call: FilterCall,
  attribute: Value,
  isCaseSensitive: boolean,
  fallback?: Operand,
): KeyReader {
  const read = attributeReader(call, attribute, fallback);
  return (item, index) => {
    const key = valueOf(read(item, index));
    payToRead(key, call.budget);
    return typeof key === 'string' && !isCaseSensitive ? key.toLowerCase() : key;
  };
}

/** Equal items keep their order, also in reverse. */
function sorted(
  items: readonly Value[],
  keyOf: KeyReader,
  isReversed: boolean,
  budget: Budget,
  compare = order,
): { item: Value; key: Value }[] {
  // A number from JSON is read once, and not at each comparison.
  const ready = (key: Value): Value => (isNumber(key) ? (numeric(key) ?? key) : key);
  return items
    .map((item, index) => ({ item, key: ready(keyOf(item, index)) }))
    .sort((a, b) => (isReversed ? compare(b.key, a.key, budget) : compare(a.key, b.key, budget)));
}

/** Nulls and maps have no order, but Jinja's `sort` does not ask for one between equals. */
const orderUnlessEqual: typeof order = (a, b, budget) =>
  (a === null || isMap(a)) && equals(a, b, budget) ? 0 : order(a, b, budget);

function sort(call: FilterCall): Value {
  const attribute = call.argument(2);
  const attributes = typeof attribute === 'string' ? call.budget.split(attribute, ',') : [attribute];
  const readers = attributes.map((each) => keyReader(call, each, call.flagAt(1)));
  const all: KeyReader = (item, index) => readers.map((read) => read(item, index));
  const keyOf = (readers.length === 1 ? readers[0] : undefined) ?? all;
  return sorted(inputValues(call), keyOf, call.flagAt(0), call.budget, orderUnlessEqual).map(
    ({ item }) => item,
  );
}

function dictsort(call: FilterCall): Value {
  const by = call.textAt(1, 'key');
  if (by !== 'key' && by !== 'value') call.refuse(1, "'key' or 'value'");
  const keyOf = keyReader(call, by === 'key' ? 0n : 1n, call.flagAt(0));
  const pairs = admit([...mapInput(call)], call.budget);
  return sorted(pairs, keyOf, call.flagAt(2), call.budget).map(({ item }) => item);
}

function groupby(call: FilterCall): Value {
  const [attribute, fallback] = [call.argument(), call.given(1)];
  const asWritten = keyReader(call, attribute, true, fallback);
  const keyOf = keyReader(call, attribute, call.flagAt(2), fallback);
  const groups: [Value, Value[]][] = [];
  let current: Value = null;
  for (const { item, key } of sorted(inputValues(call), keyOf, false, call.budget)) {
    const group = groups.at(-1);
    if (group && equals(key, current, call.budget)) group[1].push(item);
    else groups.push([asWritten(item, 0), [item]]);
    current = key;
  }
  return admit(groups, call.budget);
}

/** Text that is the same for values that are equal. */
function fingerprint(value: Value, budget: Budget): string {
  budget.spend(1);
  if (value instanceof TimeValue) return `time ${value.epochNanoseconds}`;
  if (value instanceof DurationValue) return `duration ${value.total}`;
  if (isList(value)) return `[${value.map((item) => fingerprint(item, budget)).join()}]`;
  if (isMap(value))
    return `{${[...value]
      .map((pair) => fingerprint(pair, budget))
      .sort()
      .join()}}`;
  payToRead(value, budget);
  const number = numeric(value);
  if (number === undefined) return jsonOf(value, budget);
  return String(typeof number === 'number' && Number.isInteger(number) ? BigInt(number) : number);
}

function unique(call: FilterCall): Value {
  const keyOf = keyReader(call, call.argument(1), call.flagAt(0));
  const seen = new Set<string>();
  return inputValues(call).filter((item, index) => {
    const { size } = seen;
    return seen.add(fingerprint(keyOf(item, index), call.budget)).size > size;
  });
}

/** Of equal items, it gives the first. */
function extreme(direction: 1 | -1): Filter {
  return filter(['case_sensitive', 'attribute'], (call) => {
    const keyOf = keyReader(call, call.argument(1), call.flagAt(0));
    const keyed = inputValues(call).map((item, index) => ({ item, key: keyOf(item, index) }));
    if (keyed.length === 0) return noItem(call);
    return keyed.reduce((best, next) =>
      direction * order(next.key, best.key, call.budget) > 0 ? next : best,
    ).item;
  });
}

export const ORDER_FILTERS: FilterTable = {
  dictsort: filter(['case_sensitive', 'by', 'reverse'], dictsort),
  groupby: filter(['attribute', 'default', 'case_sensitive'], groupby, 1),
  max: extreme(1),
  min: extreme(-1),
  sort: filter(['reverse', 'case_sensitive', 'attribute'], sort),
  unique: filter(['case_sensitive', 'attribute'], unique),
};
