import { Fault } from '../errors';
import { midnight, TimeValue } from '../values/time';
import { formatTime } from '../values/time-layout';
import type { Value } from '../values/value';
import type { Rendering } from '../runtime/rendering';
import { Arguments, type Passed } from '../runtime/arguments';

interface TimeMethod {
  readonly parameters: readonly string[];
  readonly call: (time: TimeValue, args: Arguments) => Value;
}

const DAY_SECONDS = 86_400;

const field = (read: (time: TimeValue) => number | bigint): TimeMethod => ({
  parameters: [],
  call: (time) => BigInt(read(time)),
});
const order = (holds: (difference: bigint) => boolean): TimeMethod => ({
  parameters: ['other'],
  call: (time, args) => holds(time.epochNanoseconds - args.timeAt(0).epochNanoseconds),
});

function addDate(time: TimeValue, args: Arguments): Value {
  const clock = time.wallClock;
  const day = midnight(
    clock.getUTCFullYear() + args.integerAt(0),
    clock.getUTCMonth() + 1 + args.integerAt(1),
    clock.getUTCDate() + args.integerAt(2),
  );
  const year = day.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) throw new Fault('AddDate() gives a time outside the years 0 to 9999');
  const days = day.getTime() / 1000 / DAY_SECONDS - Math.floor(clock.getTime() / 1000 / DAY_SECONDS);
  return new TimeValue(time.epochSeconds + days * DAY_SECONDS, time.nanoseconds, time.offsetMinutes);
}

export const TIME_METHODS: ReadonlyMap<string, TimeMethod> = new Map(
  Object.entries<TimeMethod>({
    Unix: field((time) => time.epochSeconds),
    UnixMilli: field((time) => time.epochSeconds * 1000 + Math.floor(time.nanoseconds / 1e6)),
    UnixNano: field((time) => time.epochNanoseconds),
    Year: field((time) => time.wallClock.getUTCFullYear()),
    Month: field((time) => time.wallClock.getUTCMonth() + 1),
    Day: field((time) => time.wallClock.getUTCDate()),
    YearDay: field((time) => time.dayOfYear),
    Weekday: field((time) => time.wallClock.getUTCDay()),
    Hour: field((time) => time.wallClock.getUTCHours()),
    Minute: field((time) => time.wallClock.getUTCMinutes()),
    Second: field((time) => time.wallClock.getUTCSeconds()),
    Nanosecond: field((time) => time.nanoseconds),
    Before: order((difference) => difference < 0n),
    After: order((difference) => difference > 0n),
    Equal: order((difference) => difference === 0n),
    UTC: { parameters: [], call: (time) => new TimeValue(time.epochSeconds, time.nanoseconds, 0) },
    AddDate: { parameters: ['years', 'months', 'days'], call: addDate },
    Format: {
      parameters: ['layout'],
      call: (time, args) => formatTime(time, args.textAt(0), args.rendering.budget),
    },
  }),
);

/** Go's months and weekdays are numbers that also have a name: `.Weekday.String`. These layouts give it. */
export const NAME_LAYOUTS: ReadonlyMap<unknown, string> = new Map([
  ['Month', 'January'],
  ['Weekday', 'Monday'],
]);

export function callTimeMethod(time: TimeValue, name: string, passed: Passed, rendering: Rendering): Value {
  const method = TIME_METHODS.get(name);
  if (!method) return null;
  const { parameters } = method;
  return method.call(
    time,
    new Arguments(`${name}()`, { parameters, required: parameters.length }, passed, rendering),
  );
}
