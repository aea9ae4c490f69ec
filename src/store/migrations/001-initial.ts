import type { Dialect } from '../schema';

export function initial(dialect: Dialect): string[] {
  const sqlite = dialect === 'sqlite';
  const serial = sqlite
    ? 'integer primary key autoincrement'
    : 'bigint generated always as identity primary key';
  const bigint = sqlite ? 'integer' : 'bigint';
  const key = sqlite ? 'text' : 'text collate "C"';
  const bytes = sqlite ? 'blob' : 'bytea';
  return [
    `create table log_head (position ${bigint} not null, time ${bigint} not null, catalog text not null)`,
    `insert into log_head values (0, 0, '')`,
    `create table temporal_home (namespace_id text not null)`,

    `create table events (
      position ${bigint} primary key, time ${bigint} not null, pack_key ${key}, topic ${key}, size integer not null,
      data text not null, payload text)`,
    `create index events_by_topic on events (topic, time, position)`,
    `create index events_by_pack on events (pack_key, position)`,
    `create table event_notes (id ${serial}, position ${bigint} not null, data text not null)`,
    `create index event_notes_by_position on event_notes (position, id)`,
    `create table kept_events (position ${bigint} primary key, review_at ${bigint} not null)`,
    `create index kept_events_by_review on kept_events (review_at)`,
    `create table retention_mark (turns_until ${bigint} not null)`,
    `insert into retention_mark values (0)`,

    `create table packs (key ${key} primary key, last_seen ${bigint} not null, data text not null)`,
    `create table flow_versions (
      id ${key} primary key, flow_key ${key} not null, live_after ${bigint} not null, live_until ${bigint},
      created_at ${bigint} not null, retired_at ${bigint},
      compiled text not null, document text not null, source text not null)`,
    `create unique index flow_versions_live on flow_versions (flow_key) where live_until is null`,
    `create table wait_shapes (
      version_id ${key} not null, key ${key} not null, data text not null, primary key (version_id, key))`,
    `create table datastore (
      key ${key} primary key, updated_at ${bigint} not null, size integer not null,
      data text not null, value ${bytes} not null)`,

    `create table runs (
      seq ${serial}, id ${key} not null unique, flow_key ${key} not null, version_id ${key} not null,
      status ${key} not null, flow_status_key ${key} not null, created_at ${bigint} not null, ended_at ${bigint},
      parent_id ${key}, root_id ${key}, concurrency_key ${key}, data text not null)`,
    `create index runs_by_flow on runs (flow_key, seq)`,
    `create index runs_by_flow_and_status on runs (flow_status_key, seq)`,
    `create index runs_by_status on runs (status, seq)`,
    `create index runs_by_version on runs (version_id)`,
    `create index runs_by_end on runs (ended_at) where ended_at is not null`,
    `create index runs_by_parent on runs (parent_id, seq) where parent_id is not null`,
    `create index runs_live_by_parent on runs (parent_id, ended_at, seq)
      where parent_id is not null and ended_at is null`,
    `create index runs_live_by_root on runs (root_id, flow_key) where root_id is not null and ended_at is null`,
    `create index runs_by_key on runs (concurrency_key, status, seq) where concurrency_key is not null`,
    `create table run_turns (
      run_id ${key} not null, turn ${bigint} not null, reply text not null, primary key (run_id, turn))`,
    `create table run_values (
      run_id ${key} not null, name ${key} not null, value text not null, primary key (run_id, name))`,
    `create table run_history (
      id ${serial}, run_id ${key} not null, time ${bigint} not null, event_position ${bigint}, data text not null)`,
    `create index run_history_by_run on run_history (run_id, id)`,
    `create index run_history_by_event on run_history (event_position) where event_position is not null`,

    `create table actions (
      seq ${serial}, id ${key} not null unique, run_id ${key} not null, flow_key ${key} not null,
      step_key ${key} not null, pack_key ${key} not null, name_key ${key} not null, labels text not null,
      kind_key ${key},
      state ${key} not null, cause_time ${bigint} not null, cause_position ${bigint} not null,
      cause_kind ${key} not null, created_at ${bigint} not null, updated_at ${bigint} not null,
      deadline ${bigint}, trigger_position ${bigint}, result_position ${bigint},
      data text not null, input text not null)`,
    `create index actions_queue on actions (pack_key, cause_time, cause_position, seq) where state = 'NEW'`,
    `create index actions_by_deadline on actions (deadline) where state = 'NEW' and deadline is not null`,
    `create index actions_untaken on actions (run_id, state, seq) where state = 'NEW'`,
    `create unique index actions_by_run on actions (run_id, kind_key)`,
    `create index actions_by_activity on actions (kind_key, updated_at, seq) where kind_key is not null`,
    `create index actions_by_trigger on actions (trigger_position) where trigger_position is not null`,
    `create index actions_by_result on actions (result_position) where result_position is not null`,

    `create table waits (
      run_id ${key} not null, wait ${bigint} not null, match_key ${key}, data text not null,
      primary key (run_id, wait))`,
    `create index waits_by_key on waits (match_key) where match_key is not null`,

    `create table outbox (
      id ${serial}, run_id ${key} not null, flow_key ${key} not null, kind ${key} not null,
      position ${bigint} not null, created_at ${bigint} not null, not_before ${bigint} not null,
      delivered_at ${bigint}, data text)`,
    `create index outbox_by_run on outbox (run_id)`,
    `create index outbox_undelivered on outbox (id) where data is not null and delivered_at is null`,
    `create index outbox_by_flow on outbox (kind, flow_key, position)`,

    `create table leases (name ${key} primary key, holder text not null, expires_at ${bigint} not null)`,
    `create table idempotency_keys (key ${key} primary key, created_at ${bigint} not null, answer text not null)`,
    `create index idempotency_keys_by_age on idempotency_keys (created_at)`,
    `create table laps (
      origin ${key} primary key, count ${bigint} not null, paced_at ${bigint} not null, updated_at ${bigint} not null)`,
    `create index laps_by_age on laps (updated_at)`,
  ];
}
