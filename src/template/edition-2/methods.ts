// Python's methods of text and maps, as far as they change nothing.
import { filter, type Filter, type FilterCall, type FilterTable } from '../filters/filter';
import { valueOf } from '../runtime/operand';
import { admit } from '../values/size';
import { codePointLength, sliceCodePoints } from '../values/text';
import { describeValue, isList, isMap, type MapValue, type Value } from '../values/value';
import { fieldOf, itemsOf } from './fields';
import { join, replace, reverseText, split, splitLines, strip, type Side } from './text';

type Methods = ReadonlyMap<string, Filter>;

const methods = (table: FilterTable): Methods => new Map(Object.entries(table));
const optionalText = (call: FilterCall, index: number): string | undefined =>
  call.argument(index) === null ? undefined : call.textAt(index);

export function stripper(side: Side): Filter {
  return filter(['chars'], (call) => strip(call.text, side, call.budget, optionalText(call, 0)));
}

/** It takes one text or a list of them. */
function affixTest(has: (text: string, affix: string) => boolean): Filter {
  const apply = (call: FilterCall): boolean => {
    const wanted = call.argument();
    const length = codePointLength(call.text);
    const [from = 0, to = 0] = [call.integerAt(1, 0), call.integerAt(2, length)].map((at) =>
      at < 0 ? Math.max(0, at + length) : at,
    );
    const text = sliceCodePoints(call.text, from, to);
    return (isList(wanted) ? wanted : [wanted]).some((affix) => {
      if (typeof affix !== 'string') return call.refuse(0, 'text or a list of texts');
      call.budget.spend(1 + affix.length / 32);
      return from <= Math.min(to, length) && has(text, affix);
    });
  };
  return filter(['text', 'start', 'end'], apply, 1);
}

function splitter(fromEnd: boolean): Filter {
  return filter(['sep', 'maxsplit'], (call) => {
    const { text, budget } = call;
    const [separator, most] = [optionalText(call, 0), call.integerAt(1, -1)];
    if (separator === '') call.fail('cannot split at empty text; for the characters, write |list');
    if (!fromEnd) return split(text, separator, most, budget);
    const mirror = (some: string): string => reverseText(some, budget);
    return split(mirror(text), separator && mirror(separator), most, budget)
      .map(mirror)
      .reverse();
  });
}

function joinMethod(call: FilterCall): Value {
  const texts = itemsOf(call.given(0) ?? null, call.label, call.budget).map((item) =>
    typeof item === 'string'
      ? item
      : call.fail(`joins only text, but got ${describeValue(valueOf(item))}; write list|join(separator)`),
  );
  return join(texts, call.text, call.budget);
}

export const TEXT_METHODS = methods({
  endswith: affixTest((text, affix) => text.endsWith(affix)),
  join: filter(['items'], joinMethod, 1),
  lower: filter([], ({ text }) => text.toLowerCase()),
  lstrip: stripper('start'),
  removeprefix: filter(
    ['prefix'],
    (call) => call.text.slice(call.text.startsWith(call.textAt(0)) ? call.textAt(0).length : 0),
    1,
  ),
  removesuffix: filter(
    ['suffix'],
    (call) =>
      call.text.slice(0, call.text.length - (call.text.endsWith(call.textAt(0)) ? call.textAt(0).length : 0)),
    1,
  ),
  replace: filter(
    ['old', 'new', 'count'],
    (call) => replace(call.text, call.textAt(0), call.textAt(1), call.integerAt(2, -1), call.budget),
    2,
  ),
  rsplit: splitter(true),
  rstrip: stripper('end'),
  split: splitter(false),
  splitlines: filter(['keepends'], (call) => splitLines(call.text, call.budget, call.flagAt(0))),
  startswith: affixTest((text, affix) => text.startsWith(affix)),
  strip: stripper('both'),
  upper: filter([], ({ text }) => text.toUpperCase()),
});

export function mapInput(call: FilterCall): MapValue {
  const { input } = call;
  if (!isMap(input)) call.fail(`needs a map, but got ${describeValue(input)}`);
  call.budget.spend(input.size);
  return input;
}

export const items = filter([], (call) => admit([...mapInput(call)], call.budget));

export const MAP_METHODS = methods({
  get: filter(
    ['key', 'default'],
    (call) => {
      const found = fieldOf(call.input, call.argument(), call.budget);
      return found === undefined ? (call.given(1) ?? null) : found;
    },
    1,
  ),
  items,
  keys: filter([], (call) => [...mapInput(call).keys()]),
  values: filter([], (call) => [...mapInput(call).values()]),
});

const NO_METHODS = methods({});

export function methodsOf(value: Value): Methods {
  if (typeof value === 'string') return TEXT_METHODS;
  return isMap(value) ? MAP_METHODS : NO_METHODS;
}
