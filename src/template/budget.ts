import { Fault } from './errors';

export interface TemplateLimits {
  /** The work that one render may do. A step is one operation, one list item, or 32 characters handled. */
  readonly steps: number;
  /** The length of the output, and of any value on the way to it, in UTF-16 code units. */
  readonly outputLength: number;
}

export const DEFAULT_TEMPLATE_LIMITS: TemplateLimits = { steps: 5_000_000, outputLength: 16 * 1024 * 1024 };

const CHARACTERS_PER_STEP = 32;
/** V8 may compare a longer text afresh at every position. */
const LONGEST_LINEAR_SEARCH = 250;
const COMPARISONS_PER_STEP = 250;
/** Blocks, expressions and calls together. Far below what JavaScript's stack holds. */
const MAX_DEPTH = 500;

/** What one render may still use. It counts work, not time, so that a template fails the same way everywhere. */
export class Budget {
  private left: number;
  private depth = 0;

  constructor(readonly limits: TemplateLimits) {
    this.left = limits.steps;
  }

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) {
      throw new Fault(
        `the template takes more than ${this.limits.steps} steps; loop over less, or do this work in a pack`,
      );
    }
  }

  /** Pays for work that may be left undone, if half of the budget remains after it. */
  trySpend(steps: number): boolean {
    const isAffordable = this.left - steps >= this.limits.steps / 2;
    if (isAffordable) this.left -= steps;
    return isAffordable;
  }

  /** Pays for one pass over text of this length. */
  scan(length: number): void {
    this.spend(length / CHARACTERS_PER_STEP);
  }

  /** Pays for the worst case of looking for `wanted` in `text`. */
  search(text: string, wanted: string): void {
    if (wanted.length <= LONGEST_LINEAR_SEARCH) return;
    this.spend((Math.max(0, text.length - wanted.length) * wanted.length) / COMPARISONS_PER_STEP);
  }

  /** Call this before building text of this length. */
  allow(length: number): void {
    if (length > this.limits.outputLength) {
      throw new Fault(`the template makes more than ${this.limits.outputLength} characters of text`);
    }
  }

  enter(): void {
    this.spend(1);
    if (++this.depth > MAX_DEPTH) {
      throw new Fault(
        `the template goes more than ${MAX_DEPTH} levels deep; does it call itself without end?`,
      );
    }
  }

  leave(): void {
    this.depth--;
  }

  /** Splits text at a step a piece, without building more pieces than can be paid for. */
  split(text: string, separator: string | RegExp): string[] {
    if (typeof separator === 'string') this.search(text, separator);
    const pieces = text.split(separator, Math.min(Math.ceil(this.left) + 1, 2 ** 31));
    this.spend(pieces.length);
    return pieces;
  }

  /** Replaces each match of a global pattern that matches no empty text, at four steps a match. */
  replace(text: string, pattern: RegExp, replacement: (match: string) => string): string {
    let result = '';
    let end = 0;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      this.spend(4);
      result += text.slice(end, match.index) + replacement(match[0]);
      this.allow(result.length);
      end = pattern.lastIndex = match.index + match[0].length;
    }
    return result + text.slice(end);
  }
}
