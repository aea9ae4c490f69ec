import { nearMiss } from '../template/near-miss';

export interface Diagnostic {
  /** A warning is about what is surely wrong, and a hint about what may be. */
  severity: 'error' | 'warning' | 'hint';
  /** From 1. */
  line: number;
  /** From 1, in code points. It points into the template when the fault is inside one. */
  column: number;
  /** The keys that lead to the fault, such as `steps[0].command.name`. Empty for the whole file. */
  path: string;
  message: string;
  fix?: string;
}

/** A file that cannot be read. */
export class SourceError extends Error {
  override readonly name = 'SourceError';

  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map(describe).join('\n'));
  }
}

function describe({ line, column, message, fix }: Diagnostic): string {
  return `Line ${line}, column ${column}: ${message}${fix ? ` ${fix}` : ''}`;
}

/** A function puts off a costly search for a near miss until the problem is known to be shown. */
export type Fix = string | (() => string | undefined) | undefined;

export interface Problem {
  offset: number;
  path?: string;
  message: string;
  fix?: Fix;
}

const MAX_PER_SEVERITY = 50;

/** Collects the problems of one text. */
export class Report {
  private readonly found = {
    error: new Map<string, Diagnostic>(),
    warning: new Map<string, Diagnostic>(),
    hint: new Map<string, Diagnostic>(),
  };
  private readonly overflowed = new Set<Diagnostic['severity']>();
  private lineStarts: number[] | undefined;

  constructor(readonly text: string) {}

  get hasErrors(): boolean {
    return this.found.error.size > 0;
  }

  /** Whether further problems of this severity go unlisted. */
  isFull(severity: Diagnostic['severity']): boolean {
    return this.overflowed.has(severity);
  }

  add(severity: Diagnostic['severity'], { offset, path = '', message, fix }: Problem): void {
    const found = this.found[severity];
    // Aliases lead to one place many times.
    const identity = `${offset} ${message}`;
    if (this.isFull(severity) || found.has(identity)) return;
    const place = { severity, ...this.position(offset), path };
    if (found.size === MAX_PER_SEVERITY) {
      this.overflowed.add(severity);
      found.set(identity, {
        ...place,
        message: `There are more ${severity}s than the ${found.size} listed.`,
      });
      return;
    }
    const advice = typeof fix === 'function' ? fix() : fix;
    found.set(identity, { ...place, message, ...(advice ? { fix: advice } : {}) });
  }

  /** Ends the reading, for faults after which the rest of the text has no sure meaning. */
  fail(...problems: Problem[]): never {
    for (const problem of problems) this.add('error', problem);
    throw new SourceError(this.diagnostics());
  }

  diagnostics(): Diagnostic[] {
    const { error, warning, hint } = this.found;
    const warnings = [...warning].flatMap(([identity, found]) => (error.has(identity) ? [] : found));
    return [...error.values(), ...warnings, ...hint.values()].sort(
      (a, b) => a.line - b.line || a.column - b.column,
    );
  }

  lineAt(offset: number): number {
    const starts = (this.lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ]);
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  private position(offset: number): { line: number; column: number } {
    const line = this.lineAt(offset);
    const before = this.text.slice(this.lineStarts?.[line - 1], offset);
    return { line, column: before.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '_').length + 1 };
  }
}

const MAX_QUOTED = 60;

/** A user's text for a message: short, on one line, and with invisible characters spelled out. */
export function quote(text: string): string {
  const short = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
  return JSON.stringify(short).replace(/(?! )[\p{Cc}\p{Cf}\p{Z}]/gu, (character) => {
    return `\\u${(character.codePointAt(0) ?? 0).toString(16).padStart(4, '0')}`;
  });
}

const MAX_SENTENCE = 300;

/** A parser's phrase as a sentence. It may quote any amount of a user's text. */
export function sentence(phrase: string): string {
  const short = phrase
    .slice(0, MAX_SENTENCE)
    .replace(/[\p{Cc}\p{Cf}]/gu, ' ')
    .replace(/^[a-z](?=[a-z]*[ :])/, (first) => first.toUpperCase());
  return /[.?:]$/.test(short) ? short : `${short}.`;
}

const MAX_LISTED = 20;

/** Proposes the near miss among the candidates, or else lists them after `lead`. */
export function suggest(word: string, candidates: Iterable<string>, lead: string): string | undefined {
  const names = [...new Set(candidates)];
  const meant = likelyMeant(word, names);
  if (meant !== undefined) return `Did you mean ${quote(meant)}?`;
  if (names.length === 0) return undefined;
  return `${lead} ${names.slice(0, MAX_LISTED).map(quote).join(', ')}${names.length > MAX_LISTED ? ', …' : '.'}`;
}

export function likelyMeant(word: string, names: string[]): string | undefined {
  if (word.length > MAX_QUOTED) return undefined;
  const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  const typed = bare(word);
  return (
    names.find((name) => bare(name) === typed) ??
    nearMiss(word, names) ??
    (typed.length >= 4 ? names.find((name) => bare(name).includes(typed)) : undefined)
  );
}
