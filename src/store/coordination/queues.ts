import { sql } from 'kysely';
import { keyOf } from '../keys';
import type { Database } from '../schema';

/** It hops down the index from pack to pack, past the rest of each queue. */
const PACKS_WITH_ACTIONS = sql<{ pack_key: string }>`
  with recursive queued (pack_key) as (
    select min(pack_key) from actions where state = 'NEW'
    union all
    select (select min(pack_key) from actions where state = 'NEW' and pack_key > queued.pack_key)
    from queued where queued.pack_key is not null
  )
  select pack_key from queued where pack_key is not null`;

/** Tells held takes whether it is worth looking for an action. It takes no lock. */
export class QueueProbe {
  constructor(private readonly database: Database) {}

  /** The keys of their names. */
  async packsWithActions(): Promise<string[]> {
    return (await PACKS_WITH_ACTIONS.execute(this.database)).rows.map((row) => row.pack_key);
  }

  /** Whether a pack that is known from this version of the catalog has no action, and has not used this key. */
  async hasNothing(catalogVersion: string, packName: string, keyScope: string[]): Promise<boolean> {
    const { rows } = await sql`
      select 1 from log_state where catalog = ${catalogVersion}
        and not exists (select 1 from actions where state = 'NEW' and pack_key = ${keyOf(packName)})
        and not exists (select 1 from idempotency_keys where key = ${keyOf(...keyScope)})`.execute(
      this.database,
    );
    return rows.length > 0;
  }
}
