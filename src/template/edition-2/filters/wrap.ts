// Breaks a line where Python's textwrap does, which is what Jinja's `wordwrap` calls.
import type { Budget } from '../../budget';
import { codePoints } from '../../values/text';
import { SPACE } from '../text';

export interface WrapOptions {
  readonly width: number;
  readonly breaksLongWords: boolean;
  readonly breaksAtHyphens: boolean;
}

const WORD = String.raw`[\p{L}\p{N}_]`;
const LETTER = String.raw`[\p{L}\p{Nl}\p{No}_]`;
const WORD_END = String.raw`[\p{L}\p{N}_!"'&.,?]`;
/** The two sides of a run of spaces. */
const AT_SPACES = String.raw`(?<=[\t ])(?![\t ])|(?<![\t ])(?=[\t ])`;
/** After the hyphen in `on-call`, and on both sides of the dash in `this--that`. */
const AT_HYPHENS = [
  `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})`,
  `(?<=${WORD_END})(?=-{2,}${WORD})`,
  `(?=${WORD})(?<=${WORD_END}-{2,})`,
];
const BREAKS = new RegExp(AT_SPACES, 'u');
const BREAKS_WITH_HYPHENS = new RegExp([AT_SPACES, ...AT_HYPHENS].join('|'), 'u');

const isBlank = (chunk: readonly string[]): boolean => chunk.every((character) => SPACE.test(character));

/** How much of a word that fits on no line goes into the room that is left on this one. */
function partThatFits(word: readonly string[], room: number, breaksAtHyphens: boolean): number {
  const head = word.slice(0, room);
  const hyphen = breaksAtHyphens ? head.lastIndexOf('-') : -1;
  return hyphen > 0 && head.slice(0, hyphen).some((character) => character !== '-') ? hyphen + 1 : room;
}

export function wrap(
  text: string,
  { width, breaksLongWords, breaksAtHyphens }: WrapOptions,
  budget: Budget,
): string[] {
  budget.spend(text.length);
  // The next chunk is the last.
  const chunks = budget
    .split(text, breaksAtHyphens ? BREAKS_WITH_HYPHENS : BREAKS)
    .map((chunk) => codePoints(chunk, budget))
    .filter((chunk) => chunk.length > 0)
    .reverse();
  const lines: string[] = [];
  while (chunks.length > 0) {
    if (lines.length > 0 && isBlank(chunks.at(-1) ?? [])) chunks.pop();
    const line: string[][] = [];
    let room = width;
    let next = chunks.at(-1);
    for (; next && next.length <= room; next = chunks.at(-1)) {
      line.push(next);
      room -= next.length;
      chunks.pop();
    }
    if (next && next.length > width) {
      budget.scan(next.length);
      if (breaksLongWords) line.push(next.splice(0, partThatFits(next, room, breaksAtHyphens)));
      else if (line.length === 0) line.push(chunks.pop() ?? []);
    }
    if (isBlank(line.at(-1) ?? [])) line.pop();
    if (line.length > 0) lines.push(line.flat().join(''));
  }
  return lines;
}
