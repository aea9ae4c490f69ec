// The one way into a value. It reads the entries of a Map, the items of an array and the tables here, and never a
// JavaScript property, so nothing that a template writes can name a prototype or a function.
import type { Budget } from '../budget';
import { Fault, quoted } from '../errors';
import { nearMiss } from '../near-miss';
import { ALLOW_FOR_MISSING, Transient, valueOf, type Operand } from '../runtime/operand';
import { isoWeekday } from '../time/strftime';
import { payToRead } from '../values/compare';
import { DurationValue, SECOND } from '../values/duration';
import { codePointLength, codePoints, sliceCodePoints } from '../values/text';
import { TimeValue } from '../values/time';
import { describeValue, isList, isMap, keyOf, type Value } from '../values/value';
import { divide, numeric } from './numbers';
import { PartialList } from './transients';

const TIME_FIELDS = new Map(
  Object.entries<(clock: Date, time: TimeValue) => number>({
    year: (clock) => clock.getUTCFullYear(),
    month: (clock) => clock.getUTCMonth() + 1,
    day: (clock) => clock.getUTCDate(),
    hour: (clock) => clock.getUTCHours(),
    minute: (clock) => clock.getUTCMinutes(),
    second: (clock) => clock.getUTCSeconds(),
    weekday: isoWeekday,
    unix: (_, time) => time.epochSeconds,
  }),
);
/** What `|groupby` gives are pairs, which Jinja lets one read by these names. */
const GROUP_FIELDS = ['grouper', 'list'];
const MOST_CANDIDATES = 2000;
const LISTED_KEYS = 8;

function namedField(owner: Value, name: string): Value | undefined {
  if (owner instanceof TimeValue) {
    const read = TIME_FIELDS.get(name);
    return read && BigInt(read(owner.wallClock, owner));
  }
  if (owner instanceof DurationValue && name === 'seconds') {
    return owner.total % SECOND === 0n ? owner.total / SECOND : divide(owner.total, SECOND);
  }
  const isGroup = isList(owner) && owner.length === 2 && isList(owner[1] ?? null);
  return isGroup ? owner[GROUP_FIELDS.indexOf(name)] : undefined;
}

/** Undefined if there is no such field or item. */
export function fieldOf(owner: Operand, key: Value, budget: Budget): Operand | undefined {
  payToRead(key, budget);
  if (owner instanceof Map) {
    const name = keyOf(key);
    return name === undefined ? undefined : (owner as ReadonlyMap<string, Value>).get(name);
  }
  if (typeof key === 'string') return owner instanceof Transient ? owner.field(key) : namedField(owner, key);
  const index = numeric(key);
  if (typeof index !== 'bigint') return undefined;
  if (owner instanceof Transient)
    return owner instanceof PartialList ? owner.items.at(Number(index)) : undefined;
  if (isList(owner)) return owner.at(Number(index));
  if (typeof owner !== 'string') return undefined;
  budget.scan(owner.length);
  const position = Number(index) + (index < 0n ? codePointLength(owner) : 0);
  return position < 0 ? undefined : sliceCodePoints(owner, position, position + 1) || undefined;
}

/** Why `fieldOf` found nothing, and what to do. `path` is how the template names the owner. */
export function explainAbsence(owner: Operand, key: Value, path: string): string {
  const name = keyOf(key) ?? '';
  const wanted = typeof key === 'string' ? quoted(key) : describeValue(key);
  if (owner instanceof Transient) return `${path} has no field ${wanted}`;
  if (isMap(owner)) {
    const meant = owner.size > MOST_CANDIDATES ? undefined : nearMiss(name, owner.keys());
    if (meant !== undefined) return `${path} has no key ${wanted}; did you mean ${quoted(meant)}?`;
    if (/^(?:items|keys|values)$/.test(name))
      return `${path} has no key ${wanted}; for the method, write .${name}()`;
    const only =
      owner.size > 0 && owner.size <= LISTED_KEYS ? `, only ${[...owner.keys()].map(quoted).join(', ')}` : '';
    return `${path} has no key ${wanted}${only}; ${ALLOW_FOR_MISSING}`;
  }
  const found = `${path} is ${describeValue(owner)}`;
  if (owner instanceof TimeValue) return `${found}, whose fields are ${[...TIME_FIELDS.keys()].join(', ')}`;
  if (owner instanceof DurationValue) return `${found}, whose only field is seconds`;
  if (typeof owner !== 'string' && !isList(owner)) return `${found}; ${ALLOW_FOR_MISSING}`;
  if (/^(?:length|size|count)$/.test(name)) return `${found}; write |length`;
  if (typeof owner === 'string' && TIME_FIELDS.has(name))
    return `${found}; read it as a time with (…|datetime).${name}`;
  if (typeof owner === 'string' && /^\s*[[{]/.test(owner)) return `${found}; read JSON text with |fromjson`;
  if (typeof numeric(key) === 'bigint') return `${found}, which has no item ${name}; ${ALLOW_FOR_MISSING}`;
  if (name !== '' && !Number.isNaN(Number(name)))
    return `${found}, and ${describeValue(key)} is no index; convert it with |int`;
  return isList(owner)
    ? `${found}; pick an item, or write |map(attribute=${quoted(name)})`
    : `${found}, which has no fields`;
}

/** What a loop or a filter goes through: a list's items, a map's keys, or the characters of text. */
export function itemsOf(operand: Operand, what: string, budget: Budget): readonly Operand[] {
  const value = operand instanceof PartialList ? operand.items : valueOf(operand);
  if (typeof value === 'string') return codePoints(value, budget);
  const items = value instanceof Map ? [...(value as ReadonlyMap<string, Value>).keys()] : value;
  if (!Array.isArray(items)) {
    const advice = value === null ? '; give null a |default([])' : '';
    throw new Fault(`${what} needs a list, but got ${describeValue(valueOf(operand))}${advice}`);
  }
  budget.spend(items.length);
  return items as readonly Operand[];
}

/** The positions that `[start:stop:step]` picks from a sequence of this length. */
export function slicePositions(length: number, start?: number, stop?: number, step = 1): number[] {
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: number): number =>
    Math.max(lowest, Math.min(highest, bound < 0 ? bound + length : bound));
  const from = start === undefined ? (step > 0 ? lowest : highest) : clamp(start);
  const to = stop === undefined ? (step > 0 ? highest : lowest) : clamp(stop);
  return Array.from(
    { length: Math.max(0, Math.ceil((to - from) / step)) },
    (_, index) => from + index * step,
  );
}
