// The answers of the HTTP API, as far as the console reads them.
import type { FlowGraph } from '../../language/graph';
import type { JsonValue } from '../../template/json';

export const RUN_STATUSES = ['queued', 'running', 'completed', 'failed', 'cancelled'] as const;

export type RunStatus = (typeof RUN_STATUSES)[number];
export type Labels = Record<string, string>;

export interface Link {
  href: string;
  rel: string;
}

export interface Diagnostic {
  severity: 'error' | 'warning';
  line: number;
  column: number;
  message: string;
  fix?: string;
}

export interface FlowSummary {
  name: string;
  description?: string;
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
  type: 'event' | 'command' | 'child' | 'timer' | 'expiry';
  description: string;
  node?: number;
  until?: string;
}

export interface HistoryEntry extends Place {
  type: string;
  time: string;
  message: string;
  eventId?: string;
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
}

export interface Run extends RunSummary {
  concurrencyKey?: string;
  input?: JsonValue;
  output?: JsonValue;
  context: Labels;
  history: HistoryEntry[];
  children: RunSummary[];
  links: Link[];
}

export interface RunPage {
  runs: RunSummary[];
  nextCursor?: string;
}

export interface LoggedEvent {
  id: string;
  kind: 'event' | 'result' | 'child' | 'timeout';
  event: string;
  pack: { id: string; name: string; labels?: Labels };
  payload?: JsonValue;
  payloadOmitted?: true;
  receivedAt: string;
}

export interface EventPage {
  events: LoggedEvent[];
  nextCursor?: string;
}

export interface Reason {
  step?: string;
  test: string;
  message: string;
  expected?: string;
  actual?: string;
  template?: string;
  values?: { name: string; value: string }[];
}

export interface Unstarted {
  flow: string;
  reasons: Reason[];
  readCurrentDatastore?: true;
}

export interface Explanation {
  started: { flow: string; runId: string }[];
  woke: { flow: string; runId: string }[];
  errors: { flow: string; runId?: string; step?: string; message: string }[];
  notStarted: Unstarted[];
  truncated?: true;
}

export interface Pack {
  id: string;
  name: string;
  labels?: Labels;
  lastSeen: string;
  status: 'live' | 'warning' | 'critical';
  commands?: { name: string; events: string[] }[];
  events?: { name: string }[];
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
  state: 'NEW' | 'PENDING' | 'SUCCESS' | 'FATAL' | 'WITHDRAWN';
  states: { value: Action['state']; time: string }[];
  deadline?: string;
  resultId?: string;
  input?: JsonValue;
}

export interface Item {
  key: string;
  contentType: string;
  description?: string;
}
