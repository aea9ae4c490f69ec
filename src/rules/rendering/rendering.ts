import type { TemplateSources } from '../environment';
import { Pending } from './pending';
import { Renderer } from './renderer';
import { SourceCache } from './source-cache';
import type { Variables } from './variables';

/** Gives what `work` renders. It is called again after each thing that had to be loaded, so it must change nothing. */
export async function rendering<Result>(
  sources: TemplateSources,
  variables: Variables,
  work: (renderer: Renderer) => Result,
): Promise<Result> {
  const cache = new SourceCache(sources);
  for (;;) {
    try {
      return work(new Renderer(cache, variables));
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      await error.loading;
      cache.rewind();
    }
  }
}
