import type { Budget } from '../budget';
import { Fault } from '../errors';
import type { Passed } from '../runtime/arguments';
import { Transient, type Operand } from '../runtime/operand';
import { equals } from './operators';
import { Macro } from './transients';

/** The `loop` of a `for`. As in Jinja, its filter meets an item only when that is needed, and so sees what the body sets. */
export class Loop extends Transient {
  private readonly accepted: Operand[] = [];
  private tried = 0;
  private index = -1;
  private watched: readonly Operand[] | undefined;

  constructor(
    private readonly items: readonly Operand[],
    private readonly accepts: (item: Operand) => boolean,
    private readonly budget: Budget,
  ) {
    super();
  }

  /** Moves on, and gives the item, or undefined at the end. */
  advance(): Operand | undefined {
    return this.itemAt(++this.index);
  }

  private itemAt(index: number): Operand | undefined {
    while (this.accepted.length <= index && this.tried < this.items.length) {
      const item = this.items[this.tried++] ?? null;
      if (this.accepts(item)) this.accepted.push(item);
    }
    return this.accepted[index];
  }

  private get length(): number {
    this.itemAt(Infinity);
    return this.accepted.length;
  }

  override field(name: string): Operand | undefined {
    const { index } = this;
    switch (name) {
      case 'index':
        return BigInt(index + 1);
      case 'index0':
        return BigInt(index);
      case 'revindex':
        return BigInt(this.length - index);
      case 'revindex0':
        return BigInt(this.length - index - 1);
      case 'first':
        return index === 0;
      case 'last':
        return this.itemAt(index + 1) === undefined;
      case 'length':
        return BigInt(this.length);
      case 'previtem':
        return this.accepted[index - 1];
      case 'nextitem':
        return this.itemAt(index + 1);
      case 'depth':
        return 1n;
      case 'depth0':
        return 0n;
      case 'cycle':
        return new Macro('loop.cycle', (passed) => this.cycle(passed));
      case 'changed':
        return new Macro('loop.changed', (passed) => this.changed(passed));
      default:
        return undefined;
    }
  }

  private cycle({ positional }: Passed): Operand {
    if (positional.length === 0) throw new Fault('loop.cycle() needs the values to go through');
    return positional[this.index % positional.length] ?? null;
  }

  private changed({ positional }: Passed): boolean {
    const before = this.watched;
    this.watched = positional;
    return (
      before?.length !== positional.length ||
      positional.some((value, index) => !equals(value, before[index] ?? null, this.budget))
    );
  }

  refusal(): Fault {
    return new Fault("'loop' is not a value; name one of its fields, such as loop.index");
  }
}
