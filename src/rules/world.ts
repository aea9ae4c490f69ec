import type { Ledger } from '../engine/ledger';
import type { FlowVersion } from '../engine/records';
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
}

/** What templates may read besides their variables. */
export interface Outside {
  /** A datastore item. One that is at hand should be given at once: waiting makes the template start over. */
  item(key: string): Value | undefined | Promise<Value | undefined>;
  now(): number;
  random(): number;
  templateLimits?: TemplateLimits;
  templateFailed?(): void;
}

/** All that the rules act on. The server gives them a database transaction; anything else that keeps a ledger will do. */
export interface World extends Outside {
  ledger: Ledger;
  limits: Limits;
  flows: FlowIndex;
  /** Replaced and deleted versions too. */
  version(id: string): Promise<FlowVersion | undefined>;
  /** Unique, and safe in a URL. */
  newId(of: 'run' | 'action'): string;
  /** Tells the operator. */
  warn(message: string, about: { flow: string; runId?: string; eventId?: string }): void;
}
