// Flyte's own filters, which mean the same in both editions.
import { codePoints, trimSpace } from '../values/text';
import type { Value } from '../values/value';
import { checkWith, filter, type FilterCall, type FilterTable } from './filter';
import { compilePattern, patternFor } from './regular-expression';

function kvp({ text, budget }: FilterCall): Value {
  const pairs = new Map<string, Value>();
  for (const pair of budget.split(text, ',')) {
    const [name = '', value, extra] = budget.split(pair, '=');
    if (value !== undefined && extra === undefined) pairs.set(trimSpace(name), trimSpace(value));
  }
  return pairs;
}

export const SHARED_FILTERS = {
  match: {
    parameters: ['pattern'],
    checkLiteral: checkWith(compilePattern),
    apply: (call) => {
      const { text } = call;
      return patternFor(text, call.textArgument(), call.budget).test(text);
    },
  },
  extractMatch: {
    parameters: ['pattern'],
    checkLiteral: checkWith(compilePattern),
    apply: (call) => {
      const { text } = call;
      const matcher = patternFor(text, call.textArgument(), call.budget).matcher(text);
      return matcher.groupCount() > 0 && matcher.find() ? (matcher.group(1) ?? '') : text;
    },
  },
  kvp: filter([], kvp),
  split: filter(['separator'], (call) => {
    const separator = call.textArgument();
    return separator === '' ? codePoints(call.text, call.budget) : call.budget.split(call.text, separator);
  }),
} satisfies FilterTable;
