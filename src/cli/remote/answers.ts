// The fields of the API's answers that the commands read.

export interface RunSummary {
  id: string;
  flow: string;
  status: 'queued' | 'running' | 'completed' | 'failed' | 'cancelled';
  result?: string;
  error?: string;
  createdAt: string;
  endedAt?: string;
  trigger?: { eventId: string; packName: string; name: string };
  parent?: string;
  waitingFor: { description: string; until?: string; line?: number }[];
}

export interface Run extends RunSummary {
  children: RunSummary[];
  links: Link[];
}

export interface HistoryEntry {
  type: string;
  time: string;
  message: string;
  eventId?: string;
  step?: string;
  line?: number;
  childId?: string;
}

export interface Link {
  href: string;
  rel: string;
}

export interface Pack {
  id: string;
  name: string;
  labels?: Record<string, string>;
  status: 'live' | 'warning' | 'critical';
  lastSeen: string;
  commands?: { name: string; events?: string[]; links?: Link[] }[];
  events?: { name: string }[];
  links?: Link[];
}

export interface Item {
  key: string;
  contentType: string;
  description?: string;
}

export interface FlowSummary {
  name: string;
  description?: string;
}

export interface Effect {
  type: 'started' | 'woke' | 'skipped' | 'error';
  flow: string;
  runId?: string;
  message?: string;
}

export interface LoggedEvent {
  id: string;
  kind: string;
  event: string;
  pack: { id: string; name: string };
  receivedAt: string;
  payloadOmitted?: true;
  /** Not in a list. */
  effects?: Effect[];
  moreEffects?: true;
}

export interface Explanation {
  started: { flow: string; runId: string }[];
  woke: { flow: string; runId: string }[];
  errors: { flow: string; runId?: string; step?: string; message: string }[];
  notStarted: {
    flow: string;
    reasons: { step?: string; test: string; message: string }[];
    readCurrentDatastore?: true;
  }[];
  notWoken: { flow: string; runId: string; line: number; reason: { message: string } }[];
  truncated?: true;
}
