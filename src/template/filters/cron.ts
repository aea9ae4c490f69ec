// Flyte's dialect of cron: a sixth field is the year, `*/n` means multiples of n, and day and weekday must both match.
import { Fault, quoted } from '../errors';
import { daysInMonth } from '../values/time';

type Test = (clock: Date) => boolean;

interface Field {
  readonly name: string;
  readonly read: (clock: Date) => number;
  /** Reads an entry with L, W or #. */
  readonly special?: (entry: string) => Test | undefined;
}

const ALIASES = new Map([
  ['@yearly', '0 0 1 1 *'],
  ['@annually', '0 0 1 1 *'],
  ['@monthly', '0 0 1 * *'],
  ['@weekly', '0 0 * * 0'],
  ['@daily', '0 0 * * *'],
  ['@hourly', '0 * * * *'],
  ['@30minutes', '*/30 * * * *'],
  ['@15minutes', '*/15 * * * *'],
  ['@10minutes', '*/10 * * * *'],
  ['@5minutes', '*/5 * * * *'],
  ['@always', '* * * * *'],
]);
const WEEKDAYS = 'SUN MON TUE WED THU FRI SAT'.split(' ');
const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const NAME = new RegExp([...WEEKDAYS, ...MONTHS].join('|'), 'g');
const SPAN = /^(?:[*?]|(\d+)(?:-(\d+))?)(?:\/(\d+))?$/;

const lastDay = (clock: Date): number => daysInMonth(clock.getUTCFullYear(), clock.getUTCMonth() + 1);

function specialDay(entry: string): Test | undefined {
  if (entry === 'L') return (clock) => clock.getUTCDate() === lastDay(clock);
  if (!/^\d+W$/.test(entry)) return undefined;
  const target = parseInt(entry);
  return (clock) => {
    const today = clock.getUTCDate();
    const isWorkday = (day: number): boolean => ((clock.getUTCDay() + day - today + 35) % 7) % 6 !== 0;
    const nearest = [0, -1, 1, -2, 2]
      .map((distance) => target + distance)
      .find((day) => day >= 1 && day <= lastDay(clock) && isWorkday(day));
    return nearest === today;
  };
}

function specialWeekday(entry: string): Test | undefined {
  const [match, weekday, nth] = /^0?([0-7])(?:L|#(\d+))$/.exec(entry) ?? [];
  if (!match) return undefined;
  return (clock) =>
    clock.getUTCDay() === Number(weekday) % 7 &&
    (nth ? Math.ceil(clock.getUTCDate() / 7) === Number(nth) : clock.getUTCDate() + 7 > lastDay(clock));
}

const FIELDS: readonly Field[] = [
  { name: 'minute', read: (clock) => clock.getUTCMinutes() },
  { name: 'hour', read: (clock) => clock.getUTCHours() },
  { name: 'day', read: (clock) => clock.getUTCDate(), special: specialDay },
  { name: 'month', read: (clock) => clock.getUTCMonth() + 1 },
  { name: 'weekday', read: (clock) => clock.getUTCDay(), special: specialWeekday },
  { name: 'year', read: (clock) => clock.getUTCFullYear() },
];

/** Reads `*`, `5`, `1-5` or any of them with a step. */
function span(entry: string, field: Field): Test | undefined {
  const [match, from, to, stepText] = SPAN.exec(entry) ?? [];
  const step = Number(stepText ?? 1);
  if (!match || step === 0) return undefined;
  const start = Number(from ?? 0);
  const isOpen = from === undefined || (to === undefined && stepText !== undefined);
  const isWeekday = field.name === 'weekday';
  let end = isOpen ? Infinity : Number(to ?? from);
  // Sunday is 7 as well as 0, so that SAT-SUN is a range.
  if (isWeekday && end === 0 && start > 0) end = 7;
  const has = (value: number): boolean => value >= start && value <= end && (value - start) % step === 0;
  return (clock) => has(field.read(clock)) || (isWeekday && !isOpen && field.read(clock) === 0 && has(7));
}

/** A test of a wall clock, given as a Date's UTC fields. */
export function parseCron(expression: string): Test {
  const refuse = (reason: string): never => {
    throw new Fault(`${quoted(expression)} is not a valid cron expression: ${reason}`);
  };
  const trimmed = expression.trim();
  const texts = (ALIASES.get(trimmed.toLowerCase()) ?? trimmed)
    .toUpperCase()
    .replace(NAME, (name) =>
      String(WEEKDAYS.includes(name) ? WEEKDAYS.indexOf(name) : MONTHS.indexOf(name) + 1),
    )
    .split(/\s+/);
  if (texts.length < 5 || texts.length > 6)
    refuse('it needs minute, hour, day, month, weekday and perhaps year');
  const fields = FIELDS.map((field, index) =>
    (texts[index] ?? '*')
      .split(',')
      .map(
        (entry) =>
          span(entry, field) ??
          field.special?.(entry) ??
          refuse(`the ${field.name} cannot be ${quoted(entry)}`),
      ),
  );
  return (clock) => fields.every((entries) => entries.some((matches) => matches(clock)));
}
