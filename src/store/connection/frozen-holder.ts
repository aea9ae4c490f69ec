import { sql } from 'kysely';
import type { Database } from '../schema';

const CHECK_INTERVAL_MS = 500;
const LONGEST_SILENCE_MS = 3000;

/**
 * While this process waits for the log's lock on PostgreSQL, ends the session of a holder that has gone silent: its
 * process is frozen or cut off, and its transaction is rolled back. A timeout on the server would also end a slow
 * write that holds nobody up, and would miss a holder that froze halfway through a query or its answer.
 */
export async function evictingFrozenHolder<Locked>(
  pool: Database,
  locking: Promise<Locked>,
): Promise<Locked> {
  let checking: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    checking ??= evict(pool)
      .catch(() => undefined)
      .finally(() => (checking = undefined));
  }, CHECK_INTERVAL_MS);
  try {
    return await locking;
  } finally {
    clearInterval(timer);
  }
}

function evict(pool: Database): Promise<unknown> {
  return sql`
    select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and wait_event_type = 'Client'
      and state_change < clock_timestamp() - ${LONGEST_SILENCE_MS} * interval '1 millisecond'
      and pid in (select pid from pg_locks where relation = 'log_state'::regclass
        and mode in ('RowShareLock', 'RowExclusiveLock'))
  `.execute(pool);
}
