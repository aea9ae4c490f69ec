import { currentTime } from '../clock';
import type { RunService } from '../service';
import type { Settings } from '../settings';
import type { Job } from './jobs';

/** Frees the space of lapsed items, spent throttle counts and old questions. Nothing depends on when it does. */
export function controlJob({ store }: RunService, { eventRetentionMs }: Settings): Job {
  return {
    name: 'control',
    pause: () => 60_000,
    async run(stopping) {
      const closedBefore = currentTime() - eventRetentionMs;
      for (let more = true; more && !stopping.aborted;) more = await store.control.sweep(closedBefore);
    },
  };
}
