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

export interface FlowSummary {
  name: string;
  description?: string;
  links: Link[];
}

export interface Uploaded {
  name: string;
  warnings: Diagnostic[];
  links: Link[];
}

export interface FlowSource {
  name: string;
  kind: 'steps' | 'script';
  version: string;
  createdAt: string;
  source: string;
  graph: FlowGraph;
}

export type RunCounts = { name: string } & Record<RunStatus, number>;

interface Place {
  step?: string;
  line?: number;
  actionId?: string;
  childId?: string;
}

export interface Waiting extends Place {
  type: StoredWaiting['type'];
  description: string;
  node?: number;
  until?: string;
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
  status: RunStatus;
  result?: string;
  error?: string;
  createdAt: string;
  endedAt?: string;
  trigger?: { eventId: string; packName: string; name: string };
  parent?: string;
  waitingFor: Waiting[];
  links: Link[];
}

export interface Run extends RunSummary {
  concurrencyKey?: string;
  input?: JsonValue;
  output?: JsonValue;
  context: Record<string, string>;
  history: HistoryEntry[];
  children: RunSummary[];
}

export interface RunPage extends PageEnd {
  runs: RunSummary[];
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
    | 'unknown';
  message: string;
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
  /** The runs that began before it, and still wait for an event of its name. */
  notWoken: Unwoken[];
  /** There is more than these lists hold. */
  truncated?: true;
}

export interface Pack {
  id: string;
  name: string;
  labels?: Labels;
  lastSeen: string;
  status: 'live' | 'warning' | 'critical';
  /** Neither `commands` nor `events` is in a list. */
  commands?: { name: string; events: string[]; links: Link[] }[];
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
