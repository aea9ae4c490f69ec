import type { Temporal } from 'temporal-polyfill';
import type { Budget } from '../budget';
import { temporal } from '../libraries';
import { TimeValue } from '../values/time';

/** A name in the IANA database, or a fixed offset in minutes. Only a name needs the library. */
export type Zone = string | number;

export const ZONE_HELP = "write a name from the IANA database, such as 'Europe/Berlin', or 'UTC'";
/** The steps that a few questions about a named zone cost. */
const ZONE_PRICE = 500;

const OFFSET = /^([+-])([01]\d|2[0-3])(?::?([0-5]\d))?$/;
const NAME = /^[a-z][\w+/-]{1,40}$/i;

/** Reads `Europe/Berlin`, `UTC`, or an offset such as `+01:00`, `+0100` or `+01`. */
export function parseZone(text: string): Zone | undefined {
  if (/^(?:UTC?|GMT|Z)$/i.test(text)) return 0;
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  if (sign) return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) || 0;
  if (!NAME.test(text)) return undefined;
  try {
    return zoned(text, 0).timeZoneId;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function payFor(zone: Zone | undefined, budget: Budget): void {
  if (typeof zone === 'string') budget.spend(ZONE_PRICE);
}

export function zoneOf(time: TimeValue): Zone {
  return time.zone ?? time.offsetMinutes;
}

function zoned(name: string, epochMs: number): Temporal.ZonedDateTime {
  return temporal().Instant.fromEpochMilliseconds(epochMs).toZonedDateTimeISO(name);
}

/** In minutes. RFC 3339 has no room for the seconds of the offsets of long ago. */
export function offsetAt(zone: Zone, epochMs: number): number {
  return typeof zone === 'number' ? zone : Math.round(zoned(zone, epochMs).offsetNanoseconds / 60e9);
}

/** When the clocks change next, after this instant. */
export function nextChange(zone: Zone, epochMs: number): number {
  if (typeof zone === 'number') return Infinity;
  return zoned(zone, epochMs).getTimeZoneTransition('next')?.epochMilliseconds ?? Infinity;
}

export function timeIn(zone: Zone, epochSeconds: number, nanoseconds = 0): TimeValue {
  const name = typeof zone === 'string' ? zone : undefined;
  return new TimeValue(epochSeconds, nanoseconds, offsetAt(zone, epochSeconds * 1000), name);
}

/**
 * The instant at which a zone's clocks show `wallMs`, read as UTC. Of a time that they show twice, it is the first. A
 * time that they skip is moved on by as much as they were.
 */
export function instantOfWallClock(zone: Zone, wallMs: number): number {
  if (typeof zone === 'number') return wallMs - zone * 60_000;
  return zoned('UTC', wallMs).toPlainDateTime().toZonedDateTime(zone).epochMilliseconds;
}

/** Such as CEST. Each region knows only its own, and many zones have none. */
export function zoneAbbreviation({ zone, epochSeconds }: TimeValue, budget: Budget): string | undefined {
  for (const locale of zone === undefined ? [] : ['en-US', 'en-GB', 'en-AU', 'en-IN', 'ja-JP']) {
    payFor(zone, budget);
    const parts = new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName: 'short' }).formatToParts(
      epochSeconds * 1000,
    );
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return undefined;
}
