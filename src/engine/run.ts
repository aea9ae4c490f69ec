import type { NewContext } from './context';
import type { Entries } from './flow';
import type { Moment } from './moment';

export type RunStatus = 'queued' | 'running' | Outcome['status'];

export interface Outcome {
  status: 'completed' | 'failed' | 'cancelled';
  result?: string;
  /** Why the run failed or was cancelled. */
  error?: string;
  /** The run hit a runaway limit. Its ancestors fail too, whatever their `onFatal` says, or they could start it over. */
  runaway?: true;
}

/** What a run begins with, fixed when it is accepted. */
export interface Seed {
  cursor: Moment;
  clock: Moment;
  /** The event that started it. */
  trigger?: { position: number; packName: string; name: string };
  /** A script flow's first context. */
  context?: NewContext;
  /** The trigger steps that fired, by index, each with its context. */
  steps?: { index: number; context: NewContext }[];
  /** The earliest deadline around the `chain` that started it. */
  deadline?: number;
  /** It goes on from where another run failed. That state is among its stored values. */
  retry?: true;
}

/** The variables that a template sees. Large values stay in the store; this only points at them. */
export interface Scope {
  context: Entries;
  /** The log position of `Event`. */
  event?: number;
  names?: Entries<Binding>;
  /** Both are set in edition 2 only, where `now()` is the run's clock. */
  edition?: 2;
  clock?: number;
}

export type Binding =
  | { type: 'event'; position: number }
  | { type: 'child'; position: number }
  /** A small value, encoded. */
  | { type: 'value'; text: string }
  /** One of the run's stored values, or the item of one that is a list. */
  | { type: 'stored'; name: string; index?: number }
  /** An item of a list that release 0.1.0 stored. */
  | { type: 'item'; list: number; index: number };

export interface HistoryEntry {
  type:
    | 'started'
    | 'command'
    | 'result'
    | 'caught'
    | 'timeout'
    | 'expired'
    | 'chain'
    | 'child'
    | 'ask'
    | 'answer'
    | 'emit'
    | 'store'
    | 'failure'
    | 'cleanup'
    | 'jump'
    | 'trace'
    | 'warning'
    | 'error'
    | 'ended';
  /** When the run did this, in milliseconds since the epoch. */
  time: number;
  message: string;
  /** The id of the step or statement. */
  step?: string;
  line?: number;
  /** The pass or branch, among those that run side by side, such as "host 3". */
  pass?: string;
  /** The log position of the event or result. */
  event?: number;
  actionId?: string;
  childId?: string;
}

export interface Waiting {
  type: 'event' | 'command' | 'child' | 'question' | 'timer' | 'expiry';
  /** In the flow's words, such as "catch Slack.ReceivedMessage" or "expire 1h". */
  description: string;
  step?: string;
  line?: number;
  node?: number;
  pass?: string;
  until?: number;
  actionId?: string;
  childId?: string;
  questionId?: string;
}

/** The log entries that a scope points at. */
export function positionsIn({ event, names = [] }: Pick<Scope, 'event' | 'names'>): number[] {
  const bound = names.flatMap(([, binding]) => ('position' in binding ? [binding.position] : []));
  return event === undefined ? bound : [event, ...bound];
}
