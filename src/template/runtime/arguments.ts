import type { Budget } from '../budget';
import { Fault } from '../errors';
import { nearMiss } from '../near-miss';
import { wholeOf } from '../values/numbers';
import { TimeValue } from '../values/time';
import { describeValue, isMap, isNumber, textOf, type MapValue, type Value } from '../values/value';
import { isTrue, valueOf, type Operand } from './operand';
import type { Rendering } from './rendering';

export interface Signature {
  /** The names that a call may use, as in `|sort(attribute='id')`. */
  readonly parameters: readonly string[];
  /** How many of them must be given. @default 0 */
  readonly required?: number;
  /** It takes any arguments beyond its parameters. */
  readonly isVariadic?: boolean;
}

/** The arguments of one call. */
export interface Passed<T = Operand> {
  readonly positional: readonly T[];
  readonly named?: ReadonlyMap<string, T>;
}

/** Moves named arguments to their parameters' places. `label` is how messages name what is called. */
export function bindArguments<T>(
  label: string,
  signature: Signature,
  passed: Passed<T>,
): Passed<T | undefined> {
  const { parameters, required = 0, isVariadic } = signature;
  const count = passed.positional.length;
  const isTooMany = count > parameters.length && !isVariadic;
  if (!passed.named && count >= required && !isTooMany) return passed;

  const form = `${label.replace(/\(\)$/, '')}(${parameters.join(', ')})`;
  if (isTooMany || !passed.named) {
    const limit = isTooMany ? parameters.length : required;
    const bound = required === parameters.length && !isVariadic ? '' : isTooMany ? 'at most ' : 'at least ';
    throw new Fault(`${form} takes ${bound}${limit} argument${limit === 1 ? '' : 's'}, but got ${count}`);
  }
  const positional: (T | undefined)[] = [...passed.positional];
  const named = new Map<string, T>();
  for (const [name, value] of passed.named) {
    const index = parameters.indexOf(name);
    if (index === -1 && !isVariadic) {
      const meant = nearMiss(name, parameters);
      throw new Fault(`${form} has no parameter '${name}'${meant ? `; did you mean '${meant}'?` : ''}`);
    }
    if (positional[index] !== undefined) throw new Fault(`${form} got its ${name} twice`);
    if (index === -1) named.set(name, value);
    else positional[index] = value;
  }
  const absent = parameters.find((_, index) => index < required && positional[index] === undefined);
  if (absent) throw new Fault(`${form} needs its ${absent}`);
  return named.size > 0 ? { positional, named } : { positional };
}

/** A call's arguments, by their parameters' places. The readers that end in `At` convert nothing. */
export class Arguments {
  readonly budget: Budget;
  private readonly passed: Passed<Operand | undefined>;

  constructor(
    readonly label: string,
    private readonly signature: Signature,
    passed: Passed,
    readonly rendering: Rendering,
  ) {
    this.passed = bindArguments(label, signature, passed);
    this.budget = rendering.budget;
  }

  /** The arguments beyond the parameters. */
  get rest(): Passed {
    const { positional, named } = this.passed as Passed;
    return { positional: positional.slice(this.signature.parameters.length), named };
  }

  /** As it was given, which may be missing. Undefined if it was left out. */
  given(index: number): Operand | undefined {
    return this.passed.positional[index];
  }

  /** An argument that was left out is null. */
  argument(index = 0): Value {
    return valueOf(this.given(index) ?? null);
  }

  flagAt(index: number, fallback = false): boolean {
    const given = this.given(index);
    return given === undefined ? fallback : isTrue(given);
  }

  /** With a fallback, the argument may be left out or null. */
  textAt(index: number, fallback?: string): string {
    const value = this.argument(index) ?? fallback ?? null;
    return typeof value === 'string' ? textOf(value, this.budget) : this.refuse(index, 'text');
  }

  integerAt(index: number, fallback?: number): number {
    const value = this.argument(index);
    if (value === null && fallback !== undefined) return fallback;
    // As in Python, where a boolean is an integer.
    if (typeof value === 'boolean' && this.rendering.edition === 2) return Number(value);
    const whole = isNumber(value) ? wholeOf(value) : undefined;
    if (whole !== undefined) return Number(whole);
    const isConvertible = typeof value === 'string' || isNumber(value);
    return this.refuse(index, 'a whole number', isConvertible ? '; convert it with |int' : '');
  }

  mapAt(index: number): MapValue {
    const value = this.argument(index);
    return isMap(value) ? value : this.refuse(index, 'a map');
  }

  timeAt(index: number): TimeValue {
    const value = this.argument(index);
    return value instanceof TimeValue ? value : this.refuse(index, 'a time');
  }

  refuse(index: number, wanted: string, fix = ''): never {
    const parameter = this.signature.parameters[index] ?? 'argument';
    this.fail(`needs ${wanted} as its ${parameter}, but got ${describeValue(this.argument(index))}${fix}`);
  }

  fail(problem: string): never {
    throw new Fault(`${this.label} ${problem}`);
  }
}
