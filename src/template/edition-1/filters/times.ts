import { quoted } from '../../errors';
import type { Filter, FilterCall, FilterTable } from '../../filters/filter';
import { parseTime, TimeValue } from '../../values/time';
import { formatTime } from '../../values/time-layout';
import { kindOf } from '../../values/value';
import { checkLayout } from '../pitfalls';
import { parseCron } from './cron';
import { checkCron } from './cron-check';

function timeOf(call: FilterCall): TimeValue {
  const { input } = call;
  const time = typeof input === 'string' ? parseTime(input) : input;
  if (time instanceof TimeValue) return time;
  const got = typeof input === 'string' ? quoted(input) : kindOf(input);
  return call.fail(`needs a time, or text such as 2024-03-09T14:05:07Z, but got ${got}`);
}

const date: Filter = {
  parameters: ['layout'],
  checkLiteral: checkLayout,
  apply: (call) => formatTime(timeOf(call), call.textArgument(), call.budget),
};

export const TIME_FILTERS: FilterTable = {
  date,
  time: date,
  matchesCron: {
    parameters: ['schedule'],
    checkLiteral: checkCron,
    apply: (call) => {
      const schedule = call.textArgument();
      call.budget.spend(30 + schedule.length * 2);
      return parseCron(schedule)(timeOf(call).wallClock);
    },
  },
};
