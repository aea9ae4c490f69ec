import type { Ledger } from '../ledger/ledger';
import type { FlowVersion, LogEntry } from '../ledger/records';
import type { TemplateLimits, Value } from '../template';
import type { FlowIndex } from './flow-index';

export interface Limits {
  maxContextBytes: number;
  maxStepsWithoutWait: number;
  maxChainDepth: number;
  fastLaps: number;
  lapIntervalMs: number;
  maxLaps?: number;
  continueAsNewAfter: number;
  cleanupTimeoutMs?: number;
}

/** What templates may read besides their variables. */
export interface TemplateSources {
  /** A datastore item. One that is at hand should be given at once: waiting makes the template start over. */
  item(key: string): Value | undefined | Promise<Value | undefined>;
  now(): number;
  random(): number;
  templateLimits?: TemplateLimits;
  templateFailed?(): void;
}

/** All that the rules act on. The server builds one around a database transaction, and the simulator one in memory. */
export interface RuleEnvironment extends TemplateSources {
  ledger: Ledger;
  limits: Limits;
  flows: FlowIndex;
  /** Replaced and deleted versions too. */
  version(id: string): Promise<FlowVersion | undefined>;
  /** Unique, and safe in a URL. */
  newId(of: 'run' | 'action'): string;
  /** In the place of `newId`, gives a run its whole id. `cause` is the event that starts it, if one does. */
  nameRun?(flow: string, cause?: LogEntry): string;
  /** Tells the operator. */
  warn(message: string, about: { flow: string; runId?: string; eventId?: string }): void;
}
