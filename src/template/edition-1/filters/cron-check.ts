// Flyte accepts schedules that can never match, and reads a sixth field as the year where others begin with seconds.
import type { Budget } from '../../budget';
import { Fault, quoted } from '../../errors';
import type { LiteralProblem } from '../../filters/filter';
import { parseCronFields, type CronEntry, type CronField } from './cron';

const DAY_MS = 86_400_000;
/** Any 28 years hold every combination of month, day and weekday. */
const CYCLE_DAYS = 28 * 366;
const DROP_SECONDS = 'if the first field is meant as the seconds, remove it';

function isDead({ values }: CronEntry, { lowest, highest }: CronField): boolean {
  for (let value = lowest; value <= highest; value++) if (values?.(value) ?? true) return false;
  return true;
}

function deadEntry(entry: CronEntry, field: CronField): Omit<LiteralProblem, 'level'> {
  const [from = 0, to = Infinity] = entry.text.split(/[-/]/).map(Number);
  const message = `no ${field.name} matches ${quoted(entry.text)}`;
  if (field.name === 'year')
    return { message: `${message}, and a sixth field is the year`, fix: DROP_SECONDS };
  const highest = field.name === 'weekday' ? 6 : field.highest;
  if (entry.text.includes('-') && from > to && from <= field.highest) {
    return {
      message: `${message}, since a range does not wrap round`,
      fix: `write ${from}-${Math.max(from, highest)},${field.lowest}-${to}`,
    };
  }
  return { message, fix: `write one from ${field.lowest} to ${field.highest}` };
}

function hasDay(fields: readonly CronField[]): boolean {
  const clock = new Date(0);
  for (let day = 0; day < CYCLE_DAYS; day++) {
    clock.setTime(day * DAY_MS);
    if (fields.every(({ entries }) => entries.some(({ matches }) => matches(clock)))) return true;
  }
  return false;
}

/** `0 0 9 * * *` is midnight on the 9th. A year of `*` is seldom written, but that schedule may be meant. */
function secondsFirst(texts: readonly string[]): LiteralProblem | undefined {
  const [minute = '', hour = '', day = '', , , year = ''] = texts;
  if (!/^[*?]$/.test(year)) return undefined;
  const isAnHour = /^(?:[2-9]|1\d|2[0-3])$|^\d+-\d+$/.test(day);
  return {
    level: minute === '0' && isAnHour ? 'warning' : 'hint',
    message: `a sixth field is the year, so this means minute ${minute} of hour ${hour} on day ${day} of the month`,
    fix: `${DROP_SECONDS}, and otherwise remove the last`,
  };
}

export function checkCron(expression: string, budget: Budget): LiteralProblem | undefined {
  let fields: CronField[];
  try {
    fields = parseCronFields(expression);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { level: 'warning', message: error.message };
  }
  // These searches are not worth refusing a template for, so they end when they have had their share.
  if (!budget.trySpend((expression.length * CYCLE_DAYS) / 32)) return undefined;
  const texts = expression.trim().split(/\s+/);
  let partial: LiteralProblem | undefined;
  for (const field of fields.toReversed()) {
    const dead = field.entries.filter((entry) => isDead(entry, field));
    if (!dead[0]) continue;
    const { message, fix } = deadEntry(dead[0], field);
    if (dead.length < field.entries.length) partial = { level: 'hint', message, fix };
    else {
      const advice = texts.length === 6 && field.name !== 'year' ? `${fix ?? ''}; or ${DROP_SECONDS}` : fix;
      return { level: 'warning', message: `this schedule never matches: ${message}`, fix: advice };
    }
  }
  if (hasDay(fields.slice(2, 5))) return secondsFirst(texts) ?? partial;
  return {
    level: 'warning',
    message: 'this schedule never matches: no date has that day, month and weekday',
    fix: "name a day that the month has, or write L for a month's last",
  };
}
