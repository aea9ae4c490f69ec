import type { Dialect } from '../schema';

export function commits(dialect: Dialect): string[] {
  const bigint = dialect === 'sqlite' ? 'integer' : 'bigint';
  return [
    // A process of version 0.1.0 would write without changing `version`. Under the new name it cannot take the lock.
    `alter table log_head rename to log_state`,
    `alter table log_state add column version ${bigint} not null default 0`,
    `alter table log_state add column items ${bigint} not null default 0`,
    `create table item_changes (number ${bigint} primary key, key text not null)`,
  ];
}
