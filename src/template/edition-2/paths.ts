// What names, fields, slices and calls mean in edition 2. `path` is always the source up to and with the member, and
// `ownerPath` the source before it.
import { Fault } from '../errors';
import { nearMiss } from '../near-miss';
import { applyFilter, evaluateArguments, probe } from '../runtime/evaluate';
import { callFunction } from '../runtime/functions';
import { Missing, Transient, valueOf, type Operand } from '../runtime/operand';
import type { Scope } from '../runtime/scope';
import type { Expression, Member, Node } from '../syntax/expression';
import { codePointLength, sliceCodePoints } from '../values/text';
import { describeValue, isList } from '../values/value';
import { advising, methodAdvice, nameAdvice } from './advice';
import { explainAbsence, fieldOf, itemsOf, slicePositions } from './fields';
import { JINJA_FUNCTIONS } from './functions';
import { methodsOf } from './methods';
import { numeric } from './numbers';
import { listOf, Macro, PartialList } from './transients';

type Reader = Member['read'];

export function readName({ name, offset }: Node<'name'>, scope: Scope): Operand {
  const binding = scope.find(name);
  const { variables } = scope.rendering;
  const found = binding?.kind === 'value' ? binding.value : variables.get(name);
  if (found !== undefined) return found;
  return new Missing(name, offset, () => {
    const meant = nearMiss(name, [...scope.names(), ...variables.keys()]);
    return `there is no such name here${advising(nameAdvice(name) ?? (meant && `did you mean '${meant}'?`))}`;
  });
}

export function callName(node: Node<'name'>, scope: Scope): Operand {
  const { name, args, offset } = node;
  const builtIn = scope.find(name) ? undefined : JINJA_FUNCTIONS.get(name);
  if (builtIn) return callFunction(name, builtIn, evaluateArguments(args, offset, scope), scope.rendering);
  const called = readName(node, scope);
  if (called instanceof Macro) return called.call(evaluateArguments(args, offset, scope));
  throw new Fault(`'${name}' is ${describeValue(valueOf(called))}, not a function`, offset);
}

export function fieldReader(ownerPath: string, path: string): Reader {
  return (owner, { key = '', offset }, scope) => {
    const { rendering } = scope;
    const name = typeof key === 'string' ? key : probe(key, scope);
    if (owner instanceof Missing) return new Missing(path, owner.offset, owner.explain);
    if (name instanceof Missing) return name;
    rendering.offset = offset;
    const wanted = valueOf(name);
    const found = fieldOf(owner, wanted, rendering.budget);
    return found === undefined
      ? new Missing(path, offset, () => explainAbsence(owner, wanted, ownerPath))
      : found;
  };
}

export function methodReader(name: string): Reader {
  const label = `.${name}()`;
  return (owner, { args, offset }, scope) => {
    const field = owner instanceof Transient ? owner.field(name) : undefined;
    if (field instanceof Macro) return field.call(evaluateArguments(args, offset, scope));
    scope.rendering.offset = offset;
    const value = valueOf(owner);
    const methods = methodsOf(value);
    const method = methods.get(name);
    if (method)
      return applyFilter(label, method, value, evaluateArguments(args, offset, scope), scope.rendering);
    const isField = fieldOf(value, name, scope.rendering.budget) !== undefined;
    const advice = isField ? 'it is a field, so leave out the ()' : methodAdvice(name, methods.keys());
    throw new Fault(`${describeValue(value)} has no method '${name}'${advising(advice)}`);
  };
}

function bound(expression: Expression | undefined, scope: Scope): number | undefined {
  const value = expression ? valueOf(probe(expression, scope)) : null;
  if (value === null) return undefined;
  const number = numeric(value);
  if (typeof number === 'bigint') return Number(number);
  throw new Fault(
    `a slice needs whole numbers, but got ${describeValue(value)}; convert it with |int`,
    expression?.offset,
  );
}

export function sliceReader(path: string, bounds: readonly (Expression | undefined)[]): Reader {
  return (owner, { offset }, scope) => {
    const { budget } = scope.rendering;
    if (owner instanceof Missing) return new Missing(path, owner.offset, owner.explain);
    const [start, stop, step = 1] = bounds.map((expression) => bound(expression, scope));
    scope.rendering.offset = offset;
    if (step === 0) throw new Fault("a slice's step cannot be 0");
    if (typeof owner === 'string' && step === 1) {
      budget.scan(owner.length);
      const length = codePointLength(owner);
      const [from = 0, to = length] = [start, stop].map(
        (at) => at && (at < 0 ? Math.max(0, at + length) : at),
      );
      return sliceCodePoints(owner, from, to);
    }
    if (typeof owner !== 'string' && !(owner instanceof PartialList) && !isList(valueOf(owner))) {
      throw new Fault(`only text and lists can be sliced, but this is ${describeValue(valueOf(owner))}`);
    }
    const items = itemsOf(owner, 'a slice', budget);
    const picked = slicePositions(items.length, start, stop, step).map((at) => items[at] ?? null);
    return typeof owner === 'string' ? (picked as string[]).join('') : listOf(picked);
  };
}
