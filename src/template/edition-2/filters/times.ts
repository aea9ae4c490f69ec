import type { Budget } from '../../budget';
import { Fault, quoted } from '../../errors';
import {
  checkWith,
  filter,
  type FilterCall,
  type FilterTable,
  type LiteralCheck,
} from '../../filters/filter';
import { isWritable, readDuration, readTime } from '../../time/read-time';
import { nextTime, parseSchedule, SCHEDULE_PRICE, type Schedule } from '../../time/schedule';
import { strftime } from '../../time/strftime';
import { strptime } from '../../time/strptime';
import { parseZone, payFor, timeIn, ZONE_HELP, zoneOf, type Zone } from '../../time/zones';
import { TimeValue } from '../../values/time';
import { describeValue, type Value } from '../../values/value';
import { DURATION_HELP, READING_PRICE, TIME_HELP } from '../time-operators';

function zoneNamed(name: string, budget: Budget): Zone {
  const zone = parseZone(name);
  if (zone === undefined) throw new Fault(`there is no time zone ${quoted(name)}; ${ZONE_HELP}`);
  payFor(zone, budget);
  return zone;
}

function schedule(text: string, budget: Budget): Schedule {
  budget.spend(SCHEDULE_PRICE);
  return parseSchedule(text);
}

function noTime(call: FilterCall): never {
  const { input } = call;
  const isMilliseconds = readTime(input, undefined, 'ms') && !readTime(input, undefined, 's');
  const advice = isMilliseconds ? "for epoch milliseconds, write |datetime(unit='ms')" : TIME_HELP;
  return call.fail(`got ${describeValue(input)}, which is not a time; ${advice}`);
}

function timeInput(call: FilterCall): TimeValue {
  call.budget.spend(READING_PRICE);
  return readTime(call.input) ?? noTime(call);
}

function datetime(call: FilterCall): Value {
  const { input, budget } = call;
  const zone = call.argument(1) === null ? undefined : zoneNamed(call.textAt(1), budget);
  const unit = call.argument(2) ?? undefined;
  if (unit !== undefined && unit !== 's' && unit !== 'ms') call.refuse(2, "'s' or 'ms'");
  budget.spend(READING_PRICE);
  if (call.argument() === null || input instanceof TimeValue)
    return readTime(input, zone, unit) ?? noTime(call);
  const layout = call.textAt(0);
  if (layout.includes('%Z')) payFor('a name', budget);
  return (
    strptime(call.text.trim(), layout, zone, budget) ??
    call.fail(`got ${describeValue(input)}, which is not a time in the format ${quoted(layout)}`)
  );
}

function duration(call: FilterCall): Value {
  const { input } = call;
  call.budget.spend(READING_PRICE);
  const advice =
    typeof input === 'string' && /^P[^T]*[YM]/.test(input)
      ? 'months and years vary in length, so write days'
      : DURATION_HELP;
  return readDuration(input) ?? call.fail(`got ${describeValue(input)}, which is not a duration; ${advice}`);
}

function nextCron(call: FilterCall): Value {
  const time = timeInput(call);
  const zone = zoneOf(time);
  const next = nextTime(schedule(call.textAt(0), call.budget), zone, time.epochSeconds * 1000, call.budget);
  return next !== undefined && isWritable(next / 1000)
    ? timeIn(zone, next / 1000)
    : call.fail('finds no later time');
}

const checkLayout: LiteralCheck = (layout, budget) =>
  layout.includes('%')
    ? checkWith(() => strftime(new TimeValue(0, 0, 0), layout, budget))(layout, budget)
    : {
        level: 'warning',
        message: 'this layout has no %, so it is printed as it is',
        fix: "for year, month, day and time, write '%Y-%m-%d %H:%M:%S'",
      };

export const TIME_FILTERS: FilterTable = {
  datetime: filter(['format', 'zone', 'unit'], datetime),
  duration: filter([], duration),
  nextCron: { ...filter(['schedule'], nextCron, 1), checkLiteral: checkWith(schedule) },
  strftime: {
    ...filter(['layout'], (call) => strftime(timeInput(call), call.textAt(0), call.budget), 1),
    checkLiteral: checkLayout,
  },
  zone: {
    ...filter(
      ['name'],
      (call) => readTime(timeInput(call), zoneNamed(call.textAt(0), call.budget)) ?? null,
      1,
    ),
    checkLiteral: checkWith(zoneNamed),
  },
};
