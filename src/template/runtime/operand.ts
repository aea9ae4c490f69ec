import { Fault } from '../errors';
import { isTruthy, type Value } from '../values/value';

/** What an expression gives. Only a Value can be printed, be kept in another, or leave a render. */
export type Operand = Value | Transient;

/** Something that lives only within a render, such as a missing value, a macro or `loop`. */
export abstract class Transient {
  /** Why it cannot serve as a value. */
  abstract refusal(): Fault;

  field(_name: string): Operand | undefined {
    return undefined;
  }
}

const LONGEST_PATH = 120;

/** It may be tested, and fails any other use. */
export class Missing extends Transient {
  /** @param explain Says why, and what to do. Most missing values are only tested, so it is seldom called. */
  constructor(
    readonly path: string,
    readonly offset: number,
    readonly explain: () => string,
  ) {
    super();
  }

  refusal(): Fault {
    const path = this.path.length > LONGEST_PATH ? `…${this.path.slice(-LONGEST_PATH)}` : this.path;
    return new Fault(`${path} is missing: ${this.explain()}`, this.offset);
  }
}

export const ALLOW_FOR_MISSING = "if it may be absent, add |default(…) or test it with 'is defined'";

export function valueOf(operand: Operand): Value {
  if (operand instanceof Transient) throw operand.refusal();
  return operand;
}

export function isTrue(operand: Operand): boolean {
  return operand instanceof Transient ? !(operand instanceof Missing) : isTruthy(operand);
}
