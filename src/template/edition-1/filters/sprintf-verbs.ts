// Each formatter gives undefined for a verb that its kind of value does not have.
import type { Budget } from '../../budget';
import {
  exactDecimal,
  exponentNotation,
  fixedNotation,
  isNegative,
  roundToDigits,
  shortestDecimal,
  type Decimal,
} from '../../values/decimal';
import { codePointLength, sliceCodePoints } from '../../values/text';

export interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly verb: string;
}

const RADIXES = new Map(Object.entries({ d: 10, v: 10, b: 2, o: 8, O: 8, x: 16, X: 16 }));
const PREFIXES = new Map(Object.entries({ b: '0b', o: '0', x: '0x', X: '0X' }));
const CONTROLS = '\x07\b\f\n\r\t\v';
const NOT_PRINTABLE = /["'\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu;
const NOT_PRINTABLE_ASCII = /["'\\]|[^ -~]/gu;

const padsWithZeros = ({ flags }: Directive): boolean => flags.includes('0') && !flags.includes('-');

export function pad(text: string, directive: Directive, fill = padsWithZeros(directive) ? '0' : ' '): string {
  const padding = fill.repeat(Math.max(0, directive.width - codePointLength(text)));
  return directive.flags.includes('-') ? text + padding : padding + text;
}

function signOf(value: number | bigint, { flags, verb }: Directive): string {
  if (isNegative(value)) return '-';
  if (flags.includes('+') && verb !== 'v') return '+';
  return flags.includes(' ') ? ' ' : '';
}

function quote(text: string, mark: string, { flags }: Directive, budget: Budget): string {
  const escaped = budget.replace(
    text,
    flags.includes('+') ? NOT_PRINTABLE_ASCII : NOT_PRINTABLE,
    (character) => {
      if (character === mark || character === '\\') return `\\${character}`;
      if (character === '"' || character === "'") return character;
      if (CONTROLS.includes(character)) return `\\${'abfnrtv'.charAt(CONTROLS.indexOf(character))}`;
      const code = character.codePointAt(0) ?? 0;
      const digits = code.toString(16);
      if (code < 0x80) return `\\x${digits.padStart(2, '0')}`;
      return code > 0xffff ? `\\U${digits.padStart(8, '0')}` : `\\u${digits.padStart(4, '0')}`;
    },
  );
  return mark + escaped + mark;
}

export function formatText(whole: string, directive: Directive, budget: Budget): string | undefined {
  const { verb, flags, precision } = directive;
  if (verb === 'x' || verb === 'X') {
    const bytes = Buffer.from(whole).subarray(0, precision);
    budget.spend(bytes.length);
    const prefix = flags.includes('#') && bytes.length > 0 ? '0x' : '';
    const pairs = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'));
    const digits = prefix + pairs.join(flags.includes(' ') ? ` ${prefix}` : '');
    return pad(verb === 'X' ? digits.toUpperCase() : digits, directive);
  }
  const text = precision === undefined ? whole : sliceCodePoints(whole, 0, precision);
  if (verb === 'q' && flags.includes('#') && !/`|\ufeff|(?!\t)\p{Cc}/u.test(text))
    return pad(`\`${text}\``, directive);
  if (verb === 'q' || (verb === 'v' && flags.includes('#')))
    return pad(quote(text, '"', directive, budget), directive);
  return verb === 's' || verb === 'v' ? pad(text, directive) : undefined;
}

export function formatInteger(value: bigint, directive: Directive, budget: Budget): string | undefined {
  const { verb, flags, precision } = directive;
  if (verb === 'c' || verb === 'q') {
    const isCharacter = value >= 0 && value <= 0x10ffff && (value < 0xd800 || value > 0xdfff);
    const character = isCharacter ? String.fromCodePoint(Number(value)) : '\ufffd';
    return pad(verb === 'c' ? character : quote(character, "'", directive, budget), directive);
  }
  if (verb === 'U') {
    const digits = BigInt.asUintN(64, value).toString(16).toUpperCase();
    return pad(`U+${digits.padStart(Math.max(4, precision ?? 0), '0')}`, directive, ' ');
  }
  const radix = RADIXES.get(verb);
  if (!radix) return undefined;
  if (precision === 0 && value === 0n) return pad('', directive, ' ');
  const sign = signOf(value, directive);
  const length = precision ?? (padsWithZeros(directive) ? directive.width - sign.length : 0);
  const digits = (value < 0 ? -value : value).toString(radix).padStart(length, '0');
  const showsPrefix = flags.includes('#') && !(radix === 8 && digits.startsWith('0'));
  const prefix = verb === 'O' ? '0o' : showsPrefix ? (PREFIXES.get(verb) ?? '') : '';
  return pad(sign + prefix + (verb === 'X' ? digits.toUpperCase() : digits), directive, ' ');
}

/** `%g` and `%v`: an exponent only for what is very large or very small. */
function compactNotation(value: number | bigint, exact: Decimal, { precision }: Directive): string {
  const count = precision === undefined ? undefined : Math.max(1, precision);
  const decimal = count === undefined ? shortestDecimal(Number(value)) : roundToDigits(exact, count);
  const { digits, point } = decimal;

  if (point - 1 < -4 || point - 1 >= (count ?? 6)) return exponentNotation(decimal, digits.length - 1);
  return fixedNotation(decimal, Math.max(0, digits.length - point));
}

export function formatFraction(
  value: number | bigint,
  directive: Directive,
  budget: Budget,
): string | undefined {
  const { verb, precision = 6 } = directive;
  if (!'eEfFgGv'.includes(verb)) return undefined;
  const sign = signOf(value, directive);
  if (Number.isNaN(value)) return pad(`${sign}NaN`, directive, ' ');
  if (value === Infinity || value === -Infinity) return pad(`${sign || '+'}Inf`, directive, ' ');
  const exact = exactDecimal(value);
  budget.spend(exact.digits.length);
  let digits: string;
  if ('fF'.includes(verb)) digits = fixedNotation(exact, precision);
  else if ('eE'.includes(verb)) digits = exponentNotation(exact, precision);
  else digits = compactNotation(value, exact, directive);
  if (padsWithZeros(directive)) digits = digits.padStart(directive.width - sign.length, '0');
  return pad(sign + ('EG'.includes(verb) ? digits.toUpperCase() : digits), directive, ' ');
}
