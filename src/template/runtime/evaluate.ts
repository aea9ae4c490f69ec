import type { Budget } from '../budget';
import { Fault } from '../errors';
import { FilterCall } from '../filters/filter';
import { escapeHtml } from '../filters/html';
import type { ComparisonOperator, Expression, FilterUse, Member } from '../syntax/expression';
import { areEqual, contains, payToRead } from '../values/compare';
import { calculate, compareNumbers, negate } from '../values/numbers';
import { TimeValue } from '../values/time';
import { formatTime } from '../values/time-layout';
import { admit, isNumber, isTruthy, kindOf, textOf, type Value } from '../values/value';
import { FUNCTIONS } from './functions';
import { readMember } from './members';
import type { Output } from './output';
import type { Binding, Scope } from './scope';
import { Arguments } from './signature';
import { callTimeMethod, NAME_LAYOUTS } from './time-methods';

type Node<Kind> = Expression & { kind: Kind };

export function evaluate(expression: Expression, scope: Scope): Value {
  const { budget } = scope.rendering;
  budget.enter();
  const value = evaluateNode(expression, scope);
  budget.leave();
  return value;
}

/** Evaluates a value whose characters are about to be read. */
export function operand(expression: Expression, scope: Scope): Value {
  const value = evaluate(expression, scope);
  payToRead(value, scope.rendering.budget);
  return value;
}

export function holds(condition: Expression, scope: Scope): boolean {
  const value = evaluate(condition, scope);
  if (isNumber(value)) payToRead(value, scope.rendering.budget);
  return isTruthy(value);
}

function evaluateNode(node: Expression, scope: Scope): Value {
  const { rendering } = scope;
  switch (node.kind) {
    case 'literal':
      return node.value;
    case 'group':
      return evaluate(node.operand, scope);
    case 'list':
      return admit(evaluateAll(node.items, node.offset, scope), rendering.budget);
    case 'name':
      return evaluateName(node, scope);
    case 'path':
      return evaluatePath(node, scope);
    case 'filtered':
      return applyFilters(evaluate(node.input, scope), node.filters, scope);
    case 'not':
      return opposite(operand(node.operand, scope));
    case 'minus': {
      const value = operand(node.operand, scope);
      rendering.offset = node.offset;
      if (isNumber(value)) return negate(value);
      const fix =
        node.operand.kind === 'filtered'
          ? 'filters apply first, so write (-a)|filter'
          : 'convert it with |float';
      throw new Fault(`'-' needs a number, but got ${kindOf(value)}; ${fix}`);
    }
    case 'arithmetic': {
      let result = operand(node.first, scope);
      for (const operation of node.rest) {
        const right = operand(operation.operand, scope);
        rendering.offset = operation.offset;
        rendering.budget.spend(2);
        result = calculate(operation.operator, result, right);
      }
      return result;
    }
    case 'logic': {
      // Grouping to the right means that the first operand to settle its own operator settles them all.
      let result = holds(node.first, scope);
      for (const operation of node.rest) {
        if (result === (operation.operator === 'or')) break;
        result = holds(operation.operand, scope);
      }
      return result;
    }
    case 'comparison': {
      const [left, right] = [evaluate(node.left, scope), evaluate(node.right, scope)];
      rendering.offset = node.offset;
      return compare(node.operator, left, right, rendering.budget);
    }
  }
}

/** Evaluates the arguments of the operation at `offset`, which is then the one in progress. */
function evaluateAll(expressions: readonly Expression[] | undefined, offset: number, scope: Scope): Value[] {
  const values = expressions?.map((expression) => evaluate(expression, scope)) ?? [];
  scope.rendering.offset = offset;
  return values;
}

/** As in pongo2, the opposite of a number is a number, and that of the fraction 0.0 is 1.1. */
function opposite(value: Value): Value {
  if (typeof value === 'number') return value === 0 ? 1.1 : 0;
  if (isNumber(value)) return isTruthy(value) ? 0n : 1n;
  return !isTruthy(value);
}

function compare(operator: ComparisonOperator, left: Value, right: Value, budget: Budget): boolean {
  if (operator === 'in' || operator === 'not in')
    return contains(right, left, budget) === (operator === 'in');
  if (operator === '==' || operator === '!=' || operator === '<>') {
    return areEqual(left, right, budget) === (operator === '==');
  }
  payToRead(left, budget);
  payToRead(right, budget);
  const order = compareNumbers(left, right);
  if (order === 0) return operator.endsWith('=');
  return operator.startsWith('<') ? order < 0 : order > 0;
}

function evaluateName({ name, args, offset }: Node<'name'>, scope: Scope): Value {
  const { rendering } = scope;
  const binding = scope.find(name);
  if (binding?.kind === 'macro') return binding.call(evaluateAll(args, offset, scope));
  const value = binding ? binding.value : rendering.variables.get(name);
  if (!args && value !== undefined) return value;
  const builtIn = binding ? undefined : FUNCTIONS.get(name);
  if (builtIn) {
    const result = builtIn.call(
      new Arguments(name, builtIn.parameters, evaluateAll(args, offset, scope), rendering),
    );
    if (typeof result === 'string') rendering.budget.allow(result.length);
    return result;
  }
  if (value === undefined || value === null) return null;
  throw new Fault(`'${name}' is ${kindOf(value)}, not a function`, offset);
}

function evaluatePath({ root, members }: Node<'path'>, scope: Scope): Value {
  const { budget } = scope.rendering;
  let value = evaluate(root, scope);
  for (let at = 0, member = members[0]; member && value !== null; member = members[++at]) {
    budget.spend(1);
    const layout =
      value instanceof TimeValue && members[at + 1]?.key === 'String' && NAME_LAYOUTS.get(member.key);
    if (value instanceof TimeValue && layout) {
      value = formatTime(value, layout, budget);
      at++;
    } else {
      value = evaluateMember(value, member, scope);
    }
  }
  return value;
}

function evaluateMember(owner: Value, { key, args, offset }: Member, scope: Scope): Value {
  const { rendering } = scope;
  const name = typeof key === 'string' ? key : evaluate(key, scope);
  if (owner instanceof TimeValue && typeof name === 'string' && !/^\d/.test(name)) {
    return callTimeMethod(owner, name, evaluateAll(args, offset, scope), rendering);
  }
  rendering.offset = offset;
  const value = readMember(owner, name, rendering.budget);
  if (args && value !== undefined) throw new Fault(`this field is ${kindOf(value)}, not a function`);
  return value ?? null;
}

export function applyFilters(input: Value, filters: readonly FilterUse[], scope: Scope): Value {
  const { rendering } = scope;
  let value = input;
  for (const { name, filter, args, offset } of filters) {
    const values = args.map((argument) => (argument ? operand(argument, scope) : null));
    rendering.offset = offset;
    rendering.budget.spend(2);
    payToRead(value, rendering.budget);
    value = filter.apply(new FilterCall(name, value, values, rendering));
    if (typeof value === 'string') {
      rendering.budget.allow(value.length);
      rendering.budget.scan(value.length);
    }
  }
  return value;
}

export function hasSafeFilter(expression: Expression): boolean {
  if (expression.kind === 'group') return hasSafeFilter(expression.operand);
  return expression.kind === 'filtered' && expression.filters.some(({ name }) => name === 'safe');
}

/** Whether an expression gives HTML that was made here, by a macro or a filter. */
function givesMarkup(expression: Expression, scope: Scope): boolean {
  if (expression.kind === 'group') return givesMarkup(expression.operand, scope);
  if (expression.kind === 'filtered') return expression.filters.at(-1)?.filter.givesMarkup === true;
  const binding = expression.kind === 'name' ? scope.find(expression.name) : undefined;
  return binding !== undefined && (binding.kind !== 'value' || binding.isMarkup === true);
}

export function evaluateBinding(expression: Expression, scope: Scope): Binding {
  return { kind: 'value', value: evaluate(expression, scope), isMarkup: givesMarkup(expression, scope) };
}

/** What `{{ }}` does. */
export function writeValue(expression: Expression, scope: Scope, output: Output): void {
  const { budget } = scope.rendering;
  const text = textOf(evaluate(expression, scope), budget);
  const escapes = scope.escapesHtml && !hasSafeFilter(expression) && !givesMarkup(expression, scope);
  output.write(escapes ? escapeHtml(text, budget) : text);
}
