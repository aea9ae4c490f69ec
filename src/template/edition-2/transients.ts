// What a template can name but not keep.
import { Fault } from '../errors';
import type { Passed } from '../runtime/arguments';
import { Transient, type Operand } from '../runtime/operand';
import { admit } from '../values/size';
import type { Budget } from '../budget';
import type { Value } from '../values/value';

/** The one thing that a template can change. Since no value can hold it, no value ever changes. */
export class Namespace extends Transient {
  constructor(readonly fields: Map<string, Operand>) {
    super();
  }

  override field(name: string): Operand | undefined {
    return this.fields.get(name);
  }

  refusal(): Fault {
    return new Fault('a namespace is not a value; name one of its fields');
  }
}

export class Macro extends Transient {
  constructor(
    private readonly name: string,
    readonly call: (passed: Passed) => Operand,
  ) {
    super();
  }

  refusal(): Fault {
    return new Fault(`'${this.name}' is a macro; call it: ${this.name}(…)`);
  }
}

/** A list from `|map` in which some items are missing. It may be looped over or filtered, as by `|select('defined')`. */
export class PartialList extends Transient {
  constructor(
    readonly items: readonly Operand[],
    private readonly firstMissing: Transient,
  ) {
    super();
  }

  refusal(): Fault {
    return this.firstMissing.refusal();
  }
}

/** With a budget, the items are new and are checked. Without one, they were taken from a list that was. */
export function listOf(items: readonly Operand[], budget?: Budget): Operand {
  const missing = items.find((item) => item instanceof Transient);
  if (budget)
    admit(
      items.filter((item): item is Value => !(item instanceof Transient)),
      budget,
    );
  return missing ? new PartialList(items, missing) : (items as readonly Value[]);
}
