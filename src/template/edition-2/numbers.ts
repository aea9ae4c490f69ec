// Numbers as Python has them: exact integers, and fractions that are doubles. A boolean counts as 0 or 1.
import { Fault } from '../errors';
import { JsonNumber } from '../json';
import { MAX_DIGITS, TOO_LARGE } from '../values/numbers';
import { describeValue, type Value } from '../values/value';

export type Numeric = bigint | number;
export type NumberOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**';

const INTEGER = /^-?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PREFIXES = new Map([
  ['0b', 2],
  ['0o', 8],
  ['0x', 16],
]);
/** Room for the binary digits of the largest integer. */
const LONGEST_TEXT = 4 * MAX_DIGITS;

export function numeric(value: Value): Numeric | undefined {
  if (typeof value === 'bigint' || typeof value === 'number') return value;
  if (typeof value === 'boolean') return BigInt(value);
  if (!(value instanceof JsonNumber)) return undefined;
  const { text } = value;
  const number = text.length <= MAX_DIGITS && INTEGER.test(text) ? BigInt(text) : Number(text);
  if (number === Infinity || number === -Infinity)
    throw new Fault(`${describeValue(value)} is too large to compute with`);
  return number;
}

export function checked<T extends Numeric>(result: T): T {
  if (typeof result === 'bigint' ? result >= TOO_LARGE || -result >= TOO_LARGE : !Number.isFinite(result)) {
    throw new Fault(`the result has more than ${MAX_DIGITS} digits`);
  }
  return result;
}

/** Reads trimmed text as Python's `float` does, but takes no infinity and no NaN. */
export function parseFraction(text: string): number | undefined {
  const plain = text.length > LONGEST_TEXT ? '' : text.replace(/(?<=\d)_(?=\d)/g, '');
  return DECIMAL.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}

/** Reads trimmed text as Python's `int` does. With base 0, a prefix such as `0x` gives the base. */
export function parseInteger(text: string, base: number): bigint | undefined {
  if (text.length > LONGEST_TEXT) return undefined;
  let digits = text.replace(/^[+-]/, '').toLowerCase();
  const prefixed = PREFIXES.get(digits.slice(0, 2));
  const radix = base || (prefixed ?? 10);
  if (prefixed === radix) digits = digits.slice(2).replace(/^_/, '');
  if (!/^[\da-z](?:_?[\da-z])*$/.test(digits)) return undefined;
  let result = 0n;
  for (const digit of digits.replaceAll('_', '')) {
    const value = parseInt(digit, radix);
    if (Number.isNaN(value)) return undefined;
    result = result * BigInt(radix) + BigInt(value);
  }
  return checked(text.startsWith('-') ? -result : result);
}

export function calculate(operator: NumberOperator, a: Numeric, b: Numeric): Numeric {
  const isDivision = operator === '/' || operator === '//' || operator === '%';
  if (isDivision ? Number(b) === 0 : operator === '**' && Number(a) === 0 && b < 0) {
    throw new Fault('division by zero');
  }
  return checked(
    typeof a === 'bigint' && typeof b === 'bigint'
      ? INTEGERS[operator](a, b)
      : FRACTIONS[operator](Number(a), Number(b)),
  );
}

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const bits = (value: bigint): number => magnitude(value).toString(2).length;

/** The double nearest to a / b. Dividing the doubles nearest to a and b would round twice. */
export function divide(a: bigint, b: bigint): number {
  if (Number.isSafeInteger(Number(a)) && Number.isSafeInteger(Number(b))) return Number(a) / Number(b);
  const shift = Math.max(0, 64 + bits(b) - bits(a));
  const [scaled, divisor] = [magnitude(a) << BigInt(shift), magnitude(b)];
  // The last bit records that something remained, which settles a tie.
  const quotient = (scaled / divisor) | (scaled % divisor === 0n ? 0n : 1n);
  return ((a < 0n === b < 0n ? 1 : -1) * Number(quotient)) / 2 ** 64 / 2 ** (shift - 64);
}

function integerPower(a: bigint, b: bigint): Numeric {
  // With a negative exponent, Python first makes a fraction of the base.
  const [base, exponent] = b < 0n ? [BigInt(Number(a)), -b] : [a, b];
  const digits = Number(exponent) * Math.log10(Number(magnitude(a)));
  if (digits > MAX_DIGITS) return b > 0n ? TOO_LARGE : Number(a) ** Number(b);
  // Only the powers of 0, 1 and -1 can have a huge exponent, of which only the parity matters.
  const power = base ** (exponent > 1000n ? 2n + (exponent % 2n) : exponent);
  return b < 0n ? divide(1n, power) : power;
}

const INTEGERS: Record<NumberOperator, (a: bigint, b: bigint) => Numeric> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': divide,
  '//': (a, b) => (a - (((a % b) + b) % b)) / b,
  '%': (a, b) => ((a % b) + b) % b,
  '**': integerPower,
};

/** It has the sign of the divisor. */
function remainder(a: number, b: number): number {
  const rest = a % b;
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

const FRACTIONS: Record<NumberOperator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => {
    const rest = a % b;
    const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
    return quotient - Math.floor(quotient) > 0.5 ? Math.ceil(quotient) : Math.floor(quotient);
  },
  '%': remainder,
  '**': (a, b) => {
    if (a < 0 && !Number.isInteger(b)) throw new Fault(`${a} to the power of ${b} is not a real number`);
    return a ** b;
  },
};
