/**
 * A point in the log. Entries have rising positions and times that never fall. A deadline has no position
 * of its own, so a moment bounds both: an entry comes after it if it is past the position and not before the time.
 */
export interface Moment {
  position: number;
  /** Milliseconds since the epoch. */
  time: number;
}

export function isAfter(entry: Moment, moment: Moment): boolean {
  return entry.position > moment.position && entry.time >= moment.time;
}

/** Negative if `a` comes first. */
export function compareMoments(a: Moment, b: Moment): number {
  return a.time - b.time || a.position - b.position;
}

export function later(a: Moment, b: Moment): Moment {
  return { position: Math.max(a.position, b.position), time: Math.max(a.time, b.time) };
}

export function momentOf({ position, time }: Moment): Moment {
  return { position, time };
}

/** The earliest of some deadlines, any of which may be absent. */
export function earliest(...deadlines: (number | undefined)[]): number | undefined {
  const present = deadlines.filter((deadline) => deadline !== undefined);
  return present.length > 0 ? Math.min(...present) : undefined;
}
