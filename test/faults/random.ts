import { createHash } from 'node:crypto';

/** The same seed gives the same numbers. */
export class Random {
  private drawn = 0;

  constructor(private readonly seed: string) {}

  /** A whole number, up to and including `most`. */
  between(least: number, most: number) {
    const number = createHash('sha256').update(`${this.seed} ${this.drawn++}`).digest().readUInt32BE();
    return least + (number % (most - least + 1));
  }

  oneIn(count: number) {
    return this.between(1, count) === 1;
  }

  pick<Item>(items: Item[]) {
    return items[this.between(0, items.length - 1)];
  }

  /** Every item once, in a random order, and so on without end. */
  *deal<Item>(items: Item[]): Generator<Item, never> {
    for (;;) {
      const left = [...items];
      while (left.length > 0) yield left.splice(this.between(0, left.length - 1), 1)[0];
    }
  }
}
