// The answers of the routes by which people find, repair and approve. The conventions are those of responses.ts.
import type { JsonValue } from '../template/json';
import type { Action, Link, Pack, PageEnd, Queue, RunStatus } from './responses';

/** The filters of the list of runs, and of a bulk action. */
export interface RunFilter {
  flow?: string;
  status?: RunStatus;
  parent?: string;
  q?: string;
  /** The `id` of a group of failures in the overview. */
  cause?: string;
  from?: string;
  to?: string;
  order?: 'created' | 'ended';
}

export interface BulkAction {
  id: string;
  action: 'cancel' | 'retry' | 'rerun';
  filter: RunFilter;
  /** How many runs it was given. It has ended when `done` and `skipped` add up to this, or when it is stopped. */
  count: number;
  done: number;
  skipped: number;
  /** Why the first few of those were skipped. */
  skips: { runId: string; reason: string }[];
  status: 'running' | 'completed' | 'stopped';
  by?: string;
  createdAt: string;
  endedAt?: string;
  links: Link[];
}

export interface BulkActionPage extends PageEnd {
  bulkActions: BulkAction[];
}

export interface Version {
  version: string;
  createdAt: string;
  author?: string;
  /** The file that `--flows` loaded it from. */
  file?: string;
  /** The version whose text it brought back. */
  restoredFrom?: string;
  live: boolean;
  links: Link[];
}

export interface VersionPage extends PageEnd {
  versions: Version[];
}

export interface Activity {
  id: string;
  time: string;
  /** Absent without access control. */
  by?: string;
  /** Such as `flow.upload`, `run.cancel` or `token.create`. */
  action: string;
  /** The name or id of the flow, run, item, token or whatever else `action` begins with. */
  target: string;
  /** A sentence that tells all of it but who and when. */
  message: string;
  flow?: string;
  runId?: string;
}

export interface ActivityPage extends PageEnd {
  activity: Activity[];
}

export interface Question {
  id: string;
  flow: string;
  runId: string;
  title: string;
  choices: string[];
  /** The JSON Schema of the answer's `fields`. */
  fields?: JsonValue;
  createdAt: string;
  until?: string;
  links: Link[];
}

export interface QuestionPage extends PageEnd {
  questions: Question[];
}

/** A command that a pack has taken and not answered. */
export interface TakenAction extends Action {
  takenAt: string;
  ageSeconds: number;
}

export type Role = 'viewer' | 'operator' | 'admin' | 'pack';

export interface Token {
  name: string;
  role: Role;
  packName?: string;
  createdAt: string;
  createdBy?: string;
}

export interface NewToken extends Token {
  token: string;
  /** Says so if access control is off, and the token does not count yet. */
  warning?: string;
}

export type Right =
  | 'read'
  | 'start'
  | 'cancel'
  | 'retry'
  | 'bulk'
  | 'pause'
  | 'answer'
  | 'send'
  | 'editFlows'
  | 'editDatastore'
  | 'editPacks'
  | 'tokens';

export interface Me {
  accessControl: boolean;
  /** Absent without access control, and for a caller with no token. */
  name?: string;
  /** Absent under a policy, which has no roles. */
  role?: Role;
  packName?: string;
  may: Right[];
}

export type Period = 'hour' | 'day' | 'week' | 'month';

/** The runs that ended in one span of time. */
export interface Bucket {
  /** When the span begins. */
  time: string;
  completed: number;
  failed: number;
  cancelled: number;
  /** Of the completed and failed runs, if there are any. */
  meanSeconds?: number;
  maxSeconds?: number;
}

interface Group {
  flow: string;
  count: number;
  lastAt: string;
  /** That of the latest. */
  message: string;
}

export interface FailureGroup extends Group {
  /** For the filter `cause`. Absent on the group that gathers a flow's rarer causes. */
  id?: string;
  /** How many of `count` have been retried. */
  retried: number;
  runId: string;
}

export interface TriggerGroup extends Group {
  /** `skipped` by a rule such as `concurrency`, or dropped by an `error` in a template. */
  type: 'skipped' | 'error';
  eventId: string;
}

/** What needs attention, and how runs have gone. Each list has at most 50. */
export interface Overview {
  period: Period;
  since: string;
  bucketSeconds: number;
  /** Oldest first, with no gaps. */
  series: Bucket[];
  /** The totals of each flow that had a run end in the period. This list is whole. */
  flows: ({ name: string } & Omit<Bucket, 'time'>)[];
  failures: FailureGroup[];
  droppedTriggers: TriggerGroup[];
  questions: Question[];
  /** Taken, and not answered for five minutes. */
  stuckCommands: TakenAction[];
  /** Not taken for a minute. */
  stuckQueues: Queue[];
  packsDown: Pack[];
  pausedFlows: { name: string; since: string; by?: string }[];
  /** Runs are still being indexed, as after an upgrade. */
  incomplete?: true;
}
