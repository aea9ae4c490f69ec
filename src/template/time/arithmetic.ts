import type { Budget } from '../budget';
import { Fault } from '../errors';
import { DAY, DurationValue } from '../values/duration';
import type { TimeValue } from '../values/time';
import { isWritable, timeFromNanoseconds } from './read-time';
import { instantOfWallClock, payFor, zoneOf } from './zones';

/** More than lies between any two times. */
const LONGEST = 4_000_000n * DAY;

function bounded(days: bigint, nanoseconds: bigint): DurationValue {
  if ([days * DAY, nanoseconds].some((part) => part > LONGEST || -part > LONGEST)) {
    throw new Fault('the duration is longer than 10,000 years');
  }
  return new DurationValue(days, nanoseconds);
}

/** Days move the calendar and keep the time of day. The rest is time that passes. */
export function addToTime(time: TimeValue, { days, nanoseconds }: DurationValue, budget: Budget): TimeValue {
  const zone = zoneOf(time);
  payFor(zone, budget);
  const wall = time.wallClock.getTime() + Number(days) * 86_400_000;
  let sum: TimeValue | undefined;
  if (isWritable(wall / 1000)) {
    const start = days === 0n ? time.epochSeconds * 1000 : instantOfWallClock(zone, wall);
    sum = timeFromNanoseconds(BigInt(start) * 1_000_000n + BigInt(time.nanoseconds) + nanoseconds, zone);
  }
  if (!sum) throw new Fault('the time is outside the years 0 to 9999');
  return sum;
}

export function addDurations(a: DurationValue, b: DurationValue): DurationValue {
  return bounded(a.days + b.days, a.nanoseconds + b.nanoseconds);
}

/** Multiplies by `times / over`. Whole days stay days. */
export function scaleDuration(duration: DurationValue, times: bigint, over: bigint): DurationValue {
  if (over === 0n) throw new Fault('division by zero');
  const ofDays = (duration.days * DAY * times) / over;
  return bounded(ofDays / DAY, (ofDays % DAY) + (duration.nanoseconds * times) / over);
}
