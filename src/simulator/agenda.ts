/** Names, each due at a time. Finding the next costs the same however many there are. */
export class Agenda {
  private readonly times = new Map<string, number>();
  /** A binary heap. It may hold times that have since been changed, which are skipped as they come up. */
  private heap: [time: number, name: string][] = [];

  /** Infinity if there is none. */
  get next(): number {
    for (let top = this.heap[0]; top; top = this.heap[0]) {
      if (this.times.get(top[1]) === top[0]) return top[0];
      this.pop();
    }
    return Infinity;
  }

  set(name: string, time: number): void {
    if (this.times.get(name) === time) return;
    this.times.set(name, time);
    const { heap } = this;
    let index = heap.length;
    for (let parent = (index - 1) >> 1; index > 0 && this.timeAt(parent) > time; parent = (index - 1) >> 1) {
      heap[index] = heap[parent] ?? [time, name];
      index = parent;
    }
    heap[index] = [time, name];
    // A sorted list is a heap, and this one has no stale times.
    if (heap.length > 2 * this.times.size + 1000)
      this.heap = Array.from(this.times, ([each, due]): [number, string] => [due, each]).sort(
        ([a], [b]) => a - b,
      );
  }

  delete(name: string): void {
    this.times.delete(name);
  }

  /** Removes the names that are due, and gives them, the earliest first. */
  take(now: number): string[] {
    const due: string[] = [];
    while (this.next <= now) {
      const name = this.heap[0]?.[1] ?? '';
      this.times.delete(name);
      due.push(name);
    }
    return due;
  }

  private pop(): void {
    const { heap } = this;
    const last = heap.pop();
    if (!last || heap.length === 0) return;
    let index = 0;
    for (;;) {
      const left = 2 * index + 1;
      const child = this.timeAt(left + 1) < this.timeAt(left) ? left + 1 : left;
      if (this.timeAt(child) >= last[0]) break;
      heap[index] = heap[child] ?? last;
      index = child;
    }
    heap[index] = last;
  }

  private timeAt(index: number): number {
    return this.heap[index]?.[0] ?? Infinity;
  }
}
