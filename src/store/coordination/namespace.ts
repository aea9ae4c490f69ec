import { sql } from 'kysely';
import type { LogWriter } from '../ledger/log-writer';
import type { Database } from '../schema';

/** The id of the Temporal namespace that holds the runs. */
export class NamespaceRepository {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  get(): Promise<string | undefined> {
    return namespaceOf(this.database);
  }

  /**
   * Records this namespace as the one that holds the runs, and has every running run delivered to it afresh. Gives the number of runs that
   * were under way. If there are any, it does nothing without `evenWithRuns`, and gives undefined.
   */
  move(namespaceId: string, evenWithRuns: boolean): Promise<number | undefined> {
    return this.writer.write(async ({ database, log, changes }) => {
      const owner = await namespaceOf(database);
      if (owner === namespaceId) return 0;
      const underWay = sql`
        from runs where status = 'running'
        and not exists (select 1 from outbox where run_id = runs.id and data is null)`;
      const { rows } = await sql<{ count: number }>`select count(*) as count ${underWay}`.execute(database);
      const count = rows[0]?.count ?? 0;
      if (count > 0 && owner !== undefined && !evenWithRuns) return undefined;

      await database.updateTable('outbox').set({ delivered_at: null }).execute();
      await sql`
        insert into outbox (run_id, flow_key, kind, position, created_at, not_before)
        select id, flow_key, 'start', 0, ${sql.lit(log.head.time)}, 0 ${underWay}`.execute(database);
      await database.deleteFrom('temporal_home').execute();
      await database.insertInto('temporal_home').values({ namespace_id: namespaceId }).execute();
      changes.outbox = true;
      return count;
    });
  }
}

async function namespaceOf(database: Database): Promise<string | undefined> {
  return (await database.selectFrom('temporal_home').select('namespace_id').executeTakeFirst())?.namespace_id;
}
