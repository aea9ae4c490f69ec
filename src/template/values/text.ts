// Text as Go sees it: a sequence of code points, with Go's white space and one-to-one case mapping.
import type { Budget } from '../budget';

const SURROGATE = /[\ud800-\udfff]/;
const NOT_ASCII = /[\u0080-\uffff]/;
const SPACE = /\p{White_Space}/u;
const SPACES = /\p{White_Space}+/u;

export function codePoints(text: string, budget: Budget): string[] {
  budget.spend(text.length);
  return Array.from(text);
}

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);

export function codePointLength(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at += widthAt(text, at)) count++;
  return count;
}

/** The code points from `from` up to `to`. Neither may be negative. */
export function sliceCodePoints(text: string, from: number, to: number): string {
  if (!SURROGATE.test(text)) return text.slice(from, to);
  let at = 0;
  let count = 0;
  for (; count < from && at < text.length; count++) at += widthAt(text, at);
  const start = at;
  for (; count < to && at < text.length; count++) at += widthAt(text, at);
  return text.slice(start, at);
}

/** Orders by code point, where JavaScript's `<` would put emoji before U+E000. */
export function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

// These are loops because a pattern such as /\s+$/ takes quadratic time.
export function trimStart(text: string, space = SPACE): string {
  let start = 0;
  while (start < text.length && space.test(text.charAt(start))) start++;
  return text.slice(start);
}

export function trimEnd(text: string, space = SPACE): string {
  let end = text.length;
  while (end > 0 && space.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function trimSpace(text: string): string {
  return trimEnd(trimStart(text));
}

export function words(text: string, budget: Budget): string[] {
  return budget.split(text, SPACES).filter((word) => word !== '');
}

/** Upper case for one code point. Where JavaScript would expand it (ß to SS), Go does not. */
export function upperCharacter(character: string): string {
  const upper = character.toUpperCase();
  if (upper.length === character.length) return upper;
  // Greek letters with a subscript iota do have a capital of one code point.
  if (/[\u1f80-\u1f87\u1f90-\u1f97\u1fa0-\u1fa7]/.test(character)) return shifted(character, 8);
  return /[\u1fb3\u1fc3\u1ff3]/.test(character) ? shifted(character, 9) : character;
}

/** Title case for one lower-case code point. It differs from upper case for digraphs and Georgian. */
export function titleCharacter(character: string): string {
  if (/[\u01c6\u01c9\u01cc\u01f3]/.test(character)) return shifted(character, -1);
  return /[\u10d0-\u10ff]/.test(character) ? character : upperCharacter(character);
}

function shifted(character: string, distance: number): string {
  return String.fromCharCode(character.charCodeAt(0) + distance);
}

export function upperCase(text: string, budget: Budget): string {
  const upper = text.toUpperCase();
  if (!NOT_ASCII.test(text) || upper.length === text.length) return upper;
  return budget.replace(text, /[a-z]+|[^\0-\x7f]/gu, (part) =>
    NOT_ASCII.test(part) ? upperCharacter(part) : part.toUpperCase(),
  );
}

export function lowerCase(text: string): string {
  // JavaScript would give İ a second code point, and Σ another form at the end of a word.
  return text.replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase();
}
