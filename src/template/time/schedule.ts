// Crontab's schedules. The library walks a calendar whose clocks never change, and the changes are dealt with here.
import type { Cron } from 'croner';
import type { Budget } from '../budget';
import { Fault, quoted } from '../errors';
import { croner } from '../libraries';
import { instantOfWallClock, nextChange, offsetAt, parseZone, ZONE_HELP, type Zone } from './zones';

export interface ScheduleProblem {
  /** Which of the two is at fault. */
  readonly key: 'schedule' | 'zone';
  readonly message: string;
  readonly fix: string;
}

export interface Schedule {
  readonly calendar: Cron;
  /** It names no time of day, and so keeps its even pace when the clocks change. */
  readonly isHourly: boolean;
}

/** The steps that reading a schedule costs, or one search of the calendar. */
export const SCHEDULE_PRICE = 2000;

const FORM =
  "write minute, hour, day, month and weekday, as in '0 9 * * 1-5', or six fields with the seconds first";
const ALIAS = /^@(?:yearly|annually|monthly|weekly|daily|midnight|hourly)$/i;
const LONGEST_TEXT = 1000;
const CACHED_SCHEDULES = 500;
const cache = new Map<string, Schedule>();

class ScheduleFault extends Fault {
  constructor(readonly problem: ScheduleProblem) {
    super(`${problem.message}; ${problem.fix}`);
  }
}

function compile(text: string): Schedule {
  const refuse = (reason: string, fix = FORM): never => {
    throw new ScheduleFault({ key: 'schedule', message: `the schedule ${quoted(text)} ${reason}`, fix });
  };
  if (text.length > LONGEST_TEXT) refuse('is too long');
  const fields = text.trim().split(/\s+/);
  const isAlias = ALIAS.test(text.trim());
  if (!isAlias && text.includes('@'))
    refuse('is not known', `write @hourly, @daily, @weekly, @monthly or @yearly, or else ${FORM}`);
  if (!isAlias && (fields.length < 5 || fields.length > 6))
    refuse(`has ${fields.length} field${fields.length === 1 ? '' : 's'}`);
  // The library would take text with a colon for a date.
  if (text.includes(':')) refuse("has a ':'");
  let calendar: Cron;
  try {
    calendar = new (croner().Cron)(fields.join(' '), { utcOffset: 0, sloppyRanges: true });
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    if (error.message.includes('From value is larger'))
      refuse('has a range that runs backwards', 'split it in two, as in 22-23,0-6 or FRI-SAT,SUN-MON');
    return refuse(`is not valid (${error.message.replace(/^CronPattern: |\.$/g, '')})`);
  }
  if (!calendar.nextRun(new Date(0))) refuse('never fires', 'name a day that its month has');
  return { calendar, isHourly: /^(?:@hourly|(?:\*|0-23)(?:\/1)?)$/i.test(fields.at(isAlias ? 0 : -4) ?? '') };
}

export function parseSchedule(text: string): Schedule {
  const schedule = cache.get(text) ?? compile(text);
  if (cache.size >= CACHED_SCHEDULES) cache.clear();
  cache.set(text, schedule);
  return schedule;
}

function zoneNamed(name: string): Zone {
  const zone = parseZone(name);
  if (zone !== undefined) return zone;
  throw new ScheduleFault({ key: 'zone', message: `there is no time zone ${quoted(name)}`, fix: ZONE_HELP });
}

/** A time of day that the clocks skip fires as they change, and one that they repeat fires the first time. */
export function nextTime(
  { calendar, isHourly }: Schedule,
  zone: Zone,
  afterMs: number,
  budget?: Budget,
): number | undefined {
  // The earliest second that may fire.
  let from = Math.floor(afterMs / 1000) * 1000 + 1000;
  while (true) {
    budget?.spend(SCHEDULE_PRICE);
    // At the very moment of a change, the times that it skips are still to come.
    const reference = isHourly ? from : from - 1;
    const offset = offsetAt(zone, reference) * 60_000;
    const wall = calendar.nextRun(new Date(from + offset - 1000))?.getTime();
    if (wall === undefined) return undefined;
    const time = wall - offset;
    const change = nextChange(zone, reference);
    if (time < change) {
      const first = isHourly ? time : instantOfWallClock(zone, wall);
      if (time - first < 60_000) return time;
      from = nextChange(zone, first) + (time - first);
    } else if (isHourly) {
      from = change;
    } else {
      const shown = change + offsetAt(zone, change) * 60_000;
      if (wall <= shown) return change;
      from = change + 1000;
    }
  }
}

/** Why a schedule cannot be used, if it cannot. */
export function checkSchedule(cron: string, zone = 'UTC'): ScheduleProblem | undefined {
  try {
    parseSchedule(cron);
    zoneNamed(zone);
    return undefined;
  } catch (error) {
    if (error instanceof ScheduleFault) return error.problem;
    throw error;
  }
}

/** The times after `afterMs`, in milliseconds since the epoch. The schedule must pass `checkSchedule`. */
export function nextTimes(cron: string, zone: string | undefined, afterMs: number, count = 1): number[] {
  const [schedule, place] = [parseSchedule(cron), zoneNamed(zone ?? 'UTC')];
  const times: number[] = [];
  while (times.length < count) {
    const time = nextTime(schedule, place, times.at(-1) ?? afterMs);
    if (time === undefined) break;
    times.push(time);
  }
  return times;
}

/** The latest time after `afterMs` that is not after `untilMs`. It bisects, so a long outage costs little. */
export function lastTime(
  cron: string,
  zone: string | undefined,
  afterMs: number,
  untilMs: number,
): number | undefined {
  const [schedule, place] = [parseSchedule(cron), zoneNamed(zone ?? 'UTC')];
  let last: number | undefined;
  // No time lies after `high` and within the span.
  for (let [low, high] = [afterMs, untilMs]; low < high;) {
    const middle = Math.floor((low + high) / 2);
    const time = nextTime(schedule, place, middle);
    if (time !== undefined && time <= untilMs) low = last = time;
    else high = middle;
  }
  return last;
}
