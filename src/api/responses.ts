// The answers of the HTTP API: the gateway is checked against these, and the console and the commands read them.
// Times are RFC 3339. Users' values (`payload`, `input`, `output`) are typed as `parseJson` gives them.
import type { ActionState, EventNote, LogEntry } from '../ledger/records';
import type { HistoryEntry as StoredEntry, RunStatus, Waiting as StoredWaiting } from '../engine/run';
import type { Diagnostic } from '../language/diagnostics';
import type { FlowGraph } from '../language/diagram/graph-parts';
import type { JsonValue } from '../template/json';

export type { Diagnostic, RunStatus };

export type Labels = Record<string, string>;

/**
 * Flyte's Python client refuses any further field. Clients follow the first link whose `rel` ends with
 * `pack/listPacks`, `info/health`, `event`, `takeAction` or `actionResult`, so no new `rel` may end like that.
 */
export interface Link {
  href: string;
  rel: string;
}

export interface PageEnd {
  nextCursor?: string;
  links: Link[];
}

/** What the list of flows and a flow's source both say of the live version. */
export interface FlowState {
  paused?: { since: string; by?: string };
  /** The file that `--flows` loaded it from. A restart, or a change to that file, replaces any upload. */
  file?: string;
  /** When its schedules are next due. */
  nextTimes?: string[];
}

export interface FlowSummary extends FlowState {
  name: string;
  description?: string;
  links: Link[];
}

export interface Uploaded {
  name: string;
  warnings: Diagnostic[];
  /** What may be right as it is. Absent if there is none. */
  hints?: Diagnostic[];
  links: Link[];
}

export interface FlowSource extends FlowState {
  name: string;
  kind: 'steps' | 'script';
  edition?: 2;
  version: string;
  createdAt: string;
  author?: string;
  /** The JSON Schema of the input, if the flow declares it. */
  inputs?: JsonValue;
  /** The events that start it. */
  triggers: { packName: string; name: string }[];
  /** It reads its trigger's event, so a start by hand needs an `event` to stand in. */
  needsEvent?: true;
  source: string;
  graph: FlowGraph;
}

export type RunCounts = { name: string } & Record<RunStatus, number>;

interface Place {
  step?: string;
  line?: number;
  actionId?: string;
  childId?: string;
  /** Which of the passes or branches that run side by side. */
  pass?: string;
}

export interface Waiting extends Place {
  type: StoredWaiting['type'];
  description: string;
  node?: number;
  until?: string;
  questionId?: string;
  /** Why it cannot end as things stand, such as a pack that is not registered. */
  problem?: string;
}

export interface HistoryEntry extends Place {
  type: StoredEntry['type'];
  time: string;
  message: string;
  eventId?: string;
}

export interface HistoryPage extends PageEnd {
  history: HistoryEntry[];
}

export interface RunSummary {
  id: string;
  flow: string;
  title?: string;
  status: RunStatus;
  /** It has been cancelled, and stays `running` until its clean-up has ended. */
  cleaningUp?: true;
  result?: string;
  error?: string;
  createdAt: string;
  endedAt?: string;
  trigger?: { eventId: string; packName: string; name: string };
  parent?: string;
  /** The ids of the failed run that this goes on from, of this run's own retry, and of the run that this runs again. */
  retryOf?: string;
  retriedAs?: string;
  rerunOf?: string;
  waitingFor: Waiting[];
  links: Link[];
}

export interface Run extends RunSummary {
  concurrencyKey?: string;
  input?: JsonValue;
  output?: JsonValue;
  /** In edition 1, every value is text. */
  context: Record<string, JsonValue>;
  /** Why a failed run cannot be retried. */
  notRetriable?: string;
  /** The events that it waits for. */
  catches: { line: number; packName: string; name: string; match: [path: string, text: string][] }[];
  history: HistoryEntry[];
  children: RunSummary[];
}

export interface RunPage extends PageEnd {
  runs: RunSummary[];
  /** Runs are still being indexed, as after an upgrade, so a search may have missed some. */
  incomplete?: true;
}

/** An event in the shape that Flyte's audit gives it. */
export interface FlyteEvent {
  event: string;
  pack: { id: string; name: string; labels?: Labels };
  payload?: JsonValue;
  createdAt: string;
  receivedAt: string;
}

export interface LoggedEvent extends FlyteEvent {
  id: string;
  kind: LogEntry['kind'];
  /** Only in a list. */
  payloadOmitted?: true;
  actionId?: string;
  /** The names of the secrets that were masked in it. */
  masked?: string[];
  /** Only in a list: the first few triggers that it fitted or failed, and that started no run. */
  dropped?: Effect[];
  links: Link[];
  /** Not in a list. */
  effects?: Effect[];
  moreEffects?: true;
}

export interface Effect {
  type: EventNote['type'];
  flow: string;
  runId?: string;
  step?: string;
  message?: string;
}

export interface EventPage extends PageEnd {
  events: LoggedEvent[];
}

/** Why one trigger, trigger step or `catch` did not fire. */
export interface Reason {
  step?: string;
  test:
    | 'event'
    | 'match'
    | 'keystroke'
    | 'context'
    | 'packLabels'
    | 'where'
    | 'criteria'
    | 'error'
    | 'skipped'
    | 'batched'
    | 'unknown';
  message: string;
  /** What was compared, such as a path of `match`. */
  subject?: string;
  expected?: string;
  actual?: string;
  template?: string;
  /** The variables that the template names, each with its value as JSON text. */
  values?: { name: string; value: string }[];
}

export interface Unstarted {
  flow: string;
  reasons: Reason[];
  /** The tests read the datastore, which may have changed since the event. */
  readCurrentDatastore?: true;
}

export interface Unwoken {
  flow: string;
  runId: string;
  title?: string;
  /** The line of the `catch`. */
  line: number;
  reason: Reason;
}

/** What an event did, and why it did no more. */
export interface Explanation {
  started: { flow: string; runId: string }[];
  /** The runs that waited for it: with a `catch` that it fits, or as the result of their command. */
  woke: { flow: string; runId: string }[];
  /** Templates that failed on it. */
  errors: { flow: string; runId?: string; step?: string; message: string }[];
  /** The other flows that were live when it was accepted. Those that start on its name come first. */
  notStarted: Unstarted[];
  /** The runs that began before it, and still wait for an event of its name. The nearest miss is first. */
  notWoken: Unwoken[];
  /** How many waits were compared. */
  waiting?: number;
  /** The names of the secrets that were masked in the event before any flow saw it. */
  masked?: string[];
  /** There is more than these lists hold. */
  truncated?: true;
}

export interface Pack {
  id: string;
  name: string;
  labels?: Labels;
  lastSeen: string;
  status: 'live' | 'warning' | 'critical' | 'down';
  /** Why it is down. */
  reason?: string;
  /** Neither `commands` nor `events` is in a list. */
  commands?: { name: string; events: string[]; input?: JsonValue; links: Link[] }[];
  events?: { name: string; links?: Link[] }[];
  links: Link[];
}

export interface Command {
  packName: string;
  packLabels?: Labels;
  command: string;
}

export interface Queue extends Command {
  length: number;
  oldestAt: string;
  packs: string[];
}

export interface Action extends Command {
  id: string;
  flow: string;
  runId: string;
  step: string;
  state: ActionState;
  states: { value: ActionState; time: string }[];
  deadline?: string;
  resultId?: string;
  /** Not in a list. */
  input?: JsonValue;
  links: Link[];
}

export interface Item {
  key: string;
  contentType: string;
  description?: string;
  links: Link[];
}
