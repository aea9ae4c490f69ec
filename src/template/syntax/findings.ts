import { Budget, DEFAULT_TEMPLATE_LIMITS } from '../budget';
import { Fault } from '../errors';
import { nearMiss } from '../near-miss';
import { FUNCTIONS } from '../runtime/functions';

export interface TemplateWarning {
  /** A warning is for what is surely wrong, and a hint for what may be right. */
  readonly level: 'warning' | 'hint';
  readonly message: string;
  readonly fix?: string;
  readonly offset: number;
}

export interface SecretUse {
  readonly name: string;
  readonly offset: number;
}

/** A field of a top-level variable that a template names, such as `Context.total`. */
export interface PathUse {
  readonly name: string;
  readonly key: string;
  readonly offset: number;
  /** The template allows for its absence, with `default` or a test. */
  readonly isGuarded: boolean;
}

const MAX_NESTING = 100;

/** What the parsers learn about one template while they read it. */
export class Findings {
  /** Top-level names, each with its first use. */
  readonly reads = new Map<string, number>();
  readonly calls = new Map<string, number>();
  /** Names that the template binds itself, anywhere. */
  readonly locals = new Set<string>();
  readonly macros = new Set<string>();
  readonly secrets: SecretUse[] = [];
  readonly nativeOffsets = new Set<number>();
  /** Bounds the checks of literal arguments. */
  readonly budget = new Budget(DEFAULT_TEMPLATE_LIMITS);
  private readonly doubts: Omit<TemplateWarning, 'level'>[] = [];
  private nesting = 0;

  /** `isData`: the text came to `template()` during a render, and not with a flow. */
  constructor(readonly isData: boolean) {}

  nested<T>(offset: number, parse: () => T): T {
    if (++this.nesting > MAX_NESTING) {
      throw new Fault(`the template is nested more than ${MAX_NESTING} levels deep`, offset);
    }
    const parsed = parse();
    this.nesting--;
    return parsed;
  }

  use(name: string, offset: number, isCall: boolean): void {
    const uses = isCall ? this.calls : this.reads;
    if (!uses.has(name)) uses.set(name, offset);
  }

  warn(offset: number, message: string, fix?: string): void {
    this.doubts.push(fix === undefined ? { message, offset } : { message, fix, offset });
  }

  warnings(knownNames: Iterable<string>): TemplateWarning[] {
    const known = new Set([...knownNames, ...this.locals]);
    const callable = new Set([...FUNCTIONS.keys(), 'secret', ...this.macros]);
    const names = [...this.reads].filter(([name]) => !known.has(name));
    const calls = [...this.calls].filter(([name]) => !callable.has(name));
    const natives = [...this.nativeOffsets].map((offset) => ({
      message: '|native has no effect here',
      fix: 'make it the last filter of a {{ }} that is the whole string, as in {{ (a + 1)|native }}',
      offset,
    }));
    return [
      ...this.doubts,
      ...natives,
      ...names.map(([name, offset]) => ({ ...unknownName(name, known), offset })),
      ...calls.map(([name, offset]) => ({
        message: `there is no function '${name}', so the call gives nothing`,
        fix: suggestion(name, callable),
        offset,
      })),
    ]
      .map((found) => ({ level: 'warning' as const, ...found }))
      .sort((a, b) => a.offset - b.offset);
  }
}

/** Comparing every unknown name with thousands of others would take quadratic time. */
const MAX_CANDIDATES = 200;

const NO_NULL = 'to test for a missing value, use {% if %} or |default_if_none';
const HABITS = new Map([
  ['none', NO_NULL],
  ['nil', NO_NULL],
  ['null', NO_NULL],
  ['loop', 'write forloop.Counter, forloop.First or forloop.Last'],
]);

function suggestion(name: string, candidates: ReadonlySet<string>): string | undefined {
  const meant = candidates.size > MAX_CANDIDATES ? undefined : nearMiss(name, candidates);
  return meant && `did you mean '${meant}'?`;
}

function unknownName(name: string, known: ReadonlySet<string>): Omit<TemplateWarning, 'offset' | 'level'> {
  if (name === 'True' || name === 'False') {
    return {
      message: `'${name}' is a name without a value, not a boolean`,
      fix: `write ${name.toLowerCase()}`,
    };
  }
  const habit = HABITS.get(name.toLowerCase());
  if (FUNCTIONS.has(name)) return { message: `'${name}' is a function`, fix: `call it: ${name}(…)` };
  return {
    message: `there is no name '${name}', so it is always empty`,
    fix: habit ?? suggestion(name, known) ?? `for a context value, write Context.${name}`,
  };
}
