import { Pending } from './pending';
import { SlowRendering } from './render-memo';
import { Renderer } from './renderer';
import { Pause, type RenderSources, SourceCache } from './source-cache';
import type { Variables } from './variables';

/** How long a rendering that has stepped aside goes on between two pauses, unless one template takes longer. */
const SLICE_MS = 10;

/** Gives what `work` renders. It is called again after each thing that had to be loaded, so it must change nothing. */
export async function rendering<Result>(
  sources: RenderSources,
  variables: Variables,
  work: (renderer: Renderer) => Result,
): Promise<Result> {
  const cache = new SourceCache(sources);

  async function attempt(onPause: () => Promise<void>): Promise<Result> {
    for (;;) {
      cache.rewind();
      try {
        return work(new Renderer(cache, variables));
      } catch (error) {
        if (error instanceof Pending) await error.loading;
        else if (error instanceof Pause) await onPause();
        else throw error;
      }
    }
  }

  async function finish(pause: () => Promise<string | undefined>): Promise<void> {
    let sliceEnd = 0;
    let isFresh = false;
    // Each slice renders at least one template, however long the way back to it.
    cache.mustPause = () => {
      const mustPause = !isFresh && performance.now() > sliceEnd;
      isFresh = false;
      return mustPause;
    };
    await attempt(async () => {
      cache.failure = await pause();
      sliceEnd = performance.now() + SLICE_MS;
      isFresh = true;
    });
  }

  return attempt(() => Promise.reject(new SlowRendering(finish)));
}
