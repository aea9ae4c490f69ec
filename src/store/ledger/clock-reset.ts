import { sql } from 'kysely';
import type { ClockResetInput } from '../../engine/clock-reset';
import type { WaitRecord } from '../../ledger/records';
import { decode } from '../keys';
import type { LogTransaction } from './transaction';

/** The times that queues and retention go by. What is only shown to people keeps the time that it was given. */
const TIME_COLUMNS = {
  events: ['time'],
  actions: ['created_at', 'updated_at', 'cause_time'],
  runs: ['created_at', 'ended_at'],
  run_history: ['time'],
  outbox: ['created_at', 'delivered_at'],
  idempotency_keys: ['created_at'],
  laps: ['paced_at', 'updated_at'],
  kept_events: ['review_at'],
  retention_mark: ['turns_until'],
  flow_versions: ['retired_at'],
  leases: ['expires_at'],
  packs: ['last_seen'],
};
const WAITS_PER_PAGE = 200;

/**
 * Sets the log's clock back, after a wrong clock has taken it ahead. Every later time becomes this one, so times still
 * never fall along the log. Each running run is told by an input, and mends its own state.
 */
export async function setClockBack(
  { database, log, waits, admission, changes }: LogTransaction,
  time: number,
): Promise<void> {
  log.move({ ...log.head, time });
  await sql`update outbox set not_before = 0 where created_at > ${time}`.execute(database);
  for (const [table, columns] of Object.entries(TIME_COLUMNS)) {
    for (const column of columns.map((name) => sql.ref(name))) {
      await sql`update ${sql.table(table)} set ${column} = ${time} where ${column} > ${time}`.execute(
        database,
      );
    }
  }

  const stored = database
    .selectFrom('waits')
    .selectAll()
    .orderBy('run_id')
    .orderBy('wait')
    .limit(WAITS_PER_PAGE);
  for (let page = await stored.execute(), last = page.at(-1); last; last = page.at(-1)) {
    for (const wait of page.map(({ data }) => decode<WaitRecord>(data))) {
      if (wait.from.time > time) await waits.put({ ...wait, from: { ...wait.from, time } });
    }
    page = await stored.where(sql<boolean>`(run_id, wait) > (${last.run_id}, ${last.wait})`).execute();
  }

  await admission.clockWasSetBack(time);

  const input: ClockResetInput = { type: 'clockReset', ...log.reserve() };
  await sql`
    insert into outbox (run_id, flow_key, kind, position, created_at, not_before, data)
    select id, flow_key, 'input', ${sql.lit(input.position)}, ${sql.lit(time)}, 0, ${JSON.stringify(input)}
    from runs where status = 'running'`.execute(database);
  changes.outbox = true;
}
