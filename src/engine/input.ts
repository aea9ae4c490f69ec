import type { ClockResetInput } from './clock-reset';
import type { NewContext } from './context';
import type { Moment } from './moment';

/** An entry of the log, addressed to one run. Inputs travel as signals, so these types are a stored format. */
export type Input = EventInput | ResultInput | ChildInput | CancelInput | ClockResetInput;

/** An input as the outbox numbers it. The numbers rise, which lets a run drop repeats. */
export type Delivery = Input & {
  id: number;
  /** The payload's JSON text, if it is small. It is for people who read the history; runs go by `position`. */
  payload?: string;
};

interface WaitInput extends Moment {
  /** The run's own number for the wait that this answers. */
  wait: number;
  packName: string;
  name: string;
}

/** The first event, after the wait's starting point, that fits its pattern. */
export interface EventInput extends WaitInput {
  type: 'event';
  context?: NewContext;
  /** The run's own flow is among the causes of this event. */
  lap?: true;
}

export interface ResultInput extends WaitInput {
  type: 'result';
  /** The start of a FATAL result's payload. */
  error?: string;
}

/** A child's end. `packName` is its flow, and `name` its result. */
export interface ChildInput extends WaitInput {
  type: 'child';
  cursor?: Moment;
  error?: string;
  runaway?: true;
  /** It ended, or failed to start, without having waited for anything. */
  neverWaited?: true;
}

export interface CancelInput extends Moment {
  type: 'cancel';
  status: 'cancelled' | 'failed';
  reason: string;
  /** Set if the run or a descendant may have to clean up: the time at which that is cut short. */
  cleanUpBy?: number;
  /** The run ends at once, with no clean-up. It may follow a cancel that was not forced. */
  force?: true;
}

/** The name of a result that reports a failure. */
export const FATAL = 'FATAL';
