import type { Entries, Flow, JsonTemplate } from '../engine/flow';
import type { LogEntry, RunRecord } from './records';

/** What decides whether and when runs start: keys, queues, throttles, batches, pauses, and the alarms that move them on. */
export interface Admission {
  /** The oldest runs that hold, or queue for, a concurrency key. */
  withKey(flow: string, key: string, status: 'running' | 'queued', most: number): Promise<RunRecord[]>;

  enqueue(queue: RunQueue, runId: string): Promise<void>;
  dequeue(runId: string): Promise<void>;
  /** The ids of the runs that have been in a queue longest. */
  front(queue: RunQueue, most: number): Promise<string[]>;
  length(queue: RunQueue): Promise<number>;

  /** Notes that a throttled run began at `time`. That may be forgotten from `until`. */
  countStart(flow: string, key: string, time: number, until: number): Promise<void>;
  /** When the `nth` latest of those runs began, counting from 1. */
  startTime(flow: string, key: string, nth: number): Promise<number | undefined>;

  /** Keeps a copy of an event for its batch, which may outlast the event's retention. */
  gather(flow: string, key: string, entry: LogEntry): Promise<void>;
  /** Removes a batch's events, and gives them in order. */
  takeGathered(flow: string, key: string): Promise<LogEntry[]>;

  alarm<Type extends Alarm['type']>(name: AlarmName<Type>): Promise<Alarm<Type> | undefined>;
  /** Replaces the alarm of the same name. */
  setAlarm(alarm: Alarm): Promise<void>;
  clearAlarm(name: AlarmName): Promise<void>;
  /** Makes all of a flow's alarms of one type due now. */
  hasten(flow: string, type: Alarm['type']): Promise<void>;

  pause(flow: string): Promise<Pause | undefined>;
  putPause(pause: Pause): Promise<void>;
  removePause(flow: string): Promise<void>;
}

/** Runs that wait in order: for a throttle's key, or for the end of a pause. */
export interface RunQueue {
  type: 'throttle' | 'pause';
  flow: string;
  key?: string;
}

export interface Pause {
  flow: string;
  since: number;
  by?: string;
  /** It has been ended, but still has runs to release. Newer runs queue behind those. */
  resumed?: { at: number; held: 'run' | 'drop' };
}

/** The `due` of an alarm that only something else can set off. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** What each type of alarm keeps, beside its name and time. A stored format. */
interface AlarmData {
  /** The flow's schedules have been dealt with up to `after`. */
  schedule: { after: number };
  /** An open batch. The last three fields are those of its latest event. */
  batch: { count: number; characters: number; versionId: string; context: Entries; input?: JsonTemplate };
  throttle: object;
  resume: object;
  /** A run's end that has yet to be announced. The key is the run's id. */
  end: object;
}

export interface AlarmName<Type extends keyof AlarmData = keyof AlarmData> {
  type: Type;
  flow: string;
  key?: string;
}

/** Something to do at a time, with no run to keep that time. */
export type Alarm<Type extends keyof AlarmData = keyof AlarmData> = {
  [Each in Type]: AlarmName<Each> & { due: number } & AlarmData[Each];
}[Type];

/** Has the alarms of a flow that was just uploaded look at its new version. */
export async function reviewAlarms(admission: Admission, flow: Flow, now: number): Promise<void> {
  const script = flow.kind === 'script' ? flow : undefined;
  await admission.hasten(flow.name, 'throttle');
  if (!script?.batch) await admission.hasten(flow.name, 'batch');
  if (!script?.schedules?.length) return;
  const name = { type: 'schedule', flow: flow.name } as const;
  const earlier = await admission.alarm(name);
  // A server that uploads its flows as it starts must not forget what it missed while it was down.
  const after = earlier && earlier.due <= now ? Math.max(earlier.after, earlier.due - 1) : now;
  await admission.setAlarm({ ...name, due: after, after });
}
