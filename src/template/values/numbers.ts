// Numbers as pongo2 has them. Every value can be read as one: what is not a number, and is not text that spells one,
// counts as 0. `/` between two bigints drops the remainder. A JsonNumber divides as a fraction, and otherwise serves as
// an exact integer when it is whole.
import { Fault } from '../errors';
import { JsonNumber } from '../json';
import { wholeDigits, type NumberValue, type Value } from './value';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';

/** Integers are exact up to this size, which keeps each operation on them cheap. */
export const MAX_DIGITS = 300;
export const TOO_LARGE = 10n ** BigInt(MAX_DIGITS);
/** What Go makes of NaN and the infinities when it needs an integer. */
const NO_INTEGER = -(2n ** 63n);
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;

/** Reads text as Go's ParseFloat does: all of it, with no white space. */
function parseFraction(text: string): number {
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  // Underscores may stand between digits.
  const plain = text.length <= MAX_DIGITS ? text.replace(/(?<=\d)_(?=\d)/g, '') : text;
  const value = DECIMAL.test(plain) ? Number(plain) : parseHexadecimal(plain);
  return Number.isFinite(value) ? value : 0;
}

function parseHexadecimal(text: string): number {
  const [match, sign, whole = '', part = '', exponent] = HEXADECIMAL.exec(text) ?? [];
  if (!match) return 0;
  return (sign === '-' ? -1 : 1) * parseInt(whole + part, 16) * 2 ** (Number(exponent) - 4 * part.length);
}

function isFraction(value: Value): value is number | JsonNumber {
  return typeof value === 'number' || value instanceof JsonNumber;
}

export function toFraction(value: Value): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  if (value instanceof JsonNumber) return Number(value.text);
  return typeof value === 'string' ? parseFraction(value) : 0;
}

/** The exact value of an integer, of a whole JSON number, or of text that spells an integer. */
export function wholeOf(value: Value): bigint | undefined {
  if (typeof value === 'bigint') return value;
  const text = value instanceof JsonNumber ? value.text : value;
  if (typeof text !== 'string' || text.length > MAX_DIGITS) return undefined;
  const digits = wholeDigits(text);
  if (digits !== undefined) return BigInt(digits);
  return value instanceof JsonNumber && Number.isSafeInteger(Number(text)) ? BigInt(Number(text)) : undefined;
}

/** Drops the fraction. */
export function toInteger(value: Value): bigint {
  const whole = wholeOf(value);
  if (whole !== undefined) return whole;
  const fraction = toFraction(value);
  return Number.isFinite(fraction) ? BigInt(Math.trunc(fraction)) : NO_INTEGER;
}

/** Negative, zero or positive; NaN when there is no order. Two values that are not fractions compare as integers. */
export function compareNumbers(left: Value, right: Value): number {
  const read = (value: Value): bigint | number =>
    isFraction(left) || isFraction(right) ? (wholeOf(value) ?? toFraction(value)) : toInteger(value);
  const [a, b] = [read(left), read(right)];
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : NaN;
}

export function negate(value: NumberValue): NumberValue {
  return calculate('*', -1n, value);
}

export function calculate(operator: ArithmeticOperator, left: Value, right: Value): NumberValue {
  if (operator === '%' || (operator !== '^' && !isFraction(left) && !isFraction(right))) {
    return calculateIntegers(operator, toInteger(left), toInteger(right));
  }
  const estimate = calculateFractions(operator, toFraction(left), toFraction(right));
  const [a, b] = [wholeOf(left), wholeOf(right)];
  if (a === undefined || b === undefined || !(Math.abs(estimate) < Number(TOO_LARGE))) return estimate;
  const isWhole = operator === '/' ? a % b === 0n : operator !== '^' || (b >= 0n && b < 1000n);
  return isWhole ? new JsonNumber(String(calculateIntegers(operator, a, b))) : estimate;
}

function calculateIntegers(operator: ArithmeticOperator, a: bigint, b: bigint): bigint {
  if (b === 0n && (operator === '/' || operator === '%')) throw new Fault('division by zero');
  const result = INTEGER_OPERATIONS[operator](a, b);
  if (result >= TOO_LARGE || -result >= TOO_LARGE) {
    throw new Fault(`the result has more than ${MAX_DIGITS} digits`);
  }
  return result;
}

const INTEGER_OPERATIONS: Record<ArithmeticOperator, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '^': (a, b) => a ** b,
};

function calculateFractions(operator: Exclude<ArithmeticOperator, '%'>, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '^':
      return a ** b;
  }
}
