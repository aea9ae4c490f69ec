import type { Budget } from '../budget';
import { quoted } from '../errors';
import { JsonNumber, stringifyJson, type JsonValue } from '../json';
import { DurationValue, formatDuration } from './duration';
import { codePointLength, trimEnd } from './text';
import { TimeValue } from './time';
import { formatRfc3339 } from './time-layout';

/**
 * What a template computes with. A bigint is an integer, and a number is a fraction. A JsonNumber is either, with its
 * digits as they came.
 */
export type Value = null | boolean | string | NumberValue | TimeValue | DurationValue | ListValue | MapValue;
export type NumberValue = bigint | number | JsonNumber;
export type ListValue = readonly Value[];
export type MapValue = ReadonlyMap<string, Value>;

/** Edition 1 is Flyte's language, and edition 2 is Jinja. */
export type Edition = 1 | 2;

export function isList(value: Value): value is ListValue {
  return Array.isArray(value);
}

export function isMap(value: Value): value is MapValue {
  return value instanceof Map;
}

export function isNumber(value: Value): value is NumberValue {
  return typeof value === 'bigint' || typeof value === 'number' || value instanceof JsonNumber;
}

/** The kind of a value, for messages. */
export function kindOf(value: Value): string {
  if (value === null) return 'nothing';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'a boolean';
  if (isNumber(value)) return 'a number';
  if (isList(value)) return 'a list';
  if (isMap(value)) return 'a map';
  return value instanceof TimeValue ? 'a time' : 'a duration';
}

/** The kind of a value and the beginning of it, for messages: `the text "30.9"`. */
export function describeValue(value: Value): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (typeof value === 'boolean') return `the boolean ${String(value)}`;
  const text = printValue(value, 2);
  return `the ${kindOf(value).slice(2)} ${text.length > 60 ? `${text.slice(0, 60)}…` : text}`;
}

export function isTruthy(value: Value): boolean {
  if (value instanceof JsonNumber) return Number(value.text) !== 0;
  if (typeof value === 'number') return value !== 0;
  if (isList(value)) return value.length > 0;
  if (value instanceof DurationValue) return value.total !== 0n;
  return isMap(value) ? value.size > 0 : Boolean(value);
}

/** Code points, items or entries. Any other value has none. */
export function lengthOf(value: Value): number {
  if (typeof value === 'string') return codePointLength(value);
  if (isList(value)) return value.length;
  return isMap(value) ? value.size : 0;
}

function printFraction(value: number): string {
  if (Math.abs(value) === Infinity) return value > 0 ? '+Inf' : '-Inf';
  return String(value);
}

/** The digits of a whole number that is written without an exponent. */
export function wholeDigits(text: string): string | undefined {
  return /^([+-]?\d+)(?:\.0+)?$/.exec(text)?.[1];
}

/** Edition 1 rounds to the digits of a double. Edition 2 drops only zeros at the end. */
function printJsonNumber({ text }: JsonNumber, edition: Edition): string {
  const digits = wholeDigits(text);
  if (digits !== undefined) return digits === '-0' ? '0' : digits;
  if (edition === 2 && !/e/i.test(text)) return trimEnd(text, /0/);
  const value = Number(text);
  const isRounded = edition === 2 && (text.search(/e/i) > 16 || (value === 0 && !/^-?[0.]+e/i.test(text)));
  return Number.isFinite(value) && !isRounded ? String(value) : text;
}

/** The text that `{{ value }}` gives. */
export function printValue(value: Value, edition: Edition = 1): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  if (typeof value === 'boolean') return edition === 2 ? String(value) : value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return printFraction(value);
  if (value instanceof JsonNumber) return printJsonNumber(value, edition);
  if (value instanceof DurationValue) return formatDuration(value);
  return value instanceof TimeValue ? formatRfc3339(value) : stringifyJson(toJsonValue(value));
}

/** A map's keys are text, and a number or boolean stands for the text that it prints as. */
export function keyOf(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return isNumber(value) || typeof value === 'boolean' ? printValue(value, 2) : undefined;
}

/** Times, durations, and the infinities and NaN that JSON cannot hold, become the text that they print as. */
export function toJsonValue(value: Value): JsonValue {
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))) {
    return new JsonNumber(String(value));
  }
  if (typeof value === 'number' || value instanceof TimeValue || value instanceof DurationValue)
    return printValue(value);
  if (isList(value)) return value.map(toJsonValue);
  if (!isMap(value)) return value;
  const entries = new Map<string, JsonValue>();
  for (const [key, member] of value) entries.set(key, toJsonValue(member));
  return entries;
}

/** Prints a value and pays for it. */
export function textOf(value: Value, budget: Budget, edition: Edition = 1): string {
  const text = printValue(value, edition);
  if (isList(value) || isMap(value)) budget.spend(text.length / 4);
  else budget.scan(text.length);
  return text;
}
