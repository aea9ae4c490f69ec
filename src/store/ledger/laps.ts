import type { Laps, Log } from '../../ledger/ledger';
import type { LapRecord } from '../../ledger/records';
import type { Database } from '../schema';

export class SqlLaps implements Laps {
  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  get(origin: string): Promise<LapRecord | undefined> {
    return this.database
      .selectFrom('laps')
      .select(['origin', 'count', 'paced_at as pacedAt'])
      .where('origin', '=', origin)
      .executeTakeFirst();
  }

  async put({ origin, count, pacedAt }: LapRecord): Promise<void> {
    const columns = { count, paced_at: pacedAt, updated_at: this.log.head.time };
    await this.database
      .insertInto('laps')
      .values({ origin, ...columns })
      .onConflict((conflict) => conflict.column('origin').doUpdateSet(columns))
      .execute();
  }
}
