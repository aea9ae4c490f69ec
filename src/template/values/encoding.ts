// Values as text, for a run's context. This is a stored format: JSON, in which a map whose only key is one of the tags
// below stands for what JSON lacks. Users' keys that begin with `$` get a second one, so that data cannot forge a tag.
import { JsonNumber, parseJson } from '../json';
import { DurationValue } from './duration';
import { TimeValue } from './time';
import { isList, isMap, printValue, type Value } from './value';

/** A value that passed its own limit may since have been put inside a flow's JSON. */
const DEEPEST = 2048;

const tagged = (tag: string, fields: readonly (string | number | bigint)[]): string =>
  `{"$${tag}":${JSON.stringify(fields.join(' '))}}`;

/** Keeps times with their zones, durations, the order of keys and every digit. */
export function encodeValue(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof JsonNumber) return value.text;
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return JSON.stringify(printValue(value));
    return Number.isInteger(value) ? tagged('float', [value]) : String(value);
  }
  if (value === null || typeof value !== 'object') return String(value);
  if (isList(value)) return `[${value.map(encodeValue).join(',')}]`;
  if (value instanceof DurationValue) return tagged('duration', [value.days, value.nanoseconds]);
  if (value instanceof TimeValue) {
    const { epochSeconds, nanoseconds, offsetMinutes, zone } = value;
    return tagged('time', [epochSeconds, nanoseconds, offsetMinutes, ...(zone ? [zone] : [])]);
  }
  const members: string[] = [];
  for (const [key, member] of value) {
    members.push(`${JSON.stringify(key.startsWith('$') ? `$${key}` : key)}:${encodeValue(member)}`);
  }
  return `{${members.join(',')}}`;
}

/** Reads what `encodeValue` wrote. */
export function decodeValue(text: string): Value {
  const json = parseJson(text, { maxDepth: DEEPEST });
  return text.includes('"$') ? revive(json) : json;
}

function revive(value: Value): Value {
  if (isList(value)) return value.map(revive);
  if (!isMap(value)) return value;
  const entries = new Map<string, Value>();
  for (const [key, member] of value) {
    if (typeof member === 'string' && /^\$[a-z]/.test(key)) return untag(key, member.split(' '));
    entries.set(key.startsWith('$') ? key.slice(1) : key, revive(member));
  }
  return entries;
}

function untag(tag: string, [first = '', second = '', third, zone]: readonly string[]): Value {
  if (tag === '$time') return new TimeValue(Number(first), Number(second), Number(third), zone);
  return tag === '$duration' ? new DurationValue(BigInt(first), BigInt(second)) : Number(first);
}
