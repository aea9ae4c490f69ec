// Reads a time by one of C's layouts.
import type { Budget } from '../budget';
import { Fault } from '../errors';
import { midnight, type TimeValue } from '../values/time';
import { fullYear, monthNumber, readTime, resolveTime, type WrittenTime } from './read-time';
import { DIRECTIVE, SHORTHANDS, unknownDirective } from './strftime';
import type { Zone } from './zones';

interface Fields extends Partial<WrittenTime> {
  dayOfYear?: number;
  hourOfTwelve?: number;
  isAfternoon?: boolean;
  epoch?: string;
}

type Reader = [pattern: RegExp, read: (text: string) => Fields];

const TWO_DIGITS = / ?\d\d?/y;
const WORD = /[a-z]{3,9}/iy;
const day: Reader = [TWO_DIGITS, (text) => ({ day: Number(text) })];
const hour: Reader = [TWO_DIGITS, (text) => ({ hour: Number(text) })];
const hourOfTwelve: Reader = [/ ?(?:1[0-2]|0?[1-9])/y, (text) => ({ hourOfTwelve: Number(text) })];
const monthName: Reader = [WORD, (text) => ({ month: monthNumber(text) })];
const weekday: Reader = [/(?:mon|tue|wed|thu|fri|sat|sun)(?:(?:s|nes|rs|ur)?day)?/iy, () => ({})];

const READERS = new Map(
  Object.entries<Reader>({
    a: weekday,
    A: weekday,
    b: monthName,
    B: monthName,
    d: day,
    e: day,
    f: [/\d{1,9}/y, (fraction) => ({ fraction })],
    H: hour,
    I: hourOfTwelve,
    j: [/\d{1,3}/y, (text) => ({ dayOfYear: Number(text) })],
    k: hour,
    l: hourOfTwelve,
    m: [TWO_DIGITS, (text) => ({ month: Number(text) })],
    M: [TWO_DIGITS, (text) => ({ minute: Number(text) })],
    p: [/[ap]m/iy, (text) => ({ isAfternoon: /p/i.test(text) })],
    s: [/-?\d{1,12}/y, (epoch) => ({ epoch })],
    S: [TWO_DIGITS, (text) => ({ second: Number(text) })],
    y: [/\d\d/y, (text) => ({ year: fullYear(text) })],
    Y: [/\d{4}/y, (text) => ({ year: Number(text) })],
    z: [/Z|[+-]\d\d(?::?\d\d)?/y, (zone) => ({ zone })],
    Z: [/[a-z][\w/]{0,40}/iy, (zone) => ({ zone })],
    '%': [/%/y, () => ({})],
  }),
);

/** Undefined if the text does not fit the layout, or names no real time. */
export function strptime(
  text: string,
  layout: string,
  zone: Zone | undefined,
  budget: Budget,
): TimeValue | undefined {
  budget.spend(layout.length * 4);
  const spelled = layout.replace(
    DIRECTIVE,
    (directive, _, letter: string) => SHORTHANDS.get(letter) ?? directive,
  );
  const fields: Fields = {};
  let at = 0;
  for (const [piece, letter] of spelled.trim().matchAll(/%[-_:]?([^]?)|\s+|[^]/g)) {
    const reader = letter === undefined ? undefined : READERS.get(letter);
    if (letter !== undefined && !reader) throw unknownDirective(piece);
    const pattern = reader?.[0] ?? (piece.trim() === '' ? /\s+/y : /[^]/y);
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    if (found === undefined || (!reader && found.trim().toLowerCase() !== piece.trim().toLowerCase()))
      return undefined;
    Object.assign(fields, reader?.[1](found));
    at += found.length;
  }
  return at === text.length ? resolveFields(fields, zone) : undefined;
}

function resolveFields(fields: Fields, zone: Zone | undefined): TimeValue | undefined {
  const { year, dayOfYear, hourOfTwelve: twelve, isAfternoon, epoch } = fields;
  if (epoch !== undefined) return readTime(epoch, zone, 's');
  if (year === undefined) throw new Fault('the layout has no year; add %Y, and put the year into the text');
  const written = { year, month: 1, day: 1, hour: 0, minute: 0, second: 0, ...fields };
  if (twelve !== undefined) written.hour = (twelve % 12) + (isAfternoon ? 12 : 0);
  if (dayOfYear === undefined) return resolveTime(written, zone);
  const date = midnight(year, 1, dayOfYear);
  if (date.getUTCFullYear() !== year) return undefined;
  return resolveTime({ ...written, month: date.getUTCMonth() + 1, day: date.getUTCDate() }, zone);
}
