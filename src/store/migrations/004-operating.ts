import type { Dialect } from '../schema';

export function operating(dialect: Dialect): string[] {
  const sqlite = dialect === 'sqlite';
  const serial = sqlite
    ? 'integer primary key autoincrement'
    : 'bigint generated always as identity primary key';
  const bigint = sqlite ? 'integer' : 'bigint';
  const key = sqlite ? 'text' : 'text collate "C"';
  const clustered = sqlite ? 'without rowid' : '';

  /** A trigger costs the writer no round trip, and no way of writing a run can forget it. */
  function trigger(name: string, on: string, column: string, value: string, when = 'true'): string[] {
    const head = `create trigger ${name} after ${on} for each row when (${when})`;
    const body = `insert into unindexed (${column}) values (${value});`;
    if (sqlite) return [`${head} begin ${body} end`];
    return [
      `create function ${name}() returns trigger language plpgsql as $$ begin ${body} return null; end $$`,
      `${head} execute function ${name}()`,
    ];
  }
  const isDropped = `new.data like '%"type":"skipped"%' or new.data like '%"type":"error"%'`;

  return [
    `alter table flow_versions add column origin text`,
    `alter table flow_versions add column number ${bigint} not null default 0`,
    `update flow_versions set number = numbered.number from (
      select id, row_number() over (
        partition by flow_key order by created_at, live_until is null, live_until, retired_at) as number
      from flow_versions) as numbered where numbered.id = flow_versions.id`,
    `create index flow_versions_by_flow on flow_versions (flow_key, number)`,
    `create index actions_taken on actions (updated_at) where state = 'PENDING'`,

    `create table unindexed (id ${serial}, run_seq ${bigint}, note_id ${bigint})`,
    `insert into unindexed (note_id) select id from event_notes as new where ${isDropped} order by id`,
    `insert into unindexed (run_seq) select seq from runs order by seq`,
    ...trigger('run_added', 'insert on runs', 'run_seq', 'new.seq'),
    ...trigger('run_changed', 'update on runs', 'run_seq', 'new.seq'),
    ...trigger('run_removed', 'delete on runs', 'run_seq', 'old.seq'),
    ...trigger('trigger_dropped', 'insert on event_notes', 'note_id', 'new.id', isDropped),
    `create table indexed_runs (seq ${bigint} primary key, data text not null)`,
    `create table run_terms (
      key ${key} not null, created_at ${bigint} not null, seq ${bigint} not null, ended_at ${bigint},
      primary key (key, created_at, seq)) ${clustered}`,
    `create index run_terms_by_end on run_terms (key, ended_at, seq) where ended_at is not null`,
    `create table tallies (
      period ${key} not null, start ${bigint} not null, flow_key ${key} not null, kind ${key} not null,
      cause ${key} not null, count integer not null, retried integer not null,
      total_ms double precision not null, max_ms ${bigint} not null, last_at ${bigint} not null,
      flow text not null, example text not null, primary key (period, start, flow_key, kind, cause)) ${clustered}`,

    `create table bulk_actions (id ${serial}, ended_at ${bigint}, data text not null)`,
    `create index bulk_actions_running on bulk_actions (id) where ended_at is null`,
    `create table bulk_runs (bulk_id ${bigint} primary key, ids text not null)`,
    `create table activity (id ${serial}, time ${bigint} not null, flow_key ${key}, data text not null)`,
    `create index activity_by_flow on activity (flow_key, id) where flow_key is not null`,
    `create table tokens (name_key ${key} primary key, hash ${key} not null unique, data text not null)`,
  ];
}
