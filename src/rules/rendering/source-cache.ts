import type { Value } from '../../template';
import type { TemplateSources } from '../environment';
import { Interruption, Pending } from './pending';
import { RenderError } from './render-error';
import type { Rendered, RenderMemo } from './render-memo';

const MOST_ITEMS = 200;
/** After this many restarts for one item each, a template is likely to want many more. */
const RESTARTS_BEFORE_GUESSING = 2;

export interface RenderSources extends TemplateSources {
  /** Without it, a rendering never steps aside. */
  memo?: RenderMemo;
}

/** Interrupts a rendering between two templates. */
export class Pause extends Interruption {}

/**
 * What one rendering has read and rendered so far. A rendering starts over after each thing that had to be loaded. It
 * then gets the same items and random numbers again, and so takes the same path, and skips the templates that are done.
 */
export class SourceCache {
  /** Whether to stop before the next template that is not done. */
  mustPause: () => boolean;
  /** Fails that template instead. */
  failure: string | undefined;
  private readonly items = new Map<string, Value | RenderError | undefined>();
  private readonly loading = new Map<string, Promise<unknown>>();
  /** In the order of their first use. */
  private used = new Set<string>();
  private readonly randoms: number[] = [];
  private readonly done: { rendered: Rendered; drawn: number; used: number }[] = [];
  private drawn = 0;
  private templates = 0;
  private restarts = 0;
  private latestItem: Value | undefined;

  constructor(readonly sources: RenderSources) {
    this.mustPause = () => sources.memo?.isOverdue === true;
  }

  rewind(): void {
    const last = this.done.at(-1);
    this.templates = 0;
    this.drawn = last?.drawn ?? 0;
    this.used = new Set([...this.used].slice(0, last?.used ?? 0));
    this.loading.clear();
  }

  /** Every template is rendered through here. `variables` are those that it reads. */
  once<Result>(source: string, variables: Map<string, Value>, render: () => Result): Result {
    let { rendered } = this.done[this.templates++] ?? {};
    if (!rendered) {
      rendered = this.sources.memo?.recall(source, variables) ?? this.render(source, variables, render);
      this.done.push({ rendered, drawn: this.drawn, used: this.used.size });
    }
    if ('error' in rendered) throw rendered.error;
    return rendered.result as Result;
  }

  random(): number {
    return (this.randoms[this.drawn++] ??= this.sources.random());
  }

  item(key: string): Value | undefined {
    if (this.used.add(key).size > MOST_ITEMS) {
      throw new RenderError(`One step or statement may read ${MOST_ITEMS} datastore items at most.`);
    }
    if (!this.items.has(key) && !this.loading.has(key)) this.load(key);
    if (this.loading.has(key)) {
      if (this.restarts < RESTARTS_BEFORE_GUESSING) throw new Pause();
      // The template goes on with a stand-in, only to show which other items it wants. They are then loaded together.
      return this.latestItem;
    }
    const known = this.items.get(key);
    if (known instanceof RenderError) throw known;
    return (this.latestItem = known);
  }

  private load(key: string): void {
    const item = this.sources.item(key);
    if (!(item instanceof Promise)) this.items.set(key, item);
    else
      this.loading.set(
        key,
        item.catch(keepRenderError).then((value) => this.items.set(key, value)),
      );
  }

  private render(source: string, variables: Map<string, Value>, render: () => unknown): Rendered {
    if (this.failure !== undefined) {
      const rendered = { error: new RenderError(this.failure) };
      this.sources.memo?.note({ source, variables, rendered, milliseconds: Infinity });
      return rendered;
    }
    if (this.mustPause()) throw new Pause();
    const began = performance.now();
    let rendered: Rendered;
    try {
      rendered = { result: render() };
    } catch (error) {
      if (error instanceof Pending) throw error;
      rendered = { error };
    }
    const milliseconds = performance.now() - began;
    if (this.loading.size > 0) {
      this.restarts++;
      this.sources.memo?.waste(milliseconds);
      throw new Pending(Promise.all(this.loading.values()));
    }
    this.sources.memo?.note({ source, variables, rendered, milliseconds });
    return rendered;
  }
}

/** An unreadable item is the fault of the template that asks for it, so it must be thrown from inside that. */
function keepRenderError(error: unknown): RenderError {
  if (error instanceof RenderError) return error;
  throw error;
}
