// Go's regular expressions, which take time in proportion to the text times the size of the pattern.
import type { RE2JS } from 're2js';
import type { Budget } from '../budget';
import { Fault, quoted } from '../errors';
import { re2 } from '../libraries';

const CACHED_PATTERNS = 200;
const LARGEST_CACHED = 2000;
const LARGEST_PATTERN = 200_000;
/** RE2 refuses counted repeats that multiply to more than this. */
const MAX_REPEAT = 1000;
const cache = new Map<string, RE2JS>();
const paidFor = new WeakMap<Budget, Map<string, RE2JS>>();

/** An upper bound on a pattern's size with its counted repeats written out, found without compiling it. */
function expandedSize(pattern: string): number {
  let groupRepeats = 1;
  let size = pattern.length;
  for (const [, group, low, high] of pattern.matchAll(/(\)?)\{(\d+)(?:,(\d*))?\}/g)) {
    const count = Math.min(MAX_REPEAT, Math.max(1, Number(low), Number(high ?? 0)));
    if (group) groupRepeats = Math.min(MAX_REPEAT, groupRepeats * count);
    else size += count;
  }
  return size * groupRepeats;
}

/** The steps that compiling takes. Unicode classes and ranges are dear, above all when case is ignored. */
function compilePrice(pattern: string): number {
  const size = expandedSize(pattern);
  if (size > LARGEST_PATTERN) {
    throw new Fault(
      `the regular expression ${quoted(pattern)} is too large; use fewer or smaller {n} repeats`,
    );
  }
  const wideClasses = pattern.match(/\\[pP]|-\\x|-[\u0800-\uffff]/g)?.length ?? 0;
  return 300 + size * 20 + wideClasses * (/\(\?[msU]*i/.test(pattern) ? 50_000 : 3000);
}

function compile(pattern: string): RE2JS {
  const cached = cache.get(pattern);
  if (cached) return cached;
  const { RE2JS: Engine, RE2JSException } = re2();
  let compiled: RE2JS;
  try {
    compiled = Engine.compile(pattern);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const hint = /\(\?<?[=!]|\\[1-9]/.test(pattern) ? '; RE2 has no lookaround and no backreferences' : '';
    const reason = /^(?:error parsing regexp: )?([^:]*)/.exec(error.message)?.[1] ?? '';
    throw new Fault(`${quoted(pattern)} is not a valid regular expression: ${reason}${hint}`);
  }
  if (cache.size >= CACHED_PATTERNS) cache.clear();
  if (compiled.programSize() <= LARGEST_CACHED) cache.set(pattern, compiled);
  return compiled;
}

/** Each budget pays once for a pattern, cached or not, so that the price is always the same. */
export function compilePattern(pattern: string, budget: Budget): RE2JS {
  const paid = paidFor.get(budget) ?? new Map<string, RE2JS>();
  let compiled = paid.get(pattern);
  if (!compiled) {
    budget.spend(compilePrice(pattern));
    compiled = compile(pattern);
    paidFor.set(budget, paid.set(pattern, compiled));
  }
  return compiled;
}

/** The pattern, paid for one search of the text. */
export function patternFor(text: string, pattern: string, budget: Budget): RE2JS {
  const compiled = compilePattern(pattern, budget);
  budget.spend(10);
  budget.scan(pattern.length + (text.length + 1) * compiled.programSize());
  return compiled;
}

/** Replaces every match. `replacement` reads the match's groups by number. */
export function replaceMatches(
  text: string,
  pattern: string,
  budget: Budget,
  replacement: (group: (index: number) => string) => string,
): string {
  const matcher = patternFor(text, pattern, budget).matcher(text);
  let result = '';
  let end = 0;
  while (matcher.find()) {
    budget.spend(20);
    result += text.slice(end, matcher.start()) + replacement((index) => matcher.group(index) ?? '');
    budget.allow(result.length);
    end = matcher.end();
  }
  return result + text.slice(end);
}
