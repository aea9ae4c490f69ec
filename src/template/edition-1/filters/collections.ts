import { isSequence, itemAt, readMember } from '../members';
import { randomBelow } from '../../runtime/rendering';
import { toInteger } from '../../values/numbers';
import { codePoints, sliceCodePoints } from '../../values/text';
import { isList, isMap, kindOf, lengthOf, textOf, type Value } from '../../values/value';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';

/** Empty text stands in for a missing item, except past the end of a list that has some. */
function pick(call: FilterCall, position: (length: number) => number): Value {
  const { input } = call;
  if (!isSequence(input) || input.length === 0) return '';
  const index = position(lengthOf(input));
  if (index < 0) call.fail('needs a position of 0 or more; for the last item use |last');
  return itemAt(input, index) ?? (isList(input) ? null : '');
}

function key(call: FilterCall): Value {
  const { input } = call;
  if (input === null) return null;
  if (!isMap(input)) call.fail(`needs a map, but got ${kindOf(input)}`);
  return input.get(call.textArgument()) ?? null;
}

function join(call: FilterCall): Value {
  const { input, budget } = call;
  if (!isSequence(input)) return input;
  const separator = call.textArgument();
  const attribute = call.argument(1);
  const items = isList(input) ? input : codePoints(input, budget);
  budget.spend(items.length);
  const texts = items.map((item) =>
    textOf(attribute === null ? item : (readMember(item, attribute, budget) ?? null), budget),
  );
  budget.allow(texts.reduce((length, text) => length + text.length + separator.length, -separator.length));
  return texts.join(separator);
}

function slice(call: FilterCall): Value {
  const { input } = call;
  const [fromText = '', toText, extra] = call.textArgument().split(':', 3);
  if (toText === undefined || extra !== undefined) call.fail("needs bounds such as '2:5', ':5' or '-3:'");
  if (!isSequence(input)) return input;
  const length = lengthOf(input);
  const [from, to] = [Number(toInteger(fromText)), toText === '' ? length : Number(toInteger(toText))];
  const clamp = (bound: number): number =>
    bound < 0 ? Math.max(0, length + bound) : Math.min(bound, length);
  const start = clamp(from);
  // pongo2 ignores an end that lies before the start.
  const end = to >= 0 && to < from ? length : Math.max(start, clamp(to));
  if (!isList(input)) return sliceCodePoints(input, start, end);
  call.budget.spend(end - start);
  return input.slice(start, end);
}

export const COLLECTION_FILTERS: FilterTable = {
  first: filter([], (call) => pick(call, () => 0)),
  index: filter(['position'], (call) => pick(call, () => call.integerArgument())),
  join: filter(['separator', 'attribute'], join),
  key: filter(['name'], key),
  last: filter([], (call) => pick(call, (length) => length - 1)),
  length: filter([], ({ input }) => BigInt(lengthOf(input))),
  length_is: filter(['length'], (call) => lengthOf(call.input) === call.integerArgument()),
  make_list: filter([], ({ text, budget }) => codePoints(text, budget)),
  random: filter([], (call) =>
    isSequence(call.input) && call.input.length > 0
      ? pick(call, (length) => randomBelow(length, call.rendering))
      : call.input,
  ),
  slice: filter(['bounds'], slice),
};
