// The filters for regular expressions. The two that begin with `regex_` take Ansible's arguments.
import type { Matcher } from 're2js';
import { checkWith, type FilterCall, type FilterTable } from '../../filters/filter';
import { compilePattern, patternFor } from '../../filters/regular-expression';
import { SHARED_FILTERS } from '../../filters/shared';
import { admit } from '../../values/size';
import type { Value } from '../../values/value';

const REFERENCE = /\\(?:[1-9]\d?|g<\w+>|[\\ntr])/g;
const ESCAPES = new Map(Object.entries({ '\\\\': '\\', '\\n': '\n', '\\t': '\t', '\\r': '\r' }));

/** With an open repeat in a choice or in an optional group, each search may read to the end before it settles for less. */
function mayReadAhead(pattern: string): boolean {
  const bare = pattern.replace(/\\[^]/g, '');
  return /[*+]|,\}/.test(bare) && /\||\)[?*+{]/.test(bare);
}

/** Calls `visit` at each match, until it says to stop. */
function eachMatch(
  call: FilterCall,
  flags: string,
  visit: (matcher: Matcher, text: string) => boolean,
): void {
  const { text, budget } = call;
  const pattern = call.textAt(0);
  const compiled = patternFor(text, flags ? `(?${flags})${pattern}` : pattern, budget);
  const searchPrice = mayReadAhead(pattern) ? compiled.programSize() : 0;
  const matcher = compiled.matcher(text);
  while (matcher.find()) {
    budget.spend(20 + matcher.groupCount());
    budget.scan((text.length - matcher.end()) * searchPrice);
    if (!visit(matcher, text)) return;
  }
}

function regexReplace(call: FilterCall): Value {
  const { budget } = call;
  const replacement = call.textArgument(1);
  const flags = (call.flagAt(2) ? 'i' : '') + (call.flagAt(3) ? 'm' : '');
  let left = call.integerAt(4, 0);
  let [result, end] = ['', 0];
  eachMatch(call, flags, (matcher, text) => {
    const expand = (reference: string): string => {
      const name = reference.replace(/^\\(?:g<)?|>$/g, '');
      const group = /^\d+$/.test(name) ? Number(name) : name;
      const names = matcher.pattern().namedGroups();
      const exists = typeof group === 'number' ? group <= matcher.groupCount() : Object.hasOwn(names, group);
      return exists
        ? (matcher.group(group) ?? '')
        : call.fail(`has no group for ${reference} in its pattern`);
    };
    budget.scan(replacement.length);
    result += text.slice(end, matcher.start());
    result += budget.replace(replacement, REFERENCE, (found) => ESCAPES.get(found) ?? expand(found));
    budget.allow(result.length);
    end = matcher.end();
    return --left !== 0;
  });
  return result + call.text.slice(end);
}

/** As in Python: whole matches, or the one group of each, or lists of their groups. */
function regexFindall(call: FilterCall): Value {
  const found: Value[] = [];
  eachMatch(call, (call.flagAt(1) ? 'm' : '') + (call.flagAt(2) ? 'i' : ''), (matcher) => {
    const count = matcher.groupCount();
    const group = (index: number): string => matcher.group(index) ?? '';
    found.push(count > 1 ? Array.from({ length: count }, (_, index) => group(index + 1)) : group(count));
    return true;
  });
  return admit(found, call.budget);
}

const pattern = { required: 1, checkLiteral: checkWith(compilePattern) };

export const PATTERN_FILTERS: FilterTable = {
  extractMatch: { ...SHARED_FILTERS.extractMatch, required: 1 },
  match: { ...SHARED_FILTERS.match, required: 1 },
  regex_findall: { ...pattern, parameters: ['pattern', 'multiline', 'ignorecase'], apply: regexFindall },
  regex_replace: {
    ...pattern,
    parameters: ['pattern', 'replacement', 'ignorecase', 'multiline', 'count'],
    apply: regexReplace,
  },
};
