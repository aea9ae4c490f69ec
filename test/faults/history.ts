// All that the checker is given. Times are milliseconds since the epoch, on the one machine that runs everything.

/** `n` numbers the events of one case, which is a few events that concern each other and no others. */
export interface Payload {
  case: string;
  n: number;
  [field: string]: unknown;
}

export interface AcknowledgedEvent {
  name: string;
  payload: Payload;
  /** From the 202. */
  id: number;
  sentAt: number;
  acknowledgedAt: number;
}

export interface Take {
  actionId: string;
  pack: string;
  command: string;
  input: { case: string; failures?: string };
  /** When the request that got it was sent. */
  askedAt: number;
  /** Once it was acknowledged. */
  result?: { name: string; payload: unknown };
}

export interface LoggedEntry {
  id: number;
  time: number;
  packName: string;
  name: string;
  payload: Payload;
  /** Present for a result. */
  actionId?: string;
}

export interface EndedRun {
  flow: string;
  status: string;
  result?: string;
  output?: unknown;
  context: Record<string, string>;
  traces: string[];
}

export interface History {
  /** The clients' own records. */
  events: AcknowledgedEvent[];
  takes: Take[];
  /** What the API shows at the end, oldest first. */
  log: LoggedEntry[];
  runs: EndedRun[];
  /** When each run of the throttled flow began, in the order of their events. */
  throttled: { case: string; beganAt: number }[];
  /** Each case's datastore item. */
  counters: Record<string, number>;
  /** A span in which the scheduled flow was live, and the times for which it ran. */
  schedule: { from: number; to: number; fired: number[] };
  /** Rows and workflows that should be gone. */
  leftOver: string[];
  /** Answers that no fault excuses, and processes that ended by themselves. */
  mishaps: string[];
}

export interface Violation {
  kind: 'lost' | 'doubled' | 'reordered' | 'late' | 'early' | 'wrong end' | 'left over' | 'mishap';
  detail: string;
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string) {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
