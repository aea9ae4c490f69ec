import type { Budget } from '../budget';
import { Fault } from '../errors';
import { toInteger } from '../values/numbers';
import { textOf, type Value } from '../values/value';
import { Arguments, type Passed, type Signature } from '../runtime/arguments';
import { valueOf, type Operand } from '../runtime/operand';
import type { Rendering } from '../runtime/rendering';

/** What is wrong with an argument. An error refuses the template. */
export interface LiteralProblem {
  readonly level: 'error' | 'warning' | 'hint';
  readonly message: string;
  readonly fix?: string;
}

export type LiteralCheck = (argument: string, budget: Budget) => LiteralProblem | undefined;

/** Anything that takes a value and arguments: a filter, and in edition 2 a test or a method too. */
export interface Filter extends Signature {
  /** One pass over the input and the result is already paid for. Anything more must be charged to the budget. */
  readonly apply: (call: FilterCall) => Operand;
  /** Its result is HTML, which is not escaped again. */
  readonly givesMarkup?: boolean;
  /** Judges a first argument that is known when the template is compiled. */
  readonly checkLiteral?: LiteralCheck;
}

export type FilterTable = Readonly<Record<string, Filter>>;

export function filter(parameters: readonly string[], apply: Filter['apply'], required = 0): Filter {
  return { parameters, apply, required };
}

/** A check that reports whatever Fault `parse` throws. */
export function checkWith(parse: (argument: string, budget: Budget) => unknown): LiteralCheck {
  return (argument, budget) => {
    try {
      parse(argument, budget);
      return undefined;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return { level: 'error', message: error.message };
    }
  };
}

/** One use of a filter. */
export class FilterCall extends Arguments {
  constructor(
    label: string,
    signature: Signature,
    /** The input as it was given, which may be missing. */
    readonly operand: Operand,
    passed: Passed,
    rendering: Rendering,
  ) {
    super(label, signature, passed, rendering);
  }

  get input(): Value {
    return valueOf(this.operand);
  }

  /** The input as it would print. */
  get text(): string {
    return typeof this.operand === 'string' ? this.operand : this.print(this.operand);
  }

  print(operand: Operand): string {
    return textOf(valueOf(operand), this.budget, this.rendering.edition);
  }

  /** Any argument, as it would print. */
  textArgument(index = 0): string {
    return this.print(this.argument(index));
  }

  /** Any argument, read as an integer by edition 1's rules. */
  integerArgument(index = 0, fallback = 0): number {
    const value = this.argument(index);
    return value === null ? fallback : Number(toInteger(value));
  }
}
