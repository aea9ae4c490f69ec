import type { Budget } from '../budget';
import { Fault, quoted } from '../errors';
import { parseTime, TimeValue } from '../values/time';
import { formatTime } from '../values/time-layout';
import { kindOf } from '../values/value';
import { parseCron } from './cron';
import { filter, type Filter, type FilterCall, type FilterTable } from './filter';
import { compilePattern, patternFor } from './regular-expression';

function checkWith(
  parse: (argument: string, budget: Budget) => unknown,
  refuses: boolean,
): Filter['checkLiteral'] {
  return (argument, budget) => {
    try {
      parse(argument, budget);
      return undefined;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return { message: error.message, refuses };
    }
  };
}

function timeOf(call: FilterCall): TimeValue {
  const { input } = call;
  const time = typeof input === 'string' ? parseTime(input) : input;
  if (time instanceof TimeValue) return time;
  const got = typeof input === 'string' ? quoted(input) : kindOf(input);
  return call.fail(`needs a time, or text such as 2024-03-09T14:05:07Z, but got ${got}`);
}

const date = filter(['layout'], (call) => formatTime(timeOf(call), call.textArgument(), call.budget));

export const MATCHING_FILTERS: FilterTable = {
  date,
  time: date,
  match: {
    parameters: ['pattern'],
    checkLiteral: checkWith(compilePattern, true),
    apply: (call) => {
      const { text } = call;
      return patternFor(text, call.textArgument(), call.budget).test(text);
    },
  },
  extractMatch: {
    parameters: ['pattern'],
    checkLiteral: checkWith(compilePattern, true),
    apply: (call) => {
      const { text } = call;
      const matcher = patternFor(text, call.textArgument(), call.budget).matcher(text);
      return matcher.groupCount() > 0 && matcher.find() ? (matcher.group(1) ?? '') : text;
    },
  },
  matchesCron: {
    parameters: ['schedule'],
    checkLiteral: checkWith(parseCron, false),
    apply: (call) => {
      const schedule = call.textArgument();
      call.budget.spend(30 + schedule.length * 2);
      return parseCron(schedule)(timeOf(call).wallClock);
    },
  },
};
