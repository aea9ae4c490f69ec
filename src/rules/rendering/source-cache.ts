import type { Value } from '../../template';
import { Pending } from './pending';
import { RenderError } from './render-error';
import type { TemplateSources } from '../environment';

const MOST_ITEMS = 200;

/**
 * The datastore items and random numbers that one rendering has used. A rendering that starts over, after an item had
 * to be loaded, gets the same values again, and so takes the same path.
 */
export class SourceCache {
  private items: Map<string, Value | RenderError | undefined> | undefined;
  private readonly randoms: number[] = [];
  private drawn = 0;

  constructor(readonly sources: TemplateSources) {}

  rewind(): void {
    this.drawn = 0;
  }

  /** Every template is rendered through here. `variables` are those that it reads. */
  once<Result>(_source: string, _variables: Map<string, Value>, render: () => Result): Result {
    return render();
  }

  random(): number {
    return (this.randoms[this.drawn++] ??= this.sources.random());
  }

  item(key: string): Value | undefined {
    const items = (this.items ??= new Map<string, Value | RenderError | undefined>());
    if (!items.has(key)) {
      if (items.size >= MOST_ITEMS) {
        throw new RenderError(`One step or statement may read ${MOST_ITEMS} datastore items at most.`);
      }
      const item = this.sources.item(key);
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
