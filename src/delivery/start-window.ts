const WIDEST = 16;
const NARROWEST = 3;
/** A start that takes longer has queued in Temporal, where it delays the signals and starts of every other flow. */
const SLOW_START_MS = 100;

/**
 * How many runs of one flow a relay may have started that have yet to take a turn. The rest of a burst waits in SQL,
 * where flows take turns. The window narrows while Temporal is slow to start runs, and widens while it is quick.
 */
export class StartWindow {
  private width = NARROWEST;

  get size(): number {
    return Math.round(this.width);
  }

  noteStart(milliseconds: number): void {
    const change = milliseconds > SLOW_START_MS ? -1 : 1 / this.width;
    this.width = Math.min(WIDEST, Math.max(NARROWEST, this.width + change));
  }
}
