import type { Generated, Kysely } from 'kysely';
import type { ControlTables } from './control-schema';
import type { OperatingTables } from './operating/schema';

/**
 * Users' text reaches the database only as JSON (`data` columns) or as a key made by `keyOf`: PostgreSQL's text
 * holds neither NUL nor lone surrogates, and its indexes refuse long values. Times are milliseconds since the epoch.
 */
export interface Tables extends ControlTables, OperatingTables {
  migrations: { number: number; applied_at: number };
  /**
   * One row. Locking it is the log's lock. `version` changes with every commit, `catalog` with every flow and pack, and
   * `items` counts the changes of the datastore.
   */
  log_state: { position: number; time: number; version: number; catalog: string; items: number };
  /** The latest changes of the datastore, by which each process keeps its cache current. */
  item_changes: { number: number; key: string };
  /** At most one row: the Temporal namespace that holds the runs. */
  temporal_home: { namespace_id: string };
  events: {
    position: number;
    time: number;
    /** Both are null for an entry that no wait or trigger may see. */
    pack_key: string | null;
    topic: string | null;
    size: number;
    data: string;
    payload: string | null;
  };
  event_notes: { id: Generated<number>; position: number; data: string };
  /** The expired events that were still needed when retention last looked. */
  kept_events: { position: number; review_at: number };
  /** One row. The runs that ended up to this time have no turns left. */
  retention_mark: { turns_until: number };
  packs: { key: string; last_seen: number; data: string };
  /** A version saw the events with `live_after < position <= live_until`. */
  flow_versions: {
    id: string;
    flow_key: string;
    live_after: number;
    live_until: number | null;
    created_at: number;
    retired_at: number | null;
    compiled: string;
    document: string;
    source: string;
    /** JSON: who uploaded it, and from where. */
    origin: string | null;
    /** It rises with each upload of the flow. */
    number: Generated<number>;
  };
  /** The sets of `match` paths that each flow version waits on, which tell what to look an event up by. */
  wait_shapes: { version_id: string; key: string; data: string };
  datastore: { key: string; updated_at: number; size: number; data: string; value: Buffer };
  runs: {
    seq: Generated<number>;
    id: string;
    flow_key: string;
    version_id: string;
    status: string;
    /** Both in one. With two columns, PostgreSQL may search by one and sift a whole table by the other. */
    flow_status_key: string;
    created_at: number;
    ended_at: number | null;
    parent_id: string | null;
    root_id: string | null;
    concurrency_key: string | null;
    data: string;
  };
  /** What each turn answered, should Temporal redo the workflow task that asked. */
  run_turns: { run_id: string; turn: number; reply: string };
  run_values: { run_id: string; name: string; value: string };
  run_history: {
    id: Generated<number>;
    run_id: string;
    time: number;
    event_position: number | null;
    data: string;
  };
  actions: {
    seq: Generated<number>;
    id: string;
    run_id: string;
    flow_key: string;
    step_key: string;
    pack_key: string;
    name_key: string;
    /** The wanted labels as JSON entries, sorted by name. */
    labels: string;
    /** Stands for all that the audit filters by. Null once the run has sent a later action of the same kind. */
    kind_key: string | null;
    state: string;
    cause_time: number;
    cause_position: number;
    /**
     * Whether the run sent this on its start or on an input. While an outbox row of that kind, of the same flow and
     * from an earlier position, is still unread, takes skip the action: that row's command should go first.
     */
    cause_kind: OutboxKind;
    created_at: number;
    updated_at: number;
    deadline: number | null;
    trigger_position: number | null;
    result_position: number | null;
    data: string;
    input: string;
  };
  waits: { run_id: string; wait: number; match_key: string | null; data: string };
  /** A row stays until its run has taken it in. */
  outbox: {
    id: Generated<number>;
    run_id: string;
    flow_key: string;
    kind: OutboxKind;
    position: number;
    created_at: number;
    not_before: number;
    delivered_at: number | null;
    data: string | null;
  };
  leases: { name: string; holder: string; expires_at: number };
  idempotency_keys: { key: string; created_at: number; answer: string };
  laps: { origin: string; count: number; paced_at: number; updated_at: number };
}

export type OutboxKind = 'start' | 'input';

export type Dialect = 'sqlite' | 'postgres';

/** A connection pool, or one transaction. */
export type Database = Kysely<Tables>;
