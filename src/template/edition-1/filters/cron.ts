// Flyte's dialect of cron: a sixth field is the year, `*/n` means multiples of n, and day and weekday must both match.
import { Fault, quoted } from '../../errors';
import { daysInMonth } from '../../values/time';

type Test = (clock: Date) => boolean;

interface Field {
  readonly name: string;
  readonly lowest: number;
  readonly highest: number;
  readonly read: (clock: Date) => number;
  /** Reads an entry with L, W or #. */
  readonly special?: (entry: string) => Test | undefined;
}

/** One of a field's comma-separated parts. */
export interface CronEntry {
  readonly text: string;
  readonly matches: Test;
  /** The same test on the field's number, where that is all that it reads. */
  readonly values?: (value: number) => boolean;
}

export interface CronField extends Field {
  readonly entries: readonly CronEntry[];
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
  { name: 'minute', lowest: 0, highest: 59, read: (clock) => clock.getUTCMinutes() },
  { name: 'hour', lowest: 0, highest: 23, read: (clock) => clock.getUTCHours() },
  { name: 'day', lowest: 1, highest: 31, read: (clock) => clock.getUTCDate(), special: specialDay },
  { name: 'month', lowest: 1, highest: 12, read: (clock) => clock.getUTCMonth() + 1 },
  { name: 'weekday', lowest: 0, highest: 7, read: (clock) => clock.getUTCDay(), special: specialWeekday },
  { name: 'year', lowest: 1970, highest: 9999, read: (clock) => clock.getUTCFullYear() },
];

/** Reads `*`, `5`, `1-5` or any of them with a step. */
function span(entry: string, field: Field): CronEntry | undefined {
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
  const values = (value: number): boolean => has(value) || (isWeekday && !isOpen && value === 0 && has(7));
  return { text: entry, values, matches: (clock) => values(field.read(clock)) };
}

export function parseCronFields(expression: string): CronField[] {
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
  return FIELDS.map((field, index) => ({
    ...field,
    entries: (texts[index] ?? '*').split(',').map(
      (text) =>
        span(text, field) ?? {
          text,
          matches: field.special?.(text) ?? refuse(`the ${field.name} cannot be ${quoted(text)}`),
        },
    ),
  }));
}

/** A test of a wall clock, given as a Date's UTC fields. */
export function parseCron(expression: string): Test {
  const fields = parseCronFields(expression);
  return (clock) => fields.every(({ entries }) => entries.some(({ matches }) => matches(clock)));
}
