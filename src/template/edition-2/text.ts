// Text as Python sees it: a sequence of code points, with Python's white space and line breaks.
/* eslint-disable no-control-regex -- Python counts the separators U+001C to U+001F as white space. */
import type { Budget } from '../budget';
import { codePoints, trimEnd, trimStart } from '../values/text';

export const SPACE = /[\t-\r\x1c-\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;
const SPACES = new RegExp(`${SPACE.source}+`);
const LINE_BREAK = /(\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029])/;

export type Side = 'start' | 'end' | 'both';

/** Without `characters`, it removes white space. */
export function strip(text: string, side: Side, budget: Budget, characters?: string): string {
  if (characters === undefined) {
    const rest = side === 'end' ? text : trimStart(text, SPACE);
    const stripped = side === 'start' ? rest : trimEnd(rest, SPACE);
    budget.spend((text.length - stripped.length) / 2);
    return stripped;
  }
  const unwanted = new Set(codePoints(characters, budget));
  let [start, end] = [0, text.length];
  const widthAt = (at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);
  for (
    ;
    side !== 'end' && start < end && unwanted.has(text.slice(start, start + widthAt(start)));
    start += widthAt(start)
  )
    budget.spend(1);
  for (
    ;
    side !== 'start' && start < end && unwanted.has(text.slice(end - widthAt(end - 2), end));
    end -= widthAt(end - 2)
  )
    budget.spend(1);
  return text.slice(start, end);
}

export function splitLines(text: string, budget: Budget, keepsBreaks = false): string[] {
  const pieces = budget.split(text, LINE_BREAK);
  const lines: string[] = [];
  for (let at = 0; at < pieces.length; at += 2) {
    const [line = '', lineBreak] = [pieces[at], pieces[at + 1]];
    if (line !== '' || lineBreak) lines.push(keepsBreaks ? line + (lineBreak ?? '') : line);
  }
  return lines;
}

/** Splits at most `most` times, unless that is negative. Without a separator, it splits at runs of white space. */
export function split(text: string, separator: string | undefined, most: number, budget: Budget): string[] {
  if (separator !== undefined) {
    const pieces = budget.split(text, separator);
    return most < 0 || most >= pieces.length
      ? pieces
      : [...pieces.slice(0, most), pieces.slice(most).join(separator)];
  }
  const words = budget.split(text, SPACES).filter((word) => word !== '');
  if (most < 0 || most >= words.length) return words;
  const start = words.slice(0, most + 1).reduce((end, word) => text.indexOf(word, end) + word.length, 0);
  return [...words.slice(0, most), text.slice(start - (words[most]?.length ?? 0))];
}

/** Replaces at most `most` occurrences, unless that is negative. */
export function replace(
  text: string,
  old: string,
  replacement: string,
  most: number,
  budget: Budget,
): string {
  const pieces = old === '' ? ['', ...codePoints(text, budget), ''] : budget.split(text, old);
  const count = most < 0 ? pieces.length - 1 : Math.min(most, pieces.length - 1);
  budget.allow(text.length + count * (replacement.length - old.length));
  return [pieces.slice(0, count + 1).join(replacement), ...pieces.slice(count + 1)].join(old);
}

export function join(texts: readonly string[], separator: string, budget: Budget): string {
  budget.allow(texts.reduce((length, text) => length + text.length + separator.length, -separator.length));
  return texts.join(separator);
}

/** The first character in upper case, and the rest in lower. */
export function capitalize(text: string): string {
  const [first = ''] = text;
  const [head = '', ...tail] = first.toUpperCase();
  return head + (tail.join('') + text.slice(first.length)).toLowerCase();
}

export function reverseText(text: string, budget: Budget): string {
  return codePoints(text, budget).reverse().join('');
}

/** `count` copies of a padding. */
export function padding(unit: string, count: number, budget: Budget): string {
  budget.allow(unit.length * count);
  budget.scan(Math.max(0, unit.length * count));
  return unit.repeat(Math.max(0, count));
}
