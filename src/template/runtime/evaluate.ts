// The evaluator of both editions. What an operator, a name or a field means is a function on its node, which the
// edition's parser has put there.
import type { Budget } from '../budget';
import { Fault } from '../errors';
import type { Argument, Expression, FilterUse, Node } from '../syntax/expression';
import { payToRead } from '../values/compare';
import { admit } from '../values/size';
import { describeValue, isList, isMap, isNumber, keyOf, type Value } from '../values/value';
import type { Passed } from './arguments';
import { FilterCall, type Filter } from '../filters/filter';
import { isTrue, Transient, valueOf, type Operand } from './operand';
import type { Rendering } from './rendering';
import type { Scope } from './scope';

const NO_ARGUMENTS: Passed = { positional: [] };

/** Evaluates an expression whose result may be missing. */
export function probe(expression: Expression, scope: Scope): Operand {
  const { budget } = scope.rendering;
  budget.enter();
  const result = evaluateNode(expression, scope);
  budget.leave();
  return result;
}

export function evaluate(expression: Expression, scope: Scope): Value {
  return valueOf(probe(expression, scope));
}

/** Evaluates a value whose characters are about to be read. */
export function operand(expression: Expression, scope: Scope): Value {
  const value = evaluate(expression, scope);
  payToRead(value, scope.rendering.budget);
  return value;
}

export function holds(condition: Expression, scope: Scope): boolean {
  return judge(probe(condition, scope), scope.rendering.budget);
}

function judge(result: Operand, budget: Budget): boolean {
  if (typeof result === 'boolean') return result;
  if (!(result instanceof Transient) && isNumber(result)) payToRead(result, budget);
  return isTrue(result);
}

function evaluateNode(node: Expression, scope: Scope): Operand {
  const { rendering } = scope;
  switch (node.kind) {
    case 'literal':
      return node.value;
    case 'group':
      return probe(node.operand, scope);
    case 'list': {
      const items = node.items.map((item) => evaluate(item, scope));
      rendering.offset = node.offset;
      return admit(items, rendering.budget);
    }
    case 'map':
      return evaluateMap(node, scope);
    case 'name':
      return node.read(node, scope);
    case 'path': {
      let result = probe(node.root, scope);
      for (const member of node.members) {
        rendering.budget.spend(1);
        result = member.read(result, member, scope);
      }
      return result;
    }
    case 'filtered':
      return applyFilters(probe(node.input, scope), node.filters, scope);
    case 'unary': {
      const input = probe(node.operand, scope);
      rendering.offset = node.offset;
      pay(input, rendering.budget);
      return node.apply(input, node);
    }
    case 'arithmetic': {
      let result = operand(node.first, scope);
      for (const operation of node.rest) {
        const right = operand(operation.operand, scope);
        rendering.offset = operation.offset;
        rendering.budget.spend(2);
        result = operation.apply(result, right, rendering.budget);
      }
      return result;
    }
    case 'logic':
      return evaluateLogic(node, scope);
    case 'comparison': {
      let left = probe(node.first, scope);
      for (const operation of node.rest) {
        const right = probe(operation.operand, scope);
        rendering.offset = operation.offset;
        if (!operation.apply(left, right, rendering.budget)) return false;
        left = right;
      }
      return true;
    }
    case 'conditional':
      return probe(holds(node.condition, scope) ? node.then : node.otherwise, scope);
  }
}

function evaluateMap(node: Node<'map'>, scope: Scope): Value {
  const { rendering } = scope;
  const entries = new Map<string, Value>();
  for (const [name, member] of node.entries) {
    const value = operand(name, scope);
    const key = keyOf(value);
    if (key === undefined)
      throw new Fault(`a map's keys are text, and this is ${describeValue(value)}`, name.offset);
    entries.set(key, evaluate(member, scope));
  }
  rendering.offset = node.offset;
  return admit(entries, rendering.budget);
}

/** A run groups to the right, so the first operand to settle its own operator settles them all. */
function evaluateLogic(node: Node<'logic'>, scope: Scope): Operand {
  const { budget } = scope.rendering;
  let result = probe(node.first, scope);
  for (const operation of node.rest) {
    if (judge(result, budget) === (operation.operator === 'or')) break;
    result = probe(operation.operand, scope);
  }
  return node.givesOperand ? result : judge(result, budget);
}

function pay(input: Operand, budget: Budget): void {
  if (!(input instanceof Transient)) payToRead(input, budget);
}

/** Evaluates the arguments of the operation at `offset`, which is then the one in progress. */
export function evaluateArguments(
  args: readonly Argument[] | undefined,
  offset: number,
  scope: Scope,
): Passed {
  const { rendering } = scope;
  rendering.offset = offset;
  if (!args?.length) return NO_ARGUMENTS;
  const positional: Operand[] = [];
  let named: Map<string, Operand> | undefined;
  for (const { name, spread, value } of args) {
    const result = probe(value, scope);
    rendering.offset = offset;
    if (spread === undefined && name === undefined) {
      positional.push(result);
      continue;
    }
    const entries = spread
      ? spreadEntries(spread, valueOf(result), rendering.budget)
      : [[name, result] as const];
    for (const [key, member] of entries) {
      if (typeof key !== 'string') positional.push(member);
      else if (named?.has(key)) throw new Fault(`the argument '${key}' is given twice`, value.offset);
      else (named ??= new Map()).set(key, member);
    }
  }
  return { positional, named };
}

function spreadEntries(spread: '*' | '**', value: Value, budget: Budget): Iterable<[number | string, Value]> {
  if (spread === '*' ? !isList(value) : !isMap(value))
    throw new Fault(
      `'${spread}' needs a ${spread === '*' ? 'list' : 'map'}, but got ${describeValue(value)}`,
    );
  const entries = isList(value) || isMap(value) ? [...value.entries()] : [];
  budget.spend(entries.length);
  return entries;
}

export function applyFilter(
  label: string,
  filter: Filter,
  input: Operand,
  passed: Passed,
  rendering: Rendering,
): Operand {
  const { budget } = rendering;
  budget.spend(2);
  pay(input, budget);
  for (const argument of passed.positional) pay(argument, budget);
  if (passed.named) for (const argument of passed.named.values()) pay(argument, budget);
  const result = filter.apply(new FilterCall(label, filter, input, passed, rendering));
  if (typeof result === 'string') {
    budget.allow(result.length);
    budget.scan(result.length);
  }
  return result;
}

export function applyFilters(input: Operand, filters: readonly FilterUse[], scope: Scope): Operand {
  let result = input;
  for (const { label, filter, args, offset } of filters) {
    result = applyFilter(label, filter, result, evaluateArguments(args, offset, scope), scope.rendering);
  }
  return result;
}
