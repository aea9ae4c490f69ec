// Numbers to a given count of digits. Go rounds a tie to the even digit, where JavaScript's toFixed rounds it up.

/** The number 0.DIGITS × 10^point, without its sign. Zero has no digits. */
export interface Decimal {
  readonly digits: string;
  readonly point: number;
}

function decimal(digits: string, point: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return end === 0 ? { digits: '', point: 1 } : { digits: digits.slice(0, end), point };
}

/** Every digit of a finite number. */
export function exactDecimal(value: number | bigint): Decimal {
  let scaled = value < 0 ? -value : value;
  let doublings = 0;
  for (; typeof scaled === 'number' && !Number.isInteger(scaled); doublings++) scaled *= 2;
  const digits = String(BigInt(scaled) * 5n ** BigInt(doublings));
  return decimal(digits, digits.length - doublings);
}

/** The fewest digits that identify a finite number. */
export function shortestDecimal(value: number): Decimal {
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  return decimal(mantissa.replace('.', ''), Number(exponent) + 1);
}

export function roundToDigits(value: Decimal, count: number): Decimal {
  const { digits, point } = value;
  if (count >= digits.length) return value;
  if (count < 0) return decimal('', 0);
  const kept = BigInt(digits.slice(0, count));
  const dropped = digits.slice(count);
  const roundsUp = dropped === '5' ? kept % 2n === 1n : dropped > '5';
  const rounded = String(roundsUp ? kept + 1n : kept);
  return decimal(rounded, point + rounded.length - count);
}

export function fixedNotation(value: Decimal, places: number): string {
  const { digits, point } = roundToDigits(value, value.point + places);
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const part = point > 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
  return places > 0 ? `${whole}.${part.padEnd(places, '0')}` : whole;
}

export function exponentNotation(value: Decimal, places: number): string {
  const { digits, point } = roundToDigits(value, places + 1);
  const exponent = `${point > 0 ? '+' : '-'}${String(Math.abs(point - 1)).padStart(2, '0')}`;
  return `${fixedNotation({ digits, point: 1 }, places)}e${exponent}`;
}

export function isNegative(value: number | bigint): boolean {
  return value < 0 || Object.is(value, -0);
}
