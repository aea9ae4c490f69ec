// From data to times and durations.
import { DurationValue, parseDuration, SECOND } from '../values/duration';
import { toFraction, wholeOf } from '../values/numbers';
import { daysInMonth, midnight, TimeValue } from '../values/time';
import { MONTHS } from '../values/time-layout';
import { isNumber, type Value } from '../values/value';
import { instantOfWallClock, parseZone, timeIn, type Zone } from './zones';

/** A time as it is written. Without an offset, it is not yet an instant. */
export interface WrittenTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** The digits after the seconds. */
  fraction?: string;
  zone?: string;
}

export type EpochUnit = 's' | 'ms';

const LONGEST_TEXT = 100;
/** The years 0 to 9999, which RFC 3339 can write. */
const [EARLIEST, LATEST] = [-62_167_219_200, 253_402_300_799];
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
const ZONE = String.raw`(?: ?(?<zone>[+-][\d:]{2,5}|[a-z]{1,3}))?`;
/** Go, mail and JavaScript may repeat an offset as a name. */
const ZONE_AGAIN = String.raw`(?:(?<=[+-]\d{4}) (?:[a-z]{3,5}|\([^()]*\)))?`;
const FORMS = [
  String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[T ]${CLOCK}${ZONE}${ZONE_AGAIN})?`,
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)T(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)${ZONE}`,
  // Mail and HTTP, then C's asctime.
  String.raw`(?:[a-z]{3,9}, *)?(?<day>\d\d?)[ -](?<month>[a-z]{3,9})[ -](?<year>\d{4}|\d\d(?= ))(?: ${CLOCK}${ZONE}${ZONE_AGAIN})?`,
  String.raw`(?:[a-z]{3} )?(?<month>[a-z]{3}) +(?<day>\d\d?) ${CLOCK} (?<year>\d{4})${ZONE}`,
].map((form) => new RegExp(`^${form}$`, 'i'));
/** The only abbreviations that mail defines. Others are ambiguous. */
const MAIL_ZONES = new Map(
  Object.entries({ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 }),
);

export function isWritable(epochSeconds: number): boolean {
  return epochSeconds >= EARLIEST && epochSeconds <= LATEST;
}

/** 1 to 12 for a month's English name or its first three letters, and else 0. */
export function monthNumber(name: string): number {
  const wanted = name.toLowerCase();
  return (
    MONTHS.findIndex((month) => [month, month.slice(0, 3)].some((form) => form.toLowerCase() === wanted)) + 1
  );
}

/** As POSIX reads a year of two digits. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900);
}

function writtenZone(text: string): Zone | undefined {
  const hours = MAIL_ZONES.get(text.toUpperCase());
  if (hours !== undefined) return hours * 60;
  return /^(?:[+-]|UTC?$|GMT$|Z$)|\//i.test(text) ? parseZone(text) : undefined;
}

/** Undefined if there is no such day or time of day. With `zone`, the result is in that zone. */
export function resolveTime(written: WrittenTime, zone?: Zone): TimeValue | undefined {
  const { year, month, day, hour, minute, second, fraction = '' } = written;
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  if (hour > 23 || minute > 59 || second > 60) return undefined;
  const own = written.zone === undefined ? (zone ?? 0) : writtenZone(written.zone);
  if (own === undefined) return undefined;
  // A leap second counts as the second before it.
  const wall =
    midnight(year, month, day).getTime() + ((hour * 60 + minute) * 60 + Math.min(second, 59)) * 1000;
  const nanoseconds = Number(fraction.slice(0, 9).padEnd(9, '0'));
  return timeIn(zone ?? own, instantOfWallClock(own, wall) / 1000, nanoseconds);
}

/** Reads the forms that leave no doubt about day and month. */
function parseTimeText(text: string, zone?: Zone): TimeValue | undefined {
  if (text.length > LONGEST_TEXT) return undefined;
  for (const form of FORMS) {
    const fields = form.exec(text.trim())?.groups;
    if (!fields) continue;
    const { year = '', month = '', day, hour = 0, minute = 0, second = 0, fraction } = fields;
    const date = { year: fullYear(year), month: Number(month) || monthNumber(month), day: Number(day) };
    const clock = { hour: Number(hour), minute: Number(minute), second: Number(second), fraction };
    return resolveTime({ ...date, ...clock, zone: fields.zone }, zone);
  }
  return undefined;
}

/** Undefined outside the years 0 to 9999. */
export function timeFromNanoseconds(epochNanoseconds: bigint, zone: Zone): TimeValue | undefined {
  const nanoseconds = ((epochNanoseconds % SECOND) + SECOND) % SECOND;
  const seconds = Number((epochNanoseconds - nanoseconds) / SECOND);
  return isWritable(seconds) ? timeIn(zone, seconds, Number(nanoseconds)) : undefined;
}

/** The digits of a number, with no exponent unless it is huge. */
function digitsOf(value: Value): string | undefined {
  if (!isNumber(value)) return undefined;
  const fraction = toFraction(value);
  return Math.abs(fraction) < 1e-6 ? '0' : String(wholeOf(value) ?? fraction);
}

/** A time from what `|datetime` reads without a format. */
export function readTime(value: Value, zone?: Zone, unit?: EpochUnit): TimeValue | undefined {
  if (value instanceof TimeValue)
    return zone === undefined ? value : timeIn(zone, value.epochSeconds, value.nanoseconds);
  const text = typeof value === 'string' ? value.trim() : digitsOf(value);
  if (text === undefined) return undefined;
  if (!/^-?\d+(?:\.\d+)?$/.test(text)) return parseTimeText(text, zone);
  // Text such as 2030 or 20300330 is more likely a date than a moment in 1970.
  if (typeof value === 'string' && !unit && /^(?:\d\d){2,4}$/.test(text)) return undefined;
  const sinceEpoch = parseDuration(text + (unit ?? 's'));
  return sinceEpoch && timeFromNanoseconds(sinceEpoch.total, zone ?? 0);
}

/** A duration from what `|duration` reads. */
export function readDuration(value: Value): DurationValue | undefined {
  if (value instanceof DurationValue) return value;
  const text = typeof value === 'string' ? value : digitsOf(value);
  return text === undefined ? undefined : parseDuration(text);
}

/** A value as whole milliseconds, at 24 hours to a day. It may be negative. */
export function durationMs(value: Value): number | undefined {
  const duration = readDuration(value);
  return duration && Math.round(duration.milliseconds);
}

/** A value as milliseconds since the epoch, rounded up, so that a wait for it does not end early. */
export function instantMs(value: Value): number | undefined {
  const time = readTime(value);
  return time && time.epochSeconds * 1000 + Math.ceil(time.nanoseconds / 1e6);
}
