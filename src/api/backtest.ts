// The request and the answers of a backtest. Times are RFC 3339.

export interface BacktestRequest {
  /** The texts of the drafts. */
  flows: string[];
  /** A duration before now, or a time. */
  since?: string;
  until?: string;
  /** By `Pack.Command`, the result's name for a command that no real run has sent. */
  answers?: Record<string, string>;
  /** Also writes this run as a flow test. `paths` has, by name, the flows that the test is to read from files. */
  save?: { runId: string; paths?: Record<string, string> };
}

/** Something that a run does, which can be seen from outside it. */
export interface Act {
  type: 'command' | 'child' | 'emit' | 'store' | 'question' | 'end' | 'running' | 'unfollowed';
  /** Such as "sends Slack.SendMessage" or "ends as completed: approved". */
  label: string;
  /** The input, payload, value, output or error. */
  detail?: string;
  time: string;
}

export interface DifferenceExample {
  /** The id of the real run, if `isReal`. */
  runId: string;
  isReal: boolean;
  /** The run at the top of its chain, which is the one that can be saved as a test. */
  rootId: string;
  eventId?: string;
  title?: string;
  /** What each version does at the first point at which they part. */
  live?: Act;
  draft?: Act;
}

export interface Difference {
  kind: 'added' | 'removed' | 'course' | 'input' | 'outcome' | 'timing';
  flow: string;
  summary: string;
  runs: number;
  examples: DifferenceExample[];
}

/** Runs of the draft that were followed only up to a command, since no real run has its result. */
export interface Unanswered {
  flow: string;
  command: string;
  runs: number;
  example: { runId: string; input: string };
}

export interface BacktestReport {
  since: string;
  until: string;
  /** The drafts, and the live flows that were played with them. */
  flows: string[];
  /** How many kept events were played. */
  events: number;
  runs: { same: number; changed: number; added: number; removed: number };
  /** The largest first. */
  differences: Difference[];
  unanswered: Unanswered[];
  /** The runs for which the live version, when played, does not do what really happened. */
  unlikeReal: number;
  /** What limits the report, in sentences. */
  notes: string[];
  /** The flow test that `save` asked for, as YAML. */
  test?: string;
}

export interface BacktestProgress {
  events: number;
  /** From 0 to 1. */
  done: number;
}

/** One line of the answer in `application/x-ndjson`. The last has a report or an error. */
export interface BacktestLine {
  progress?: BacktestProgress;
  report?: BacktestReport;
  error?: string;
}
