import type { Generated } from 'kysely';

/** The tables behind throttles, batches, schedules, pauses, questions and masking. */
export interface ControlTables {
  alarms: { key: string; flow_type_key: string; due: number; data: string };
  queued_runs: { seq: Generated<number>; run_id: string; queue_key: string };
  throttle_starts: { seq: Generated<number>; key: string; time: number; expires_at: number };
  gathered_events: { batch_key: string; position: number; data: string };
  pauses: { flow_key: string; data: string };
  questions: {
    seq: Generated<number>;
    id: string;
    run_id: string;
    token: string;
    deadline: number | null;
    closed_at: number | null;
    data: string;
  };
  /** The datastore items that lapse, so that they can be swept. */
  item_expiries: { key: string; expires_at: number };
  /** Which packs have been handed which secrets, by name. */
  secret_holders: { key: string; data: string };
}
