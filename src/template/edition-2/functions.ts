import type { Arguments } from '../runtime/arguments';
import { FUNCTIONS, templateFunction, type TemplateFunction } from '../runtime/functions';
import { valueOf, type Operand } from '../runtime/operand';
import { admit } from '../values/size';
import { TimeValue } from '../values/time';
import { describeValue, isList, isMap, keyOf, type Value } from '../values/value';
import { numeric } from './numbers';
import { Namespace } from './transients';

function range(args: Arguments): Value {
  const [first = 0n, second, step = 1n] = [0, 1, 2].map((index) => {
    if (args.given(index) === undefined) return undefined;
    const number = numeric(args.argument(index));
    return typeof number === 'bigint'
      ? number
      : args.refuse(index, 'a whole number', '; convert it with |int');
  });
  if (step === 0n) args.fail('cannot have a step of 0');
  const [start, stop] = second === undefined ? [0n, first] : [first, second];
  const length = Math.max(0, Number((stop - start + step - (step > 0n ? 1n : -1n)) / step));
  args.budget.spend(length);
  args.budget.allow(length * Math.max(String(start).length, String(stop).length));
  return Array.from({ length }, (_, index) => start + BigInt(index) * step);
}

/** From a map or a list of pairs, and then from the named arguments. */
function entries(args: Arguments): Map<string, Operand> {
  const { positional, named = [] } = args.rest;
  if (positional.length > 1) args.fail('takes one map or list of pairs, and then only named arguments');
  const source = valueOf(positional.length > 0 ? (positional[0] ?? null) : []);
  const pairs = isMap(source) ? [...source] : source;
  if (!isList(pairs)) args.fail(`needs a map or a list of pairs, but got ${describeValue(pairs)}`);
  args.budget.spend(pairs.length * 2);
  const read = pairs.map((pair): [string, Operand] => {
    const [key = null, value = null] = isList(pair) && pair.length === 2 ? pair : [];
    return [
      keyOf(key) ?? args.fail(`needs pairs of a key and a value, but got ${describeValue(pair)}`),
      value,
    ];
  });
  return new Map([...read, ...named]);
}

const variadic = (call: TemplateFunction['call']): TemplateFunction => ({
  parameters: [],
  isVariadic: true,
  call,
});

export const JINJA_FUNCTIONS: ReadonlyMap<string, TemplateFunction> = new Map([
  ...FUNCTIONS,
  ...Object.entries({
    dict: variadic((args) =>
      admit(new Map([...entries(args)].map(([key, value]) => [key, valueOf(value)])), args.budget),
    ),
    namespace: variadic((args) => new Namespace(entries(args))),
    now: templateFunction([], ({ rendering }) => TimeValue.fromEpochMs(rendering.environment.now())),
    range: templateFunction(['start', 'stop', 'step'], range, 1),
  }),
]);
