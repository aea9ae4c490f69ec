import type { Moment } from './moment';
import type { RunState } from './state';

/** The log's clock had run ahead, and was set back to this moment. */
export interface ClockResetInput extends Moment {
  type: 'clockReset';
}

/** The fields that hold a deadline, each with the one that holds its duration. */
const DEADLINES = [
  ['at', 'after'],
  ['timesOutAt', 'timeout'],
  ['retryAt', 'delay'],
] as const;

/** Nothing in the state may stay later than the log, or waits would skip events. Durations begun since then start over. */
export function resetClock(state: RunState, { time }: ClockResetInput): void {
  function visit(value: unknown): void {
    if (typeof value !== 'object' || value === null) return;
    const fields = value as Record<string, unknown>;
    if (typeof fields.position === 'number' && typeof fields.time === 'number')
      fields.time = Math.min(fields.time, time);
    for (const [deadline, duration] of DEADLINES) {
      const [at, after] = [fields[deadline], fields[duration]];
      // A wait for a given time keeps that time.
      if (typeof at === 'number' && typeof after === 'number' && !fields.until)
        fields[deadline] = Math.min(at, time + after);
    }
    Object.values(fields).forEach(visit);
  }
  visit(state);
  if (state.pausedUntil !== undefined) state.pausedUntil = Math.min(state.pausedUntil, time);
}
