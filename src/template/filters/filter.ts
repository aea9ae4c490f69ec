import type { Budget } from '../budget';
import { Fault } from '../errors';
import type { Rendering } from '../runtime/rendering';
import { toInteger } from '../values/numbers';
import { textOf, type Value } from '../values/value';

export interface Filter {
  /** The names that the call form takes, as in `|sort(attribute='id')`. */
  readonly parameters: readonly string[];
  /** One pass over the input and the result is already paid for. Anything more must be charged to the budget. */
  readonly apply: (call: FilterCall) => Value;
  /** Its result is exempt from `{% autoescape on %}`. */
  readonly givesMarkup?: boolean;
  /** Judges a first argument that is known when the template is compiled. */
  readonly checkLiteral?: (
    argument: string,
    budget: Budget,
  ) => { message: string; refuses: boolean } | undefined;
}

export type FilterTable = Readonly<Record<string, Filter>>;

export function filter(parameters: readonly string[], apply: Filter['apply']): Filter {
  return { parameters, apply };
}

/** One use of a filter. An argument that was left out is null. */
export class FilterCall {
  readonly budget: Budget;

  constructor(
    private readonly name: string,
    readonly input: Value,
    private readonly args: readonly Value[],
    readonly rendering: Rendering,
  ) {
    this.budget = rendering.budget;
  }

  /** The input as it would print. */
  get text(): string {
    return typeof this.input === 'string' ? this.input : textOf(this.input, this.budget);
  }

  argument(index = 0): Value {
    return this.args[index] ?? null;
  }

  textArgument(index = 0): string {
    return textOf(this.argument(index), this.budget);
  }

  integerArgument(index = 0, fallback = 0): number {
    const value = this.argument(index);
    return value === null ? fallback : Number(toInteger(value));
  }

  fail(problem: string): never {
    throw new Fault(`|${this.name} ${problem}`);
  }
}
