import type { Generated } from 'kysely';

/** The tables behind search, the overview, bulk actions, activity and tokens. */
export interface OperatingTables {
  /** SQL triggers add a row for each write to a run, and for each note of a dropped trigger. */
  unindexed: { id: Generated<number>; run_seq: number | null; note_id: number | null };
  /** What `run_terms` and `tallies` know of each run, so that a change is applied as a difference. */
  indexed_runs: { seq: number; data: string };
  /** A key is a run's status and one of its terms. */
  run_terms: { key: string; created_at: number; seq: number; ended_at: number | null };
  /** Counts by span of time, kept once for each period that the overview offers. */
  tallies: {
    period: string;
    start: number;
    flow_key: string;
    kind: string;
    cause: string;
    count: number;
    retried: number;
    total_ms: number;
    max_ms: number;
    last_at: number;
    flow: string;
    example: string;
  };
  bulk_actions: { id: Generated<number>; ended_at: number | null; data: string };
  /** The runs of a bulk action that is under way. They are apart, since its own row is rewritten at each step. */
  bulk_runs: { bulk_id: number; ids: string };
  activity: { id: Generated<number>; time: number; flow_key: string | null; data: string };
  tokens: { name_key: string; hash: string; data: string };
}
