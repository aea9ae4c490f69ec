import type { Value } from '../template';
import { Pending } from './pending';
import { RenderError } from './render-error';
import type { Outside } from './world';

const MOST_ITEMS = 200;

/** What a rendering has read from outside. One that starts over reads the same, and so asks for the same items. */
export class Readings {
  private items: Map<string, Value | RenderError | undefined> | undefined;
  private readonly randoms: number[] = [];
  private drawn = 0;

  constructor(readonly outside: Outside) {}

  rewind(): void {
    this.drawn = 0;
  }

  random(): number {
    return (this.randoms[this.drawn++] ??= this.outside.random());
  }

  item(key: string): Value | undefined {
    const items = (this.items ??= new Map<string, Value | RenderError | undefined>());
    if (!items.has(key)) {
      if (items.size >= MOST_ITEMS) {
        throw new RenderError(`One step or statement may read ${MOST_ITEMS} datastore items at most.`);
      }
      const item = this.outside.item(key);
      if (item instanceof Promise)
        throw new Pending(item.catch(keepRenderError).then((value) => items.set(key, value)));
      items.set(key, item);
    }
    const known = items.get(key);
    if (known instanceof RenderError) throw known;
    return known;
  }
}

/** An unreadable item is the fault of the template that asks for it, so it must be thrown from inside that. */
function keepRenderError(error: unknown): RenderError {
  if (error instanceof RenderError) return error;
  throw error;
}
