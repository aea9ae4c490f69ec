// The nunjucks filters for lists and maps that pongo2 lacks. Most are written here, because nunjucks' own would
// read JavaScript properties by a name that the template gives, and cannot read ordered maps or exact numbers.
import type { Budget } from '../../budget';
import { quoted } from '../../errors';
import { isSequence, readMember } from '../members';
import { areEqual, compareValues, contains, payToRead } from '../../values/compare';
import { calculate, toInteger } from '../../values/numbers';
import { admit } from '../../values/size';
import { codePoints, lowerCase, upperCase } from '../../values/text';
import {
  isList,
  isMap,
  isNumber,
  isTruthy,
  kindOf,
  textOf,
  type ListValue,
  type Value,
} from '../../values/value';
import { filter, type Filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { nunjucks } from '../../libraries';

type Test = (value: Value, other: Value, budget: Budget) => boolean;

const ordered =
  (holds: (order: number) => boolean): Test =>
  (value, other, budget) =>
    holds(compareValues(value, other, budget));
const greater = ordered((order) => order > 0);
const less = ordered((order) => order < 0);
const isNothing: Test = (value) => value === null;

const TESTS = new Map(
  Object.entries<Test>({
    truthy: isTruthy,
    falsy: (value) => !isTruthy(value),
    defined: (value) => value !== null,
    undefined: isNothing,
    null: isNothing,
    none: isNothing,
    number: isNumber,
    string: (value) => typeof value === 'string',
    mapping: isMap,
    iterable: isSequence,
    odd: (value) => toInteger(value) % 2n !== 0n,
    even: (value) => toInteger(value) % 2n === 0n,
    divisibleby: (value, other) => toInteger(other) !== 0n && toInteger(value) % toInteger(other) === 0n,
    lower: (value) => typeof value === 'string' && lowerCase(value) === value,
    upper: (value, _, budget) => typeof value === 'string' && upperCase(value, budget) === value,
    eq: areEqual,
    equalto: areEqual,
    sameas: areEqual,
    ne: (value, other, budget) => !areEqual(value, other, budget),
    gt: greater,
    greaterthan: greater,
    ge: ordered((order) => order >= 0),
    lt: less,
    lessthan: less,
    le: ordered((order) => order <= 0),
    in: (value, other, budget) => contains(other, value, budget),
  }),
);

/** The items of a list or the code points of text. A missing value has none. */
function itemsOf(call: FilterCall): ListValue {
  const { input, budget } = call;
  if (input === null) return [];
  if (typeof input === 'string') return codePoints(input, budget);
  if (!isList(input)) call.fail(`needs a list, but got ${kindOf(input)}`);
  budget.spend(input.length * 2);
  return input;
}

/** Reads the dotted path that an argument gives. Without one, it gives the item itself. */
function attributeReader(call: FilterCall, index: number): (item: Value) => Value {
  const { budget } = call;
  const path = call.argument(index) === null ? [] : budget.split(call.textArgument(index), '.');
  return (item) => {
    budget.spend(path.length);
    const value = path.reduce<Value>((owner, name) => readMember(owner, name, budget) ?? null, item);
    payToRead(value, budget);
    return value;
  };
}

function sortBy<T>(items: readonly T[], keyOf: (item: T) => Value, order: SortOrder, budget: Budget): T[] {
  const fold = (key: Value): Value =>
    typeof key === 'string' && !order.isCaseSensitive ? lowerCase(key) : key;
  return items
    .map((item) => ({ item, key: fold(keyOf(item)) }))
    .sort((a, b) => (order.isReversed ? -1 : 1) * compareValues(a.key, b.key, budget))
    .map(({ item }) => item);
}

interface SortOrder {
  readonly isReversed: boolean;
  readonly isCaseSensitive: boolean;
}

function batch(call: FilterCall): Value {
  const size = call.integerArgument();
  if (size < 1) call.fail('needs a size of 1 or more');
  const rows = nunjucks().batch(itemsOf(call), size);
  const last = rows.at(-1);
  const filler = call.argument(1);
  if (last && filler !== null) {
    call.budget.spend(size);
    while (last.length < size) last.push(filler);
  }
  return admit(rows, call.budget);
}

function dictsort(call: FilterCall): Value {
  const { input, budget } = call;
  if (!isMap(input)) call.fail(`needs a map, but got ${kindOf(input)}`);
  const by = call.textArgument(1) || 'key';
  if (by !== 'key' && by !== 'value') call.fail("sorts by 'key' or by 'value'");
  const order = { isReversed: false, isCaseSensitive: isTruthy(call.argument()) };
  return sortBy(admit([...input], budget), ([key, value]) => (by === 'key' ? key : value), order, budget);
}

function groupby(call: FilterCall): Value {
  const read = attributeReader(call, 0);
  const groups = new Map<string, Value[]>();
  for (const item of itemsOf(call)) {
    const name = textOf(read(item), call.budget);
    const group = groups.get(name) ?? [];
    group.push(item);
    groups.set(name, group);
  }
  return admit(groups, call.budget);
}

function list(call: FilterCall): Value {
  if (!isMap(call.input)) return itemsOf(call);
  const entries = [...call.input].map(([key, value]) =>
    new Map<string, Value>().set('key', key).set('value', value),
  );
  return admit(entries, call.budget);
}

function selection(keeps: boolean, byAttribute: boolean): Filter {
  const first = byAttribute ? 1 : 0;
  return filter([...(byAttribute ? ['attribute'] : []), 'test', 'value'], (call) => {
    const name = call.textArgument(first) || 'truthy';
    const test = TESTS.get(name) ?? call.fail(`has no test ${quoted(name)}`);
    const read = byAttribute ? attributeReader(call, 0) : (item: Value) => item;
    const other = call.argument(first + 1);
    return itemsOf(call).filter((item) => {
      const value = read(item);
      payToRead(value, call.budget);
      payToRead(other, call.budget);
      return test(value, other, call.budget) === keeps;
    });
  });
}

export const JINJA_LIST_FILTERS: FilterTable = {
  batch: filter(['size', 'fill_with'], batch),
  dictsort: filter(['case_sensitive', 'by'], dictsort),
  groupby: filter(['attribute'], groupby),
  list: filter([], list),
  reject: selection(false, false),
  rejectattr: selection(false, true),
  reverse: filter([], (call) =>
    typeof call.input === 'string'
      ? codePoints(call.input, call.budget).reverse().join('')
      : itemsOf(call).toReversed(),
  ),
  select: selection(true, false),
  selectattr: selection(true, true),
  sort: filter(['reverse', 'case_sensitive', 'attribute'], (call) => {
    const order = { isReversed: isTruthy(call.argument(0)), isCaseSensitive: isTruthy(call.argument(1)) };
    return sortBy(itemsOf(call), attributeReader(call, 2), order, call.budget);
  }),
  sum: filter(['attribute', 'start'], (call) =>
    itemsOf(call)
      .map(attributeReader(call, 0))
      .reduce<Value>((total, item) => calculate('+', total, item), call.argument(1) ?? 0n),
  ),
};
