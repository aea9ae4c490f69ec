import { Fault } from '../errors';
import { valueOf } from '../runtime/operand';
import type { Arithmetic, Comparison, Unary } from '../syntax/expression';
import type { Operators } from '../syntax/expression-parser';
import { areEqual, contains, payToRead } from '../values/compare';
import { calculate, compareNumbers, negate, type ArithmeticOperator } from '../values/numbers';
import { isNumber, isTruthy, kindOf } from '../values/value';

const arithmetic = (...operators: ArithmeticOperator[]): Operators<Arithmetic> =>
  new Map(operators.map((operator) => [operator, (left, right) => calculate(operator, left, right)]));

export const SUMS = arithmetic('+', '-');
export const PRODUCTS = arithmetic('*', '/', '%');
export const POWERS = arithmetic('^');

const equals: Comparison = (left, right, budget) => areEqual(valueOf(left), valueOf(right), budget);
const differs: Comparison = (left, right, budget) => !equals(left, right, budget);
const isIn: Comparison = (left, right, budget) => contains(valueOf(right), valueOf(left), budget);
const ordered =
  (holds: (order: number) => boolean): Comparison =>
  (left, right, budget) => {
    const [a, b] = [valueOf(left), valueOf(right)];
    payToRead(a, budget);
    payToRead(b, budget);
    return holds(compareNumbers(a, b));
  };

export const COMPARISONS: Operators<Comparison> = new Map(
  Object.entries<Comparison>({
    '==': equals,
    '!=': differs,
    '<>': differs,
    '<': ordered((order) => order < 0),
    '<=': ordered((order) => order <= 0),
    '>': ordered((order) => order > 0),
    '>=': ordered((order) => order >= 0),
    in: isIn,
    'not in': (left, right, budget) => !isIn(left, right, budget),
  }),
);

/** As in pongo2, the opposite of a number is a number, and that of the fraction 0.0 is 1.1. */
export const opposite: Unary = (input) => {
  const value = valueOf(input);
  if (typeof value === 'number') return value === 0 ? 1.1 : 0;
  if (isNumber(value)) return isTruthy(value) ? 0n : 1n;
  return !isTruthy(value);
};

export const minus: Unary = (input, { operand }) => {
  const value = valueOf(input);
  if (isNumber(value)) return negate(value);
  const fix =
    operand.kind === 'filtered' ? 'filters apply first, so write (-a)|filter' : 'convert it with |float';
  throw new Fault(`'-' needs a number, but got ${kindOf(value)}; ${fix}`);
};
