// C's layouts for times, with English names.
import type { Budget } from '../budget';
import { Fault } from '../errors';
import { midnight, TimeValue } from '../values/time';
import { formatTime, MONTHS, WEEKDAYS } from '../values/time-layout';
import { zoneAbbreviation } from './zones';

/** `%-d` leaves out the padding, and `%_d` pads with spaces. */
export const DIRECTIVE = /%([-_:]?)([^]?)/g;

/** Directives that stand for several others. */
export const SHORTHANDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c: '%a %b %e %H:%M:%S %Y',
    D: '%m/%d/%y',
    F: '%Y-%m-%d',
    h: '%b',
    r: '%I:%M:%S %p',
    R: '%H:%M',
    T: '%H:%M:%S',
    x: '%m/%d/%y',
    X: '%H:%M:%S',
  }),
);

type Read<T> = (clock: Date, time: TimeValue, budget: Budget) => T;

/** Monday is 1, and Sunday 7. */
export const isoWeekday = (clock: Date): number => clock.getUTCDay() || 7;
const hourOfTwelve = (clock: Date): number => clock.getUTCHours() % 12 || 12;

/** An ISO week belongs to the year of its Thursday. */
function thursday(clock: Date): TimeValue {
  const day = midnight(
    clock.getUTCFullYear(),
    clock.getUTCMonth() + 1,
    clock.getUTCDate() + 4 - isoWeekday(clock),
  );
  return new TimeValue(day.getTime() / 1000, 0, 0);
}

const NUMBERS = new Map(
  Object.entries<[read: Read<number>, width: number, filler?: string]>({
    C: [(clock) => Math.floor(clock.getUTCFullYear() / 100), 2],
    d: [(clock) => clock.getUTCDate(), 2],
    e: [(clock) => clock.getUTCDate(), 2, ' '],
    f: [(_, time) => Math.floor(time.nanoseconds / 1000), 6],
    G: [(clock) => thursday(clock).wallClock.getUTCFullYear(), 4],
    H: [(clock) => clock.getUTCHours(), 2],
    I: [hourOfTwelve, 2],
    j: [(_, time) => time.dayOfYear, 3],
    k: [(clock) => clock.getUTCHours(), 2, ' '],
    l: [hourOfTwelve, 2, ' '],
    m: [(clock) => clock.getUTCMonth() + 1, 2],
    M: [(clock) => clock.getUTCMinutes(), 2],
    s: [(_, time) => time.epochSeconds, 1],
    S: [(clock) => clock.getUTCSeconds(), 2],
    u: [isoWeekday, 1],
    U: [(clock, time) => Math.floor((time.dayOfYear + 6 - clock.getUTCDay()) / 7), 2],
    V: [(clock) => Math.ceil(thursday(clock).dayOfYear / 7), 2],
    w: [(clock) => clock.getUTCDay(), 1],
    W: [(clock, time) => Math.floor((time.dayOfYear + 7 - isoWeekday(clock)) / 7), 2],
    y: [(clock) => clock.getUTCFullYear() % 100, 2],
    Y: [(clock) => clock.getUTCFullYear(), 4],
  }),
);

const TEXTS = new Map(
  Object.entries<Read<string | undefined>>({
    a: (clock) => WEEKDAYS[clock.getUTCDay()]?.slice(0, 3),
    A: (clock) => WEEKDAYS[clock.getUTCDay()],
    b: (clock) => MONTHS[clock.getUTCMonth()]?.slice(0, 3),
    B: (clock) => MONTHS[clock.getUTCMonth()],
    n: () => '\n',
    p: (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
    P: (clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
    t: () => '\t',
    z: (_, time, budget) => formatTime(time, '-0700', budget),
    ':z': (_, time, budget) => formatTime(time, '-07:00', budget),
    Z: (_, time, budget) => zoneAbbreviation(time, budget) ?? formatTime(time, 'MST', budget),
    '%': () => '%',
  }),
);

export function unknownDirective(directive: string): Fault {
  return new Fault(`the layout has '${directive}', which means nothing here; write a percent sign as %%`);
}

export function strftime(time: TimeValue, layout: string, budget: Budget): string {
  return budget.replace(layout, new RegExp(DIRECTIVE), (directive) => {
    const [flag, letter] =
      directive.length > 2 ? [directive[1], directive.slice(2)] : ['', directive.slice(1)];
    const shorthand = SHORTHANDS.get(letter);
    if (shorthand) return strftime(time, shorthand, budget);
    const [read, width = 0, filler = '0'] = NUMBERS.get(letter) ?? [];
    const digits = read && String(read(time.wallClock, time, budget));
    const text =
      digits?.padStart(flag === '-' ? 0 : width, flag === '_' ? ' ' : filler) ??
      TEXTS.get(directive.slice(1))?.(time.wallClock, time, budget);
    if (text === undefined) throw unknownDirective(directive);
    return text;
  });
}
