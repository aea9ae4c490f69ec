import { setTimeout as sleep } from 'node:timers/promises';
import { isDatabaseFailure } from '../store';
import type { SlowRendering } from '../rules';

/** With its pauses, this stays well within the minute after which Temporal would ask for the turn again, for ever. */
const LONGEST_RENDERING_MS = 30_000;
/** Enough for a request to be read, committed and answered. */
const LONGEST_PAUSE_MS = 50;
const TOO_SLOW =
  `Its templates took more than ${LONGEST_RENDERING_MS / 1000} s together. ` +
  'Spread them over several statements, or move the work into a pack.';

/** Finishes slow renderings, outside any transaction. They take turns, and leave the process time for its other work. */
export class SlowLane {
  private freeAt = 0;

  /** `interruption` is asked between templates. If it gives a reason, the template fails with that. */
  async finish(
    slow: SlowRendering,
    began: number,
    interruption?: () => Promise<string | undefined>,
  ): Promise<void> {
    let sliceBegan = began;
    const endSlice = (): void => {
      const now = performance.now();
      this.freeAt = now + Math.min(now - sliceBegan, LONGEST_PAUSE_MS);
    };
    try {
      await slow.finish(async () => {
        endSlice();
        const reason = performance.now() - began > LONGEST_RENDERING_MS ? TOO_SLOW : await interruption?.();
        while (performance.now() < this.freeAt) await sleep(this.freeAt - performance.now());
        sliceBegan = performance.now();
        return reason;
      });
    } catch (error) {
      // The next attempt meets any other error again, where it can be dealt with.
      if (isDatabaseFailure(error)) throw error;
    }
    endSlice();
  }
}
