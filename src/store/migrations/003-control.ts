import type { Dialect } from '../schema';

export function control(dialect: Dialect): string[] {
  const sqlite = dialect === 'sqlite';
  const serial = sqlite
    ? 'integer primary key autoincrement'
    : 'bigint generated always as identity primary key';
  const bigint = sqlite ? 'integer' : 'bigint';
  const key = sqlite ? 'text' : 'text collate "C"';
  return [
    `create table alarms (
      key ${key} primary key, flow_type_key ${key} not null, due ${bigint} not null, data text not null)`,
    `create index alarms_by_time on alarms (due)`,
    `create index alarms_by_flow on alarms (flow_type_key)`,

    `create table queued_runs (seq ${serial}, run_id ${key} not null unique, queue_key ${key} not null)`,
    `create index queued_runs_by_queue on queued_runs (queue_key, seq)`,
    `create table throttle_starts (
      seq ${serial}, key ${key} not null, time ${bigint} not null, expires_at ${bigint} not null)`,
    `create index throttle_starts_by_key on throttle_starts (key, time)`,
    `create index throttle_starts_by_expiry on throttle_starts (expires_at)`,
    `create table gathered_events (
      batch_key ${key} not null, position ${bigint} not null, data text not null, primary key (batch_key, position))`,
    `create table pauses (flow_key ${key} primary key, data text not null)`,

    `create table questions (
      seq ${serial}, id ${key} not null unique, run_id ${key} not null, token ${key} not null unique,
      deadline ${bigint}, closed_at ${bigint}, data text not null)`,
    `create index questions_open on questions (seq) where closed_at is null`,
    `create index questions_open_by_run on questions (run_id) where closed_at is null`,
    `create index questions_by_close on questions (closed_at) where closed_at is not null`,

    `create table item_expiries (key ${key} primary key, expires_at ${bigint} not null)`,
    `create index item_expiries_by_time on item_expiries (expires_at)`,
    `create table secret_holders (key ${key} primary key, data text not null)`,
  ];
}
